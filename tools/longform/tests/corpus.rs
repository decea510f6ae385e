//! Long forms of published short forms.

mod common;

use std::path::Path;

use express_semantics::Checker;

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_ap239_mim_and_all_that_it_imports_flatten_and_check() {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    let library = Checker::new().include(Path::new(&corpus).join("schemas/library"));
    let program = common::program(library.schema("ap239_product_life_cycle_support_mim"));
    assert!(program.schemas().len() > 100);
    for (id, _) in program.schemas() {
        common::assert_stands_alone(&program, id);
    }
}
