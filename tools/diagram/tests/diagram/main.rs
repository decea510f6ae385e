//! Diagrams are judged by reading their SVG back.

mod book;
mod notation;
mod pages;
mod picture;
mod shipped;

use express_semantics::{Checker, Program};

fn checked(checker: Checker) -> Program {
    let outcome = checker.check().unwrap();
    (outcome.program).unwrap_or_else(|| panic!("{:#?}", outcome.diagnostics))
}
