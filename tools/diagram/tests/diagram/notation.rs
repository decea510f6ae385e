//! The symbols, on a schema that has them all.

use express_diagram::{Diagram, Diagrams, Error, Subject};
use express_semantics::{Checker, Named, Program, SchemaId};
use insta::assert_snapshot;

use crate::picture::{Picture, assert_tidy};

fn garage() -> (Program, SchemaId) {
    let program = crate::checked(Checker::new().source("tests/diagram/inputs/notation.exp"));
    let schema = program.schema_named("garage").unwrap();
    (program, schema)
}

fn named(program: &Program, schema: SchemaId, name: &str) -> Named {
    program[schema].lookup(name).unwrap().item.named().unwrap()
}

fn reading(diagram: Result<Diagram, Error>) -> String {
    let svg = diagram.unwrap().to_svg();
    assert_tidy("garage", &svg).reading()
}

#[test]
fn entity_level() {
    let (program, schema) = garage();
    assert_snapshot!(reading(Diagrams::new(&program).entity_level(&[schema])));
}

#[test]
fn schema_level() {
    let (program, schema) = garage();
    assert_snapshot!(reading(Diagrams::new(&program).schema_level(&[schema], 2)));
}

#[test]
fn a_neighbourhood_counts_what_it_leaves_out() {
    let (program, schema) = garage();
    let diagrams = Diagrams::new(&program).max_neighbours(2);
    assert_snapshot!(reading(
        diagrams.neighbourhood(named(&program, schema, "vehicle"), 1)
    ));
}

#[test]
fn a_neighbourhood_grows_with_its_depth() {
    let (program, schema) = garage();
    let plane = named(&program, schema, "plane");
    let at = |depth| reading(Diagrams::new(&program).neighbourhood(plane, depth));
    assert_eq!(at(1), "entity[(ABS) vehicle] thick -o entity[plane]");
    assert!(at(2).contains("entity[*lorry]") && !at(2).contains("route"));
    assert!(at(usize::MAX).contains("defined[route]"));
}

#[test]
fn a_diagram_over_the_limit_is_refused() {
    let (program, schema) = garage();
    let error = Diagrams::new(&program)
        .max_lines(2)
        .schema_level(&[schema], 2)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the diagram would have 3 lines, and the limit is 2"
    );
}

#[test]
fn no_schemas_give_an_empty_page() {
    let (program, _) = garage();
    assert_eq!(reading(Diagrams::new(&program).schema_level(&[], 1)), "");
}

#[test]
fn an_address_stays_an_address() {
    let (program, schema) = garage();
    let diagram = Diagrams::new(&program).schema_level(&[schema], 1).unwrap();
    let address = "a\"><script>&.html";
    let svg =
        diagram.to_linked_svg(|it| (it == Subject::Schema(schema)).then(|| address.to_owned()));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let links: Vec<_> = document
        .descendants()
        .filter_map(|it| it.attribute("href"))
        .collect();
    assert_eq!(links, [address]);
}

#[test]
fn the_check_for_overlaps_finds_them() {
    let (program, schema) = garage();
    let svg = Diagrams::new(&program)
        .entity_level(&[schema])
        .unwrap()
        .to_svg();
    let faults = Picture::read(&svg.replace("textLength=\"", "textLength=\"9")).faults();
    for fault in [
        "overlaps",
        "is off the page",
        "a line crosses",
        "is out of its box",
    ] {
        assert!(faults.iter().any(|it| it.contains(fault)), "{fault}");
    }
}

#[test]
fn the_checks_of_lines_find_their_faults() {
    let svg = r#"<svg viewBox="0 0 400 200" font-size="11">
        <g class="entity"><rect x="0" y="100" width="40" height="20"/></g>
        <g class="entity"><rect x="0" y="0" width="40" height="20"/></g>
        <g class="entity"><rect x="300" y="50" width="40" height="20"/></g>
        <polyline points="10,100 10,20" stroke-width="3"/>
        <polyline points="5,20 5,60 300,60"/>
        <g class="labels">
            <text x="200" y="56" textLength="30">far</text>
            <text x="50" y="72" textLength="30">(INV) far</text>
            <text x="200" y="150" textLength="30">astray</text>
        </g></svg>"#;
    let picture = Picture::read(svg);
    let faults = picture.faults().join("\n");
    for fault in [
        "does not go down",
        "crosses a trunk",
        "label far",
        "inverse far",
        "by no line",
    ] {
        assert!(faults.contains(fault), "{fault}: {faults}");
    }
    assert_eq!(picture.crossings(), 1);
}
