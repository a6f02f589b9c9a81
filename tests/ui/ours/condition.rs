use test_exception::*;
#[allow(unused_imports)]
use test_exception_tests::fixtures::*;

fn main() {
    lives_ok!(parse(GOOD)? == 2);
    lives_ok!(parse(GOOD).is_ok());
    lives_ok!(matches!(number("1"), Ok(2)));
    lives_ok!(BAD.is_empty() || GOOD.is_empty());
    lives_ok!(if BAD.is_empty() { true } else { BAD.find('{').is_none() });
    lives_ok!({
        let n = number("1")?;
        Ok(n > 1 && n < 3)
    });
}
