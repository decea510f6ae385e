//! The diagram on a schema's page.

use express_semantics::Checker;

fn schema_page(entities: usize) -> String {
    let entity = |it| format!("ENTITY bay_{it}; a, b, c, d : REAL; END_ENTITY;");
    let body = String::from_iter((0..entities).map(entity));
    let checker = Checker::new().text("depot.exp", format!("SCHEMA depot; {body} END_SCHEMA;"));
    crate::site(checker, Vec::new())["schema-depot/index.html"].clone()
}

#[test]
fn a_schema_has_one_picture_then_pages_and_then_advice() {
    let small = schema_page(2);
    assert!(small.contains("<svg") && !small.contains("(page 1"));
    let large = schema_page(40);
    assert!(large.contains("(page 2 of 2)"));
    assert!(large.contains(r#"entity-bay_39.html"><g class="entity">"#));
    assert!(schema_page(201).contains("Not drawn: the diagram has 804 lines."));
}
