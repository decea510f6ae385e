//! Long forms of published short forms.

#[path = "../common/mod.rs"]
mod common;
mod facts;
mod iso;

use std::path::{Path, PathBuf};

use express_semantics::Checker;

fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set")).join(path)
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_ap239_mim_and_all_that_it_imports_flatten_and_check() {
    let library = Checker::new().include(corpus("schemas/library"));
    let program = common::program(library.schema("ap239_product_life_cycle_support_mim"));
    assert!(program.schemas().len() > 100);
    for (id, _) in program.schemas() {
        common::assert_stands_alone(&program, id);
    }
}

/// `scripts/test-library` does every one, which takes too long without optimisation.
#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_sample_of_the_current_library_flattens_and_checks() {
    let checker = Checker::new()
        .source(corpus("smrl12/library"))
        .for_diagnostics_only();
    let part = checker.sound_part(&checker.check().unwrap()).unwrap();
    let program = part.program.unwrap();
    assert!(program.schemas().len() > 1200);
    // An odd step takes ARMs and MIMs in turn.
    for (id, _) in program.schemas().step_by(25) {
        common::assert_stands_alone(&program, id);
    }
}
