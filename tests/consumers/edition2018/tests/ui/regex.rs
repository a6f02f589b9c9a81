fn main() {
    renamed::throws_ok!("x".parse::<u8>(), regex("digit"));
}
