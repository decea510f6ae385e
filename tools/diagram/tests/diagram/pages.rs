//! Pages, on schemas that are made to be awkward.

use std::fmt::Write;

use express_diagram::{Diagrams, Pages, Paper};
use express_semantics::{Checker, Program, SchemaId};
use fastrand::Rng;

use crate::book::{Book, papers};
use crate::picture::{Picture, assert_tidy};

fn schema(body: &str) -> (Program, SchemaId) {
    let text = format!("SCHEMA s;\n{body}\nEND_SCHEMA;");
    let program = crate::checked(Checker::new().text("s.exp", text));
    let id = program.schema_named("s").unwrap();
    (program, id)
}

fn on_a4(body: &str) -> Pages {
    let (program, id) = schema(body);
    Diagrams::new(&program).entity_level_pages(&[id], Paper::A4)
}

fn book(body: &str, paper: usize) -> Book {
    let ((program, id), (paper, size)) = (schema(body), papers()[paper % 4]);
    let book = Book::read(
        &Diagrams::new(&program).entity_level_pages(&[id], paper),
        size,
    );
    book.assert_shows(&program, id);
    book
}

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

/// Entities with several supertypes, nested constraints, inverses and names of any length.
fn tangle(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let count = rng.u32(5..45) as usize;
    let mut below = |end: usize| rng.u32(..end as u32) as usize;
    let names = Vec::from_iter(
        (0..count).map(|it| format!("e{it}{}_x", "_long_part".repeat(below(3) * below(4)))),
    );
    let (mut subtypes, mut bodies) = (vec![Vec::new(); count], vec![String::new(); count]);
    let mut inverses = bodies.clone();
    let mut text = String::from("TYPE label = STRING; END_TYPE;\n");
    for index in 0..count {
        let mut supertypes = Vec::from_iter(
            (0..[0, 1, 1, 1, 2, 3][below(6)].min(index)).map(|_| below(index.min(12))),
        );
        supertypes.sort_unstable();
        supertypes.dedup();
        supertypes
            .iter()
            .for_each(|&it| subtypes[it].push(&*names[index]));
        if !supertypes.is_empty() {
            bodies[index] = format!(
                "SUBTYPE OF ({})",
                list(supertypes.len(), ", ", |it| names[supertypes[it]].clone())
            );
        }
        bodies[index].push(';');
        for number in 0..below(3) * below(4) {
            let (name, target) = (
                format!("a{index}_{number}{}", "_role".repeat(below(6))),
                below(count),
            );
            let ty = ["label", "REAL", "choice", &names[target], &names[target]][below(5)];
            let prefix = ["", "OPTIONAL", "SET OF"][below(3)];
            write!(bodies[index], " {name} : {prefix} {ty};").unwrap();
            if ty == names[target] && below(3) == 0 {
                write!(
                    inverses[target],
                    " of_{name} : SET OF {} FOR {name};",
                    names[index]
                )
                .unwrap();
            }
        }
    }
    for (index, name) in names.iter().enumerate() {
        let constraint = match (&subtypes[index][..], below(3)) {
            ([a, b, c, d, ..], 0) => {
                format!("SUPERTYPE OF (ONEOF ({a}, {b} AND {c}) ANDOR ONEOF ({a}, {d}))")
            }
            (all @ [_, _, ..], 1) => format!("SUPERTYPE OF (ONEOF ({}))", all.join(", ")),
            _ => String::new(),
        };
        let keyword = if inverses[index].is_empty() {
            ""
        } else {
            "INVERSE"
        };
        writeln!(
            text,
            "ENTITY {name} {constraint} {} {keyword} {} END_ENTITY;",
            bodies[index], inverses[index]
        )
        .unwrap();
    }
    let members = Vec::from_iter(names.iter().step_by(1 + below(9)).map(String::as_str));
    text + &format!("TYPE choice = SELECT ({}); END_TYPE;", members.join(", "))
}

#[test]
fn pages_say_just_what_one_picture_says() {
    for seed in 0..4 {
        let text = tangle(seed);
        let (program, id) = schema(&text);
        let svg = Diagrams::new(&program)
            .entity_level(&[id])
            .unwrap()
            .to_svg();
        let whole = Book::of(vec![assert_tidy(&text, &svg)]);
        assert_eq!(
            book(&text, seed as usize).relations,
            whole.relations,
            "seed {seed}"
        );
    }
}

