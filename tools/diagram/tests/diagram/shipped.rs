//! The diagrams of the shipped modules.

use std::{env, fs};

use express_diagram::Diagrams;
use express_semantics::{Checker, Named, Program};

use crate::picture::assert_tidy;

fn shipped() -> Program {
    crate::checked(Checker::new().source("../../schemas"))
}

#[test]
fn no_schema_has_an_overlap_at_either_level() {
    let program = shipped();
    let diagrams = Diagrams::new(&program);
    assert!(program.schemas().len() >= 10);
    for (id, schema) in program.schemas() {
        assert_tidy(
            &schema.name,
            &diagrams.entity_level(&[id]).unwrap().to_svg(),
        );
        for depth in [1, 2] {
            assert_tidy(
                &schema.name,
                &diagrams.schema_level(&[id], depth).unwrap().to_svg(),
            );
        }
    }
}

#[test]
fn no_neighbourhood_has_an_overlap() {
    let program = shipped();
    let diagrams = Diagrams::new(&program).max_neighbours(6);
    for (id, entity) in program.entities() {
        let diagram = diagrams.neighbourhood(Named::Entity(id), 1).unwrap();
        assert_tidy(&entity.name, &diagram.to_svg());
    }
}

#[test]
fn drawing_again_gives_the_same_bytes() {
    let draw = || {
        let program = shipped();
        let schema = program.schema_named("product_class_arm").unwrap();
        Diagrams::new(&program)
            .entity_level(&[schema])
            .unwrap()
            .to_svg()
    };
    assert_eq!(draw(), draw());
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let program = shipped();
    let schema = program.schema_named("attachment_slot_arm").unwrap();
    let svg = Diagrams::new(&program)
        .entity_level(&[schema])
        .unwrap()
        .to_svg();
    let path = "../../docs/images/attachment-slot-arm.svg";
    if env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
        fs::write(path, &svg).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        committed == svg,
        "{path} is stale: run this test with INSTA_UPDATE=always"
    );
}
