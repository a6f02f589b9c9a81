fn main() {
    test_exception::skip!("reason");
}
