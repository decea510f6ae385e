//! The diagrams of the shipped modules.

use std::collections::BTreeSet;
use std::{env, fs};

use express_diagram::{Diagrams, Paper};
use express_semantics::{Checker, Named, Program};

use crate::book::{Book, papers};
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
fn each_module_fits_one_upright_page_with_hardly_a_crossing() {
    let program = shipped();
    let diagrams = Diagrams::new(&program);
    let modules = fs::read_dir("../../schemas")
        .unwrap()
        .map(|it| it.unwrap().path());
    let modules = Vec::from_iter(modules.filter(|it| it.join("arm.exp").exists()));
    assert_eq!(modules.len(), 5);
    for (module, level) in modules.iter().flat_map(|it| [(it, "arm"), (it, "mim")]) {
        let name = format!("{}_{level}", module.file_name().unwrap().display());
        let id = program.schema_named(&name).unwrap();
        for (paper, size) in papers() {
            let book = Book::read(&diagrams.entity_level_pages(&[id], paper), size);
            book.assert_shows(&program, id);
            if size[0] < size[1] {
                assert_eq!(book.pages.len(), 1, "{name}");
                assert!(book.pages[0].crossings() <= 2, "{name}");
            }
            Book::read(&diagrams.schema_level_pages(&[id], 1, paper), size);
        }
    }
}

#[test]
fn loose_boxes_form_a_table() {
    let program = shipped();
    let id = program
        .schema_named("assembly_feature_definition_mim")
        .unwrap();
    let diagrams = Diagrams::new(&program);
    let pages = diagrams.entity_level_pages(&[id], Paper::A4);
    let whole = diagrams.entity_level(&[id]).unwrap();
    for svg in [whole.to_svg(), pages.iter().next().unwrap().to_svg()] {
        let picture = assert_tidy("the MIM", &svg);
        let loose = Vec::from_iter(picture.loose().map(|it| it.area));
        assert_eq!(loose.len(), 10);
        let rows = BTreeSet::from_iter(loose.iter().map(|it| it.top as i32)).len();
        let columns = BTreeSet::from_iter(loose.iter().map(|it| it.left as i32)).len();
        assert!(
            columns > 1 && rows == loose.len().div_ceil(columns),
            "{loose:?}"
        );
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
    let pages = Diagrams::new(&program).entity_level_pages(&[schema], Paper::A4);
    let svg = pages.iter().next().unwrap().to_cropped_svg();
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
