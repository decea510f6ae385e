//! What the editions of Part 21 allow is read, and what they forbid is reported.

use express_runtime::Severity;

use crate::*;

fn at_level(level: &str, text: &str) -> String {
    text.replace("'2;1'", &format!("'{level}'"))
}

fn with_sections(level: &str, sections: &str) -> String {
    at_level(level, &file("#1=ITEM('');")).replace("DATA;", &format!("{sections}\nDATA;"))
}

#[track_caller]
fn assert_silent(text: &str) {
    assert_eq!(findings(&read(text)), "", "{text}");
}

#[track_caller]
fn assert_warns(text: &str, message: &str) {
    let model = read(text);
    let [finding] = model.read_findings() else {
        panic!("not one finding: {}\n{text}", findings(&model));
    };
    assert_eq!(finding.severity(), Severity::Warning, "{finding}");
    assert!(finding.message().contains(message), "{finding}");
    assert!(finding.line().is_some(), "{finding}");
}

#[test]
fn a_level_must_be_one_that_an_edition_has() {
    for level in ["2;1", "2;2", "3;1", "3;2", "4;1", "4;2", "4;3"] {
        assert_silent(&at_level(level, &file("")));
    }
    for level in ["", "1", "2", "2;3", "5;1", "2;1 ", "banana"] {
        assert_warns(&at_level(level, &file("")), "level");
    }
}

#[test]
fn a_time_stamp_must_be_a_date_and_a_time() {
    let stamped = |stamp| file("").replace("FILE_NAME('',''", &format!("FILE_NAME('','{stamp}'"));
    for stamp in [
        "2024-02-29T23:59:60",
        "2000-02-29T24:00:00Z",
        "2024-12-31T08:00:00.25+05:30",
        "2024-01-01T08:00:00-08",
    ] {
        assert_silent(&stamped(stamp));
    }
    for stamp in [
        "yesterday",
        "2024-01-01",
        "1900-02-29T00:00:00",
        "2024-13-01T00:00:00",
        "2024-04-31T00:00:00",
        "2024-01-01 08:00:00",
        "2024-01-01T24:00:01",
        "2024-1-1T8:00:00",
        "2024-01-01T08:00:00+",
    ] {
        assert_warns(&stamped(stamp), "time");
    }
}

#[test]
fn a_file_is_held_to_the_edition_that_it_claims() {
    let named = file("").replace("DATA;", "DATA('a',('SHOP'));");
    let anchors = with_sections("2;1", "ANCHOR;<a>=#1;ENDSEC;");
    let references = with_sections("2;1", "REFERENCE;#2=<b.stp#a>;ENDSEC;");
    let no_data = file("").replace("DATA;\n\nENDSEC;\n", "");
    let signed = file("") + "SIGNATURE;AAAA ENDSEC;";
    let scope = file("#1=&SCOPE ENDSCOPE ITEM('');");
    for (text, allowed, forbidden) in [
        (named, "3;1", "2;1"),
        (anchors, "4;1", "3;1"),
        (references, "4;2", "2;1"),
        (no_data, "4;1", "3;1"),
        (signed, "4;1", "2;1"),
        (scope, "2;1", "4;1"),
    ] {
        assert_silent(&at_level(allowed, &text));
        assert_warns(&at_level(forbidden, &text), "which does not allow");
    }
}

#[test]
fn each_name_is_defined_once() {
    assert_silent(&with_sections(
        "4;3",
        "ANCHOR;<a>=@5;<b>=#6;ENDSEC;REFERENCE;@5=<#x>;#6=<#y>;ENDSEC;",
    ));
    for (sections, message) in [
        ("ANCHOR;<a>=1;<a>=2;ENDSEC;", "<a> is already defined"),
        ("ANCHOR;<12>=1;ENDSEC;", "only digits"),
        ("ANCHOR;<a#b>=1;ENDSEC;", "no URI can refer to it"),
        ("ANCHOR;<a>=@5;ENDSEC;", "@5 is not defined"),
        ("ANCHOR;<a>=#PI;ENDSEC;", "#PI is not a constant"),
        ("REFERENCE;@5=<a>;@5=<b>;ENDSEC;", "@5 is already defined"),
        ("REFERENCE;@1=<a>;ENDSEC;", "the same number as #1"),
        ("REFERENCE;#0=<a>;ENDSEC;", "numbers start at 1"),
    ] {
        assert_warns(&with_sections("4;3", sections), message);
    }
    assert_warns(&file("#0=ITEM('');"), "numbers start at 1");
    let used = at_level("4;3", &file("#1=HOLDER(@7);"));
    assert_warns(&used, "@7 is not defined");
}

