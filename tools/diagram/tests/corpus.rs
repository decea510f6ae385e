//! Large published schemas, and samples of the module library.

#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "diagram/book.rs"]
mod book;
#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "diagram/picture/mod.rs"]
mod picture;

use express_diagram::Diagrams;
use express_semantics::{Checker, Named};

use book::{Book, papers};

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

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_pages_of_ifc4_lose_nothing() {
    let corpus = std::env::var("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    let checker = Checker::new().source(format!("{corpus}/schemas/long/ifc4.exp"));
    assert_pages_show(checker, 1);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_pages_of_modules_and_resources_lose_nothing() {
    let corpus = std::env::var("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    let library = format!("{corpus}/smrl12/library");
    let module = format!("{library}/modules/elemental_topology/mim.exp");
    assert_pages_show(Checker::new().include(library).source(module), 3);
}

/// Draws every `step`th schema, on each paper in turn.
fn assert_pages_show(checker: Checker, step: usize) {
    let program = checker.check().unwrap().program.unwrap();
    let diagrams = Diagrams::new(&program);
    let schemas = program.schemas().step_by(step);
    for ((id, _), (paper, size)) in schemas.zip(papers().into_iter().cycle()) {
        Book::read(&diagrams.entity_level_pages(&[id], paper), size).assert_shows(&program, id);
    }
}
