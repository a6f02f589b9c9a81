use test_exception::throws_ok;

fn main() {
    fn check<T: std::str::FromStr>() {
        throws_ok!("x".parse::<T>(), T::Err);
    }
    trait Parser {
        type Error;
        fn check() {
            throws_ok!(parse(BAD), Self::Error);
        }
    }
}
