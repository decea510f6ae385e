//! Editions on disk, and the reports.

use std::fs;
use std::path::{Path, PathBuf};

use express_diff::{Editions, Error, FileImpact, Report, Side};
use tempfile::TempDir;

use crate::compare;

const SHOP: &str = "SCHEMA shop; USE FROM parts (bolt); END_SCHEMA;";

fn parts(bolt: &str, other: &str) -> String {
    format!(
        "SCHEMA parts; ENTITY bolt; {bolt} END_ENTITY; ENTITY other; {other} END_ENTITY; END_SCHEMA;"
    )
}

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    /// Both editions have `shop`, and the bolt of the new `parts` has gained an attribute.
    fn with_editions([old_shop, old_parts]: [&str; 2], [new_shop, new_parts]: [&str; 2]) -> Self {
        let (old, new) = (parts("", ""), parts("size : REAL;", ""));
        Self::with(&[
            (old_shop, SHOP),
            (old_parts, &old),
            (new_shop, SHOP),
            (new_parts, &new),
        ])
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn editions(&self, old: &str, new: &str, includes: &[&str]) -> Editions {
        let editions = Editions::new(self.path(old), self.path(new));
        includes
            .iter()
            .map(|it| self.path(it))
            .fold(editions, Editions::include)
    }
}

fn lines(report: Result<Report, Error>) -> Vec<String> {
    report
        .unwrap()
        .changes()
        .iter()
        .map(ToString::to_string)
        .collect()
}

const SIZE_ADDED: [&str; 1] = ["bolt.size: parameter 1 of 1 added: REAL"];

#[test]
fn each_edition_takes_the_imports_beside_it_ahead_of_the_include_folders() {
    let folder =
        Folder::with_editions(["a/shop.exp", "a/parts.exp"], ["b/shop.exp", "b/parts.exp"]);
    for includes in [&[][..], &["a"], &["b"]] {
        assert_eq!(
            lines(
                folder
                    .editions("a/shop.exp", "b/shop.exp", includes)
                    .compare()
            ),
            SIZE_ADDED
        );
    }
    assert_eq!(lines(folder.editions("a", "b", &[]).compare()), SIZE_ADDED);
}

#[test]
fn each_edition_takes_the_include_folder_that_holds_it() {
    let folder = Folder::with_editions(
        ["a/s/shop.exp", "a/p/parts.exp"],
        ["b/s/shop.exp", "b/p/parts.exp"],
    );
    for includes in [&["a", "b"][..], &["b", "a"], &[""]] {
        let report = folder
            .editions("a/s/shop.exp", "b/s/shop.exp", includes)
            .compare();
        assert!(report.as_ref().unwrap().warnings().is_empty());
        assert_eq!(lines(report), SIZE_ADDED);
    }
}

#[test]
fn each_edition_takes_the_include_folder_beside_it() {
    let folder = Folder::with_editions(
        ["a/shop.exp", "a/p/parts.exp"],
        ["b/shop.exp", "b/p/parts.exp"],
    );
    let report = folder
        .editions("a/shop.exp", "b/shop.exp", &["b/p", "a/p"])
        .compare();
    assert_eq!(lines(report), SIZE_ADDED);
}

#[test]
fn an_edition_does_not_take_from_the_other_one_below_it() {
    let folder =
        Folder::with_editions(["a/shop.exp", "a/p/parts.exp"], ["shop.exp", "p/parts.exp"]);
    assert_eq!(
        lines(folder.editions("a/shop.exp", "shop.exp", &[]).compare()),
        SIZE_ADDED
    );
    assert_eq!(lines(folder.editions("a", "", &[]).compare()), SIZE_ADDED);
}

#[test]
fn an_edition_with_no_imports_of_its_own_takes_those_of_the_other() {
    let folder = Folder::with(&[
        ("a/shop.exp", SHOP),
        ("b/shop.exp", SHOP),
        ("b/parts.exp", &parts("", "")),
    ]);
    assert_eq!(
        lines(
            folder
                .editions("a/shop.exp", "b/shop.exp", &["b"])
                .compare()
        ),
        [""; 0]
    );
}

#[test]
fn taking_the_imports_of_the_other_edition_gives_a_warning() {
    let folder = Folder::with_editions(
        ["a/s/shop.exp", "a/p/parts.exp"],
        ["b/s/shop.exp", "b/p/parts.exp"],
    );
    let report = folder
        .editions("a/s/shop.exp", "b/s/shop.exp", &["b"])
        .compare()
        .unwrap();
    assert!(
        report.warnings()[0]
            .message
            .starts_with("both editions take their imports from")
    );
}

#[test]
fn each_edition_takes_the_include_folders_on_its_own_side() {
    for (old, new) in [("a/", "b/"), ("b/old/", "b/")] {
        let at = |side, name| format!("{side}{name}");
        let [old_shop, new_shop] = [old, new].map(|it| at(it, "s/shop.exp"));
        let folder = Folder::with_editions(
            [&old_shop, &at(old, "p/parts.exp")],
            [&new_shop, &at(new, "p/parts.exp")],
        );
        for inner in ["", "p"] {
            let includes = [at(new, inner), at(old, inner)];
            let report = folder
                .editions(&old_shop, &new_shop, &[&includes[0], &includes[1]])
                .compare();
            assert_eq!(lines(report), SIZE_ADDED, "{includes:?}");
        }
    }
}

