//! Compares small schemas, and holds what is said to the runtime and the generator.

mod cases;
mod editions;
mod evidence;
#[path = "../../../../tests/public-names/src/items.rs"]
mod public_names;
mod seeded;

use express_diff::Report;
use express_semantics::Checker;

fn checker(path: &str, text: &str) -> Checker {
    Checker::new().text(path, text)
}

fn compare(old: &str, new: &str) -> Result<Report, express_diff::Error> {
    express_diff::compare(&checker("old.exp", old), &checker("new.exp", new))
}
