use std::path::Path;

use test_exception::throws_ok;

fn main() {
    let (path, pin) = (Path::new("no/such/file"), 1234);
    throws_ok!(std::fs::read(path), path.display());
    throws_ok!(std::fs::read(path), !path);
    throws_ok!(std::fs::read(path), !'\n');
    throws_ok!(std::fs::read(path), !pin);
}