#[test]
fn sections_have_names_of_their_own_and_a_schema_of_the_file() {
    let sections = |first, second| {
        let text = at_level("3;1", &file(&format!("ENDSEC;\nDATA{second};")));
        text.replacen("DATA;", &format!("DATA{first};"), 1)
    };
    let first = "('a',('SHOP'))";
    assert_silent(&sections(first, "('b',('shop'))"));
    for (second, message) in [
        (first, "also named 'a'"),
        ("", "several DATA sections, so each needs"),
        ("('b')", "the parameters of DATA must be"),
        ("('b',('SHOP','SHOP'))", "the parameters of DATA must be"),
        ("('b',('STORE'))", "which FILE_SCHEMA does not name"),
    ] {
        assert_warns(&sections(first, second), message);
    }
    for (entity, message) in [
        ("SECTION_LANGUAGE('c','eng');", "names section 'c'"),
        ("FILE_POPULATION('SHOP','SOME',$);", "the method 'SOME'"),
        ("FILE_POPULATION('STORE','SECTION_BOUNDARY',$);", "STORE"),
    ] {
        let text = sections(first, "('b',('SHOP'))");
        assert_warns(
            &text.replacen("ENDSEC;", &format!("{entity}ENDSEC;"), 1),
            message,
        );
    }
}

#[test]
fn a_real_that_underflows_to_zero_is_a_warning() {
    for real in ["1.E-400", "-2.E-324", &format!("0.{}1", "0".repeat(400))] {
        assert_warns(&file(&format!("#1=HOLDER({real});")), "too small");
    }
    for real in ["0.E-400", "-0.000", "5.E-324"] {
        assert_silent(&file(&format!("#1=HOLDER({real});")));
    }
    let tiny = json(&read(file("#1=HOLDER(77.);"))).replace("77.0", "1e-400");
    assert_warns(&tiny, "too small");
}

#[test]
fn a_path_with_single_backslashes_keeps_its_characters() {
    for path in [r"D:\Jobs\F\part.stp", r"D:\N\Jobs\S\a\b.stp", r"\S\x\Parts"] {
        let text = file(&format!("#1=ITEM('{path}');"));
        assert_warns(&text, "backslash");
        assert_eq!(part21(&read(&text)), text.replace('\\', r"\\"));
    }
    // Nothing here is stray, so the standard gives the value, and the bytes are kept.
    let doubtful = file(r"#1=ITEM('D:\N\part.stp');");
    assert_warns(&doubtful, "looks like a path");
    assert_eq!(part21(&read(&doubtful)), doubtful);
    assert_eq!(
        part21(&read(file(r"#1=ITEM('a\N\b');"))),
        file("#1=ITEM('ab');")
    );
}

#[test]
fn small_departures_are_read_with_a_warning() {
    for (records, message) in [
        (";", "an extra `;`"),
        (r"#1=ITEM('\X2\\X0\');", "contains no character"),
        (r#"#1=HOLDER("3F");"#, "pad a binary"),
    ] {
        assert_warns(&file(records), message);
    }
    assert_warns(
        &file("").replace("HEADER;", "HEADER ;"),
        "directly followed",
    );
    assert_warns(&with_sections("4;1", "ANCHOR;<a|b>=1;ENDSEC;"), "URI");
    assert_warns(
        &with_sections("4;1", "ANCHOR;<a>=*;ENDSEC;"),
        "an anchor contains",
    );
}
