//! The checker, through its public interface.

mod abridging;
mod annexes;
mod copies;
mod diagnostics;
mod illegal;
mod limits;
mod loading;
mod model;
mod mutations;
mod remarks;
mod sound_part;

use express_semantics::{Checker, Outcome};

fn check(text: &str) -> Outcome {
    Checker::new().text("test.exp", text).check().unwrap()
}

fn codes(outcome: &Outcome) -> Vec<&'static str> {
    outcome.diagnostics.iter().map(|it| it.code).collect()
}
