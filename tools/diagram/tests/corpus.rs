//! Every neighbourhood in two large published schemas.

#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "diagram/picture.rs"]
mod picture;

use express_diagram::Diagrams;
use express_semantics::{Checker, Named};

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn no_neighbourhood_has_an_overlap() {
    let corpus = std::env::var("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    for name in ["ap242e4", "ifc4x3"] {
        let checker = Checker::new().source(format!("{corpus}/schemas/long/{name}.exp"));
        let program = checker.check().unwrap().program.unwrap();
        let diagrams = Diagrams::new(&program).max_neighbours(8);
        for (id, entity) in program.entities() {
            let diagram = diagrams.neighbourhood(Named::Entity(id), 1).unwrap();
            picture::assert_tidy(&entity.name, &diagram.to_svg());
        }
    }
}