#[test]
fn a_choice_between_two_files_gives_a_warning() {
    let folder =
        Folder::with_editions(["shop_1.exp", "parts_1.exp"], ["shop_2.exp", "parts_2.exp"]);
    let report = folder
        .editions("shop_1.exp", "shop_2.exp", &[])
        .compare()
        .unwrap();
    assert!(report.warnings()[0].to_string().contains("parts_2.exp"));
}

#[test]
fn what_the_schema_does_not_reach_does_not_count() {
    let (old, new) = (parts("", ""), parts("", "size : REAL;"));
    let folder = Folder::with(&[
        ("a/shop.exp", SHOP),
        ("a/parts.exp", &old),
        ("b/shop.exp", SHOP),
        ("b/parts.exp", &new),
        ("b/draft.exp", "SCHEMA draft; ENTITY"),
    ]);
    assert_eq!(
        lines(folder.editions("a/shop.exp", "b/shop.exp", &[]).compare()),
        [""; 0]
    );
    assert_eq!(
        lines(folder.editions("a", "b", &[]).schema("SHOP").compare()),
        [""; 0]
    );
    let report = folder
        .editions("a", "b", &[])
        .schema("parts")
        .compare()
        .unwrap();
    assert_eq!(report.files(), FileImpact::StopReading);
    let error = folder.editions("a", "b", &[]).compare().unwrap_err();
    assert!(
        matches!(
            error,
            Error::Invalid {
                side: Side::New,
                ..
            }
        ),
        "{error}"
    );
}

#[test]
fn an_annex_counts() {
    let schema = "SCHEMA shop; ENTITY bolt; size : REAL; END_ENTITY; END_SCHEMA;";
    let annex = "SCHEMA shop;\nENTITY bolt; WHERE ip1: size > 0.0; END_ENTITY; END_SCHEMA;";
    let folder = Folder::with(&[
        ("a/shop.exp", schema),
        ("b/shop.exp", schema),
        ("b/shop.annex", annex),
    ]);
    let report = folder
        .editions("a/shop.exp", "b/shop.exp", &[])
        .compare()
        .unwrap();
    let [change] = report.changes() else {
        panic!("{report}")
    };
    assert_eq!(
        (&*change.message, change.files),
        ("informal rule added", FileImpact::MayBeInvalid)
    );
    let place = change.new.as_ref().unwrap();
    assert_eq!((&place.file, place.line), (&folder.path("b/shop.annex"), 2));
}

#[test]
fn an_edition_that_is_missing_or_empty_is_an_error() {
    let folder = Folder::with(&[("a/notes.txt", ""), ("b.exp", "SCHEMA shop; END_SCHEMA;")]);
    let error = |old, new| folder.editions(old, new, &[]).compare().unwrap_err();
    assert!(matches!(error("a", "b.exp"), Error::Empty(Side::Old)));
    assert!(matches!(
        error("b.exp", "c.exp"),
        Error::Unreadable {
            side: Side::New,
            ..
        }
    ));
}

/// The two editions on the manual's page.
fn documented() -> (Report, String) {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/diff.md"))
        .unwrap();
    let mut blocks = page
        .split("```express\n")
        .skip(1)
        .map(|it| it.split("```").next().unwrap());
    (
        compare(blocks.next().unwrap(), blocks.next().unwrap()).unwrap(),
        page,
    )
}

#[test]
fn the_manual_shows_the_real_reports() {
    let (report, page) = documented();
    assert!(page.contains(&format!("```text\n{report}```")), "{report}");
    let shown = page
        .split("```json\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let (shown, mut real) = (
        serde_json::from_str::<serde_json::Value>(shown).unwrap(),
        serde_json::json!(report),
    );
    real["changes"].as_array_mut().unwrap().truncate(1);
    assert_eq!(shown, real, "{real}");
}

#[test]
fn a_long_rule_is_shown_where_it_differs_and_is_safe_for_a_terminal() {
    let schema = |end: &str| {
        let start = "(id <> 'S.é') AND ".repeat(30);
        format!(
            "SCHEMA s; ENTITY e; id : STRING; WHERE wr1: {start}(id <> '{end}'); END_ENTITY; END_SCHEMA;"
        )
    };
    let text = compare(&schema("old"), &schema("new\u{202e}"))
        .unwrap()
        .to_string();
    assert!(
        text.contains("(id <> '….é') AND (id <> 'old')\n") && text.contains("'new\u{fffd}')\n"),
        "{text}"
    );
    assert!(text.lines().all(|it| it.chars().count() < 120), "{text}");
}

#[test]
fn the_deepest_expressions_and_chains_are_compared() {
    let schema = |last: u8| {
        let (sum, types) = (
            "n + ".repeat(1900),
            String::from_iter((0..300).map(|it| format!("TYPE t{} = t{it}; END_TYPE;", it + 1))),
        );
        format!(
            "SCHEMA s; TYPE t0 = STRING({last}); END_TYPE; {types}
            ENTITY e; n : INTEGER; id : t300; WHERE wr1: {sum}{last} = n; END_ENTITY; END_SCHEMA;"
        )
    };
    assert_eq!(compare(&schema(2), &schema(1)).unwrap().changes().len(), 2);
}
