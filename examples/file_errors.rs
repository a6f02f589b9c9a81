//! File errors by kind, and a custom error type with a cause.

use std::num::{IntErrorKind, ParseIntError};
use std::path::{Path, PathBuf};
use std::{env, fs, io, process};

use test_exception::{lives_and, throws_ok};

#[derive(Debug, thiserror::Error)]
enum PortError {
    #[error("could not read {}", path.display())]
    Unreadable { path: PathBuf, source: io::Error },
    #[error("the port is not a number from 0 to 65535")]
    Invalid(#[from] ParseIntError),
}

fn read_port(path: &Path) -> Result<u16, PortError> {
    let unreadable = |source| PortError::Unreadable { path: path.to_owned(), source };
    Ok(fs::read_to_string(path).map_err(unreadable)?.trim().parse()?)
}

fn main() -> io::Result<()> {
    let file = env::temp_dir().join(format!("port-{}.txt", process::id()));

    // A kind matches an `io::Error`, whether that is the error or one of its causes.
    throws_ok!(fs::read(&file), io::ErrorKind::NotFound);
    throws_ok!(read_port(&file), io::ErrorKind::NotFound);
    throws_ok!(read_port(&file), PortError::Unreadable { path, .. } if *path == file);

    fs::write(&file, "70000")?;
    throws_ok!(fs::File::create_new(&file), io::ErrorKind::AlreadyExists);
    throws_ok!(read_port(&file), PortError::Invalid(_));
    let cause = throws_ok!(read_port(&file), ParseIntError);
    assert_eq!(cause.kind(), &IntErrorKind::PosOverflow);
    println!("{cause}, because: {}", *cause);

    fs::write(&file, "8080\n")?;
    lives_and!(read_port(&file), |port| port == 8080);
    fs::remove_file(file)
}