#[test]
fn a_box_with_too_many_lines_is_continued() {
    let names = list(70, ", ", |it| format!("e{it}"));
    let subtypes = list(70, "\n", |it| {
        format!("ENTITY e{it} SUBTYPE OF (top); END_ENTITY;")
    });
    let attributes = list(70, " ", |it| format!("a{it} : INTEGER;"));
    let text = format!(
        "ENTITY top SUPERTYPE OF (ONEOF ({names})); {attributes} END_ENTITY; {subtypes}
         TYPE choice = SELECT ({names}); END_TYPE;"
    );
    for paper in 0..2 {
        let book = book(&text, paper);
        let thick = book.relations.iter().filter(|it| it.style == "thick");
        assert_eq!(
            thick.filter(|it| it.mark.as_deref() == Some("1")).count(),
            70
        );
        assert_eq!(book.relations.len(), 3 * 70);
    }
}

#[test]
fn what_stands_above_a_box_leaves_less_room_for_its_lines() {
    let supertypes = list(6, ", ", |it| format!("e{it}"));
    let attributes = list(16, " ", |it| format!("a{it} : INTEGER;"));
    let entities = list(6, "\n", |it| format!("ENTITY e{it}; END_ENTITY;"));
    let text = format!(
        "USE FROM t; ENTITY sub SUBTYPE OF ({supertypes}); {attributes} END_ENTITY;
         END_SCHEMA; SCHEMA t; {entities}"
    );
    assert_eq!(book(&text, 3).relations.len(), 6 + 16);
}

#[test]
fn a_chain_that_is_deeper_than_a_page_goes_on_to_the_next() {
    let link = |it| {
        format!(
            "ENTITY e{} SUBTYPE OF (e{it}); END_ENTITY; ENTITY f{it} SUBTYPE OF (e{it}); END_ENTITY;",
            it + 1
        )
    };
    let book = book(
        &format!("ENTITY e0; END_ENTITY; {}", list(30, "\n", link)),
        0,
    );
    assert!((2..=4).contains(&book.pages.len()), "{}", book.pages.len());
}

#[test]
fn a_long_list_of_imports_is_shared_among_lines() {
    let entities = list(150, "\n", |it| format!("ENTITY e{it}; END_ENTITY;"));
    let names = list(150, ", ", |it| format!("e{it}"));
    let (program, id) = schema(&format!(
        "USE FROM t ({names}); END_SCHEMA; SCHEMA t; {entities}"
    ));
    let (paper, size) = papers()[0];
    let book = Book::read(
        &Diagrams::new(&program).schema_level_pages(&[id], 1, paper),
        size,
    );
    let listed = book
        .relations
        .iter()
        .map(|it| it.above.matches('e').count());
    assert_eq!(listed.sum::<usize>(), 150);
}

#[test]
fn a_long_name_is_broken_and_only_an_absurd_one_shrinks_its_page() {
    book(
        &format!("ENTITY {0}; {0}b : {0}; END_ENTITY;", "a".repeat(300)),
        0,
    );
    let pages = on_a4(&format!("ENTITY {}; END_ENTITY;", "a".repeat(9000)));
    let page = pages.iter().next().unwrap();
    assert!(page.is_scaled_down() && page.smallest_text() < 8.0);
    assert_tidy("absurd", &page.to_svg());
}

#[test]
fn a_cropped_page_keeps_its_scale() {
    let pages = on_a4("ENTITY part; mass : REAL; END_ENTITY;");
    let page = pages.iter().next().unwrap();
    let picture = assert_tidy("cropped", &page.to_cropped_svg());
    let [width, height] = picture.millimetres.unwrap();
    assert!(width == 170.0 && height < 25.0, "{width} by {height}");
    let points = picture.labels[0].size * width / picture.page.right * 72.0 / 25.4;
    assert!(
        (8.0..8.05).contains(&points) && page.smallest_text() == 8.0,
        "{points}"
    );
}

#[test]
fn no_schemas_give_one_page() {
    let (program, _) = schema("");
    let pages = Diagrams::new(&program).schema_level_pages(&[], 1, Paper::A4);
    assert_eq!(Book::read(&pages, papers()[0].1).pages.len(), 1);
}

#[test]
fn the_pdf_has_every_page_and_text_and_a_link_for_each_reference() {
    let pages = on_a4(&tangle(1));
    let pdf = String::from_utf8_lossy(&pages.to_pdf()).replace('\\', "");
    let pictures = Vec::from_iter(pages.iter().map(|it| Picture::read(&it.to_svg())));
    assert_eq!(
        pdf.matches("/MediaBox [0 0 595.2756 841.8898]").count(),
        pictures.len()
    );
    let symbols = || pictures.iter().flat_map(|it| &it.symbols);
    let references = symbols().filter(|it| it.class == "onto-other-page").count();
    assert!(references > 0);
    assert_eq!(pdf.matches("/GoTo").count(), references);
    let others = pictures
        .iter()
        .flat_map(|it| it.labels.iter().chain(&it.caption));
    for text in symbols().flat_map(|it| &it.texts).chain(others) {
        assert!(
            pdf.contains(&format!("({}) Tj", text.words)),
            "{}",
            text.words
        );
    }
}
