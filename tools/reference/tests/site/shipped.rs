//! The site of the shipped modules.

use std::sync::LazyLock;

use express_parser::SourceFile;
use express_semantics::Checker;

use crate::links::{Files, faults, values};
use crate::{section, text};

static SITE: LazyLock<Files> = LazyLock::new(write);

fn write() -> Files {
    let paths = walkdir::WalkDir::new("../../schemas")
        .into_iter()
        .map(|it| it.unwrap().into_path());
    let mappings = paths.filter(|it| it.extension().is_some_and(|it| it == "mapping"));
    let mappings = mappings.map(|it| SourceFile::read(it).unwrap()).collect();
    crate::site(Checker::new().source("../../schemas"), mappings)
}

fn part(page: &str, id: &str) -> &'static str {
    section(&SITE[&format!("schema-{page}.html")], id)
}

#[track_caller]
fn assert_links(page: &str, id: &str, target: &str) {
    let links = values(part(page, id), "href");
    assert!(links.iter().any(|it| it.ends_with(target)), "{links:#?}");
}

#[test]
fn no_link_is_broken() {
    assert_eq!(faults(&SITE), [""; 0]);
}

#[test]
fn a_missing_page_is_found() {
    let mut files = SITE.clone();
    files.remove("schema-attachment_slot_arm/entity-attachment_slot.html");
    assert_eq!(faults(&files).len(), 1);
}

#[test]
fn writing_again_gives_the_same_files() {
    assert!(write() == *SITE);
}

#[test]
fn an_entity_links_to_its_relations() {
    let page = "attachment_slot_arm/entity-attachment_slot_version";
    assert_links(page, "attributes", "entity-product_version.html#m.id");
    assert_links(page, "inheritance", "entity-attachment_slot_design.html");
    assert_links(page, "inheritance", "entity-product_version.html");
    assert_links(
        page,
        "used-by",
        "entity-attachment_slot_definition.html#m.defined_version",
    );
    assert_links(page, "diagram", "entity-attachment_slot.html");
    assert_links(page, "source", "entity-attachment_slot_as_planned.html");
}

#[test]
fn a_mapping_links_both_ways() {
    let arm = "attachment_slot_arm/entity-product_in_attachment_slot";
    let mim = "attachment_slot_mim/entity-product_in_attachment_slot";
    assert_links(arm, "mapping", &format!("{mim}.html"));
    assert_links(arm, "mapping", "entity-product_category.html#m.name");
    assert_links(arm, "mapping", "mapping.html");
    assert_links(mim, "mapping", &format!("{arm}.html"));
    assert!(text(part(mim, "mapping")).starts_with("Mapping It stores"));
    assert_eq!(part(arm, "mapping").matches("END_ENTITY").count(), 1);
}

#[test]
fn a_schema_shows_its_own_identifier_and_its_standards() {
    let page = "attachment_slot_mim/index";
    assert!(text(part(page, "identifier")).ends_with("{ 1 0 10303 1250 1 1 2 }"));
    assert!(text(part(page, "document-identifier")).ends_with("{ 1 0 10303 1250 1 }"));
}

#[test]
fn an_informal_rule_is_shown_from_its_annex() {
    let page = "product_version_relationship_arm/entity-supplied_part_relationship";
    let rules = text(part(page, "rules"));
    assert!(
        rules.contains("IP1 informal Both versions are of the same kind"),
        "{rules}"
    );
    assert!(
        rules.contains("TYPEOF (relating_version.of_product)"),
        "{rules}"
    );
    let inherited = text(part(page, "also-inherited"));
    assert!(
        inherited.contains("Inherited from Product_version_relationship"),
        "{inherited}"
    );
}
