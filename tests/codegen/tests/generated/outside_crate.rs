//! Crates outside the workspace, under the real Cargo: it reruns a build script when it must, and
//! only then.

use crate::project::Project;

const LISTING: &str = "SCHEMA a; ENTITY part; END_ENTITY; END_SCHEMA;";
const ANNEX: &str = "SCHEMA a '{ 1 2 3 }'; END_SCHEMA;";
const MODULE: &str = "SCHEMA arm; ENTITY part; END_ENTITY; END_SCHEMA;
    SCHEMA mim; ENTITY product; END_ENTITY; END_SCHEMA;";
const MAPPING: &str = "MAPPING 1 FROM arm TO mim; ENTITY part : product; END_ENTITY;";

#[test]
fn cargo_follows_the_schema_folder() {
    let project = Project::new("outside", r#"source("schemas")"#);
    project.write(
        "schemas/a.exp",
        "SCHEMA a; ENTITY part; END_ENTITY; END_SCHEMA;",
    );
    let log = project.has_schemas("a ");
    assert!(!log.contains("warning"), "{log}");
    assert!(!project.has_schemas("a ").contains("Compiling"));

    project.write(
        "schemas/new/deep/B.EXP",
        "SCHEMA b; USE FROM a; END_SCHEMA;",
    );
    project.has_schemas("a b ");

    let suspect = "SCHEMA c; ENTITY tool; WHERE 'C.TOLL' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    project.write("schemas/new/deep/B.EXP", suspect);
    let log = project.has_schemas("a c ");
    assert!(
        log.contains("warning: outside") && log.contains("C.TOOL"),
        "{log}"
    );

    project.write(
        "schemas/new/deep/B.EXP",
        "SCHEMA c;\nENTITY tool;\n  size : raal;\nEND_ENTITY; END_SCHEMA;",
    );
    let log = project.has_schemas("");
    assert!(
        log.contains("B.EXP:3:10") && log.contains("size : raal;") && !log.contains("panicked"),
        "{log}"
    );

    project.remove("schemas/new/deep/B.EXP");
    project.has_schemas("a ");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs symbolic links")]
fn cargo_follows_the_annex_of_a_file_in_the_package_root() {
    let project = Project::new("annex", r#"source("a.exp")"#);
    project.write("a.exp", LISTING);
    project.write("draft", ANNEX);
    project.settles_on("a ");
    project.write("notes.txt", "");
    project.is_fresh();

    // A file that is moved keeps its old date.
    project.rename("draft", "a.annex");
    project.settles_on("a { 1 2 3 } ");
    project.write("a.annex", &ANNEX.replace('3', "4"));
    project.settles_on("a { 1 2 4 } ");
    project.remove("a.annex");
    project.settles_on("a ");
    project.write("a.annex", ANNEX);
    project.settles_on("a { 1 2 3 } ");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs symbolic links")]
fn cargo_follows_a_mapping_file_in_the_package_root() {
    let project = Project::embedding("root_mapping", r#"source("a.exp")"#);
    project.write("a.exp", MODULE);
    project.settles_on("arm mim 0 mappings");
    for name in ["a.mapping", "module.mapping"] {
        project.write(name, MAPPING);
        project.settles_on("arm mim 1 mappings");
        project.remove(name);
        project.settles_on("arm mim 0 mappings");
    }
}

#[test]
fn a_mapping_file_beside_a_source_is_followed_and_never_fails_the_build() {
    let project = Project::embedding("beside", r#"source("schemas/a.exp")"#);
    project.write("schemas/a.exp", MODULE);
    project.settles_on("arm mim 0 mappings");
    project.write("schemas/any.mapping", MAPPING);
    assert!(!project.settles_on("arm mim 1 mappings").contains("warning"));

    for (from, to, reason) in [
        (": product", ": produce", "any.mapping:1:"),
        ("TO mim", "TO other", "`other`, is not among the sources"),
    ] {
        project.write("schemas/any.mapping", &MAPPING.replace(from, to));
        let log = project.settles_on("arm mim 0 mappings");
        assert!(
            log.contains("any.mapping is left out") && log.contains(reason),
            "{log}"
        );
    }
    project.write("schemas/sound.mapping", MAPPING);
    project.write(
        "schemas/any.mapping",
        &MAPPING.replace("FROM arm", "FROM unrelated"),
    );
    assert!(!project.settles_on("arm mim 1 mappings").contains("warning"));
}

#[test]
fn cargo_follows_a_mapping_file_that_is_a_source() {
    let project = Project::embedding("named", r#"source("a.exp").source("named.mapping")"#);
    project.write("a.exp", MODULE);
    project.write("named.mapping", MAPPING);
    project.settles_on("arm mim 1 mappings");
    project.write("named.mapping", &MAPPING.replace(": product", ": produce"));
    assert!(project.has_schemas("").contains("named.mapping:1:"));
}

#[test]
fn cargo_follows_an_include_folder_that_no_import_needs() {
    let calls = r#"source("a.exp").source("b.exp").source("b.mapping").include("library")"#;
    let project = Project::embedding("unscanned", calls);
    project.write("a.exp", MODULE);
    project.write(
        "b.exp",
        "SCHEMA top_arm; USE FROM arm; END_SCHEMA; SCHEMA top_mim; USE FROM mim; END_SCHEMA;",
    );
    project.write("b.mapping", "MAPPING 1 FROM top_arm TO top_mim;");
    project.write("library/notes.txt", "");
    project.settles_on("arm mim top_arm top_mim 1 mappings");

    project.write(
        "library/deep/a.mapping",
        &MAPPING.replace(": product", ": produce"),
    );
    assert!(project.has_schemas("").contains("a.mapping:1:"));
    project.remove("library/deep/a.mapping");
    project.settles_on("arm mim top_arm top_mim 1 mappings");
    project.rename("library", "gone");
    assert!(project.has_schemas("").contains("cannot read"));
}

#[test]
#[cfg_attr(not(unix), ignore = "needs symbolic links")]
fn the_package_root_can_be_an_include_folder() {
    let project = Project::new("root_include", r#"source("b.exp").include(".")"#);
    project.write("a.exp", LISTING);
    project.write("b.exp", "SCHEMA b; USE FROM a; END_SCHEMA;");
    project.write("Earlier/notes.txt", "");
    project.settles_on("a b ");
    project.write("a.annex", ANNEX);
    project.settles_on("a { 1 2 3 } b ");
    project.write("Earlier/a.exp", LISTING);
    project.settles_on("a b ");
}
