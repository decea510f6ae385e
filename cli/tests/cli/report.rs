//! Areas, notes, folders and pages in `validate`.

use crate::*;

const NOTES: &str = r#"
[[note]]
rules = ["part.positive"]
area = "product"
says = "A part has no mass."

[[fault]]
rules = ["part.light"]
reason = "The limit is meant to be in tonnes."
when = [{ some = "mass", equals = ["500"] }]
"#;

fn with_notes() -> Folder {
    let folder = Folder::new();
    folder.write("shop.notes.toml", NOTES);
    folder
}

#[test]
fn only_the_chosen_areas_set_the_status() {
    let folder = with_notes();
    let out = folder
        .run(0, "validate -I . bad.stp --fail-on structure,geometry")
        .out;
    assert!(
        out.contains("  product       1 error\n") && out.contains("[product] A part has no mass."),
        "{out}"
    );
    folder.run(
        1,
        "validate -I . bad.stp --fail-on geometry --fail-on product",
    );
    folder.run(1, "validate -I . bad.stp");
    assert!(
        folder
            .run(2, "validate -I . bad.stp --fail-on shape")
            .err
            .contains("geometry")
    );
}

#[test]
fn a_fault_of_the_schema_is_a_warning_unless_strict() {
    let folder = with_notes();
    folder.write("a.stp", model("SHOP", "#1=PART(500.);\n"));
    for (status, flag, severity) in [(0, "", "warning"), (1, " --strict", "error")] {
        let report = folder
            .run(status, &format!("validate -I . a.stp --format json{flag}"))
            .json();
        let finding = &report[0]["findings"][0];
        assert_eq!(
            (&finding["severity"], &finding["schema_fault"]),
            (&severity.into(), &true.into())
        );
        assert_eq!(
            finding["explanation"],
            "The limit is meant to be in tonnes."
        );
    }
    folder.write("a.stp", model("SHOP", "#1=PART(600.);\n"));
    folder.run(1, "validate -I . a.stp");
}

#[test]
fn check_finds_the_mistakes_in_notes() {
    let folder = with_notes();
    assert!(!folder.run(0, "check shop.exp").err.contains("warning["));
    folder.write("shop.notes.toml", NOTES.replace("part.light", "part.lite"));
    let err = folder.run(0, "check shop.exp").err;
    assert!(
        err.contains("warning[unmatched-note]") && err.contains("shop.notes.toml:8:10"),
        "{err}"
    );
    folder.run(1, "check shop.exp --deny unmatched-note");

    let misspelt = NOTES.replace("\"mass\"", "\"[prt] mas\"");
    folder.write(
        "shop.notes.toml",
        format!("general = ['tool*', 'p*']{misspelt}"),
    );
    let err = folder.run(0, "check shop.exp").err;
    for part in [
        "no entity `prt`",
        "no attribute `mas`",
        "no declaration `tool*`",
        "shop.notes.toml:10:25",
    ] {
        assert!(err.contains(part) && !err.contains("`p*`"), "{part}: {err}");
    }

    folder.write("shop.notes.toml", NOTES.replace("product", "produce"));
    assert!(
        folder
            .run(1, "check shop.exp")
            .err
            .contains("error[bad-notes]")
    );
    assert!(
        folder
            .run(2, "validate -I . good.stp")
            .err
            .contains("shop.notes.toml: line 4")
    );
}

#[test]
fn a_global_rule_lists_its_offenders() {
    let folder = Folder::new();
    let rule = "RULE few FOR (part); WHERE w : SIZEOF(QUERY(p <* part | p.mass > 1.0)) = 0; END_RULE; END_SCHEMA;";
    folder.write("shop.exp", SHOP.replace("END_SCHEMA;", rule));
    folder.write(
        "a.stp",
        model(
            "SHOP",
            &String::from_iter((1..=6).map(|it| format!("#{it}=PART({it}.);\n"))),
        ),
    );
    let report = folder.run(1, "validate -I . a.stp --format json").json();
    assert_eq!(
        report[0]["findings"][0]["instances"],
        serde_json::json!([2, 3, 4, 5, 6])
    );
    let out = folder.run(1, "validate -I . a.stp").out;
    assert!(
        out.contains("5 offenders\n  a.stp:9: #2: part\n") && out.contains("  and #5, #6\n"),
        "{out}"
    );
}

#[test]
fn a_folder_ends_with_a_table() {
    let folder = with_notes();
    folder.write("in/a.STEP", folder.read("bad.stp"));
    folder.write("in/b/c.ifc", folder.read("good.stp"));
    folder.write("in/d.stp", "no model");
    folder.write("in/._a.stp", "no model");
    folder.write("in/notes.txt", "no model");
    let out = folder.run(2, "validate -I . in").out.replace('\\', "/");
    let table = "
errors in       schema       structure  geometry  presentation  product   other
in/a.STEP       shop                ok        ok            ok        1      ok
in/b/c.ifc      shop                ok        ok            ok       ok      ok
in/d.stp        not checked          -         -             -        -       -
ok, of 3 files                  2 of 2    2 of 2        2 of 2   1 of 2  2 of 2
";
    assert!(out.ends_with(table), "{out}");
    folder.write("none/notes.txt", "");
    assert!(
        folder
            .run(2, "validate none")
            .err
            .contains("has no STEP or IFC file")
    );
}

#[test]
fn skip_refuses_only_a_name_that_no_schema_has() {
    let folder = Folder::new();
    folder.write("till.exp", "SCHEMA till; END_SCHEMA;");
    folder.write("till.stp", model("TILL", ""));
    folder.run(0, "validate -I . till.stp bad.stp --skip part.positive");
    let run = folder.run(2, "validate -I . till.stp bad.stp --skip part.negative");
    assert!(
        run.out.is_empty() && run.err.contains("no rule named part.negative"),
        "{run:?}"
    );
}

#[test]
fn a_page_has_no_markup_from_a_file() {
    let folder = Folder::new();
    folder.write(
        "a.stp",
        model("SHOP", "#1=PART('</script><img src=x><!--');\n"),
    );
    let page = folder.run(1, "validate -I . a.stp --format html").out;
    assert!(page.contains("img src=x") && !page.contains("<img") && !page.contains("<!--"));
    assert_eq!(page.matches("</script>").count(), 2);
}
