//! `diff`. What it finds is tested with its library.

use crate::*;

fn with_new(from: &str, to: &str) -> Folder {
    let folder = Folder::new();
    folder.write("new/shop.exp", SHOP.replace(from, to));
    folder
}

#[test]
fn the_status_tells_whether_old_files_stay_valid() {
    for (from, to, status, verdict) in [
        ("0.0", "0.00", 0, "No changes in meaning."),
        (
            "mass : REAL",
            "mass : OPTIONAL REAL",
            0,
            "Every valid old file stays valid.",
        ),
        (
            "100.0",
            "200.0",
            1,
            "Old files still read, but some may stop being valid.",
        ),
        (
            "REAL;",
            "REAL; id : STRING;",
            1,
            "Some old files stop reading.",
        ),
    ] {
        let run = with_new(from, to).run(status, "diff shop.exp new");
        assert!(
            run.out.lines().nth(1).unwrap().starts_with(verdict),
            "{run:?}"
        );
    }
}

#[test]
fn json_is_one_object() {
    let run = with_new("100.0", "50.0").run(1, "diff shop.exp new/shop.exp --format json");
    let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(report["changes"][0]["subject"], "part.light");
    assert_eq!(report["changes"][0]["new"]["line"], 6);
}

#[test]
fn an_edition_that_cannot_be_read_stops_the_command() {
    let folder = with_new("REAL", "RAEL");
    for (arguments, words) in [
        ("diff shop.exp new", "shop.exp:3:10"),
        ("diff new shop.exp", "the old edition has errors"),
        ("diff shop.exp gone.exp", "the new edition: cannot read"),
        ("diff shop.exp shop.exp --schema other", "other"),
        ("diff shop.exp ifc9", "expressc schemas list"),
        ("diff ifc4 shop.exp", "expressc schemas get ifc4"),
    ] {
        let run = folder.run(2, arguments);
        assert!(run.out.is_empty() && run.err.contains(words), "{run:?}");
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_published_schema_is_found_by_name() {
    let (folder, corpus) = (Folder::new(), std::env::var("EXPRESS_CORPUS").unwrap());
    folder.write(
        "mirror/ap203e1.exp",
        fs::read(format!("{corpus}/schemas/long/ap203.exp")).unwrap(),
    );
    let run = folder.run(0, "diff --fetch ap203e1 mirror/ap203e1.exp");
    assert!(run.out.contains("No changes in meaning."), "{run:?}");
}
