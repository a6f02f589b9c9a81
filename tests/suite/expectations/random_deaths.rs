//! Over generated deaths and expectations, the verdict equals that of a plain model.

use std::error::Error;
use std::io;
use std::panic::{catch_unwind, AssertUnwindSafe};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use test_exception::{dies_ok, lives_ok, throws_ok};

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Root(String);

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Layer(String, #[source] Boxed);

type Boxed = Box<dyn Error + Send + Sync>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Lives,
    Returns,
    QuestionMark,
    Panics,
    PanicsInAResult,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Contains,
    Regex,
    Equals,
    ErrContains,
    PanicContains,
    Type,
    Pattern,
    Dies,
    Lives,
}

#[derive(Debug)]
struct Case {
    way: Way,
    /// The root's message, then that of each layer around it, with the kind of layer.
    root: String,
    layers: Vec<(String, u8)>,
    form: Form,
    text: String,
}

impl Case {
    fn error(&self) -> Boxed {
        self.layers.iter().cloned().fold(
            Box::new(Root(self.root.clone())),
            |inner, (message, kind)| match kind {
                0 => Box::new(Layer(message, inner)),
                1 => Box::new(io::Error::other(Layer(message, inner))),
                _ => anyhow::Error::new(Layer(message.clone(), inner)).context(message).into(),
            },
        )
    }

    fn message(&self) -> &str {
        self.layers.last().map_or(&self.root, |(message, _)| message)
    }

    fn result(&self) -> Result<(), Boxed> {
        match self.way {
            Way::Lives => Ok(()),
            Way::Returns | Way::QuestionMark => Err(self.error()),
            Way::Panics | Way::PanicsInAResult => panic!("{}", self.message()),
        }
    }

    fn run(&self) {
        let text = &self.text;
        macro_rules! with_code {
            ($code:expr) => {
                match self.form {
                    Form::Contains => drop(throws_ok!($code, text)),
                    Form::Regex => drop(throws_ok!($code, regex(regex::escape(text)))),
                    Form::Equals => drop(throws_ok!($code, eq(text))),
                    Form::ErrContains => drop(throws_ok!($code, err(text))),
                    Form::PanicContains => drop(throws_ok!($code, panic(text))),
                    Form::Type => drop(throws_ok!($code, Layer)),
                    Form::Pattern => drop(throws_ok!($code, Root(message) if message == text)),
                    Form::Dies => drop(dies_ok!($code, "{text}")),
                    Form::Lives => drop(Some(lives_ok!($code, "{text}")).map(Box::new)),
                }
            };
        }
        match self.way {
            Way::QuestionMark => with_code!([self.result()?][..]),
            Way::Panics => with_code!(self.result().iter().count()),
            _ => with_code!(self.result()),
        }
    }

    fn should_pass(&self) -> bool {
        let erred = matches!(self.way, Way::Returns | Way::QuestionMark);
        let panicked = matches!(self.way, Way::Panics | Way::PanicsInAResult);
        let contains = |message: &str| !self.text.is_empty() && message.contains(&self.text);
        let in_chain =
            contains(&self.root) || self.layers.iter().any(|(message, _)| contains(message));
        match self.form {
            Form::Contains | Form::Regex => {
                (erred && in_chain) || (self.way == Way::Panics && contains(self.message()))
            }
            Form::Equals => (erred || self.way == Way::Panics) && self.message() == self.text,
            Form::ErrContains => erred && in_chain,
            Form::PanicContains => panicked && contains(self.message()),
            Form::Type => erred && !self.layers.is_empty(),
            Form::Pattern => erred && self.root == self.text,
            Form::Dies => erred || panicked,
            Form::Lives => self.way == Way::Lives,
        }
    }
}

/// Any Unicode, or so few letters that texts often contain each other.
fn message() -> impl Strategy<Value = String> {
    prop_oneof!["(?s).{0,12}", "[aAé\n*]{0,3}"]
}

prop_compose! {
    fn case()(
        way in prop::sample::select(vec![Way::Lives, Way::Returns, Way::QuestionMark, Way::Panics, Way::PanicsInAResult]),
        form in prop::sample::select(vec![
            Form::Contains, Form::Regex, Form::Equals, Form::ErrContains, Form::PanicContains,
            Form::Type, Form::Pattern, Form::Dies, Form::Lives,
        ]),
        root in message(),
        layers in prop::collection::vec((message(), 0..3_u8), 0..4),
        unrelated in message(),
        origin in any::<prop::sample::Index>(),
        skipped in 0..2_usize,
    ) -> Case {
        let texts: Vec<&String> = layers.iter().map(|layer| &layer.0).chain([&root, &unrelated]).collect();
        let text = origin.get(&texts).chars().skip(skipped).collect();
        Case { way, root, layers, form, text }
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1024),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_verdict_is_the_models(case in case()) {
        let outcome = catch_unwind(AssertUnwindSafe(|| case.run()));
        prop_assert_eq!(outcome.is_ok(), case.should_pass());
        if let Err(payload) = outcome {
            let report = payload.downcast::<String>().expect("a report is a `String`");
            prop_assert!(report.contains("_ok! failed") && !report.contains("panicked: "), "{}", report);
            prop_assert!(!report.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "{:?}", report);
        }
    }

    #[test]
    fn assertions_work_directly_under_proptest(letters in "[a-z]{1,8}") {
        throws_ok!(letters.parse::<u8>(), "invalid digit");
    }
}
