use test_exception::dies_ok;

fn main() {
    dies_ok!(|text| parse(text));
}
