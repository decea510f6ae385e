//! The JSON form.

use crate::*;

fn document(instances: &str) -> String {
    json(&read(file(""))).replace(
        "\"instances\":[\n",
        &format!("\"instances\":[\n{instances}"),
    )
}

#[test]
fn has_attributes_by_name() {
    insta::with_settings!({snapshot_path => "cases", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!("values.json", json(&read(include_str!("cases/values.stp"))));
    });
}

#[test]
fn order_and_layout_do_not_matter() {
    for case in [
        include_str!("cases/values.stp"),
        include_str!("cases/edition3.stp"),
    ] {
        let model = read(case);
        let sorted: serde_json::Value = serde_json::from_str(&json(&model)).unwrap();
        // Parsing may round a real, so the model is compared with what the same value gives.
        let (compact, pretty) = (read(sorted.to_string()), read(format!("{sorted:#}")));
        assert_eq!(part21(&compact), part21(&pretty));
        let counts = |it: &Model| (it.len(), it.read_findings().len());
        assert_eq!(counts(&pretty), counts(&model));
    }
}

#[test]
fn attributes_may_be_left_out() {
    let model = read(document(
        r#"{"id":1,"type":"point","attributes":{"Coordinates":[1e2]}},{"id":2,"type":"bounded","attributes":{}}"#,
    ));
    assert_eq!(part21(&model), file("#1=POINT($,(100.));\n#2=BOUNDED(*);"));
}

#[test]
fn findings_have_the_line_of_the_json() {
    let model = read(document(r#"{"id":7,"type":"GADGET","attributes":{"a":1}}"#));
    assert_eq!(
        findings(&model),
        "error[unknown-entity] #7, line 10: schema shop has no entity GADGET\n"
    );
}

#[test]
fn what_would_be_lost_is_refused() {
    let refusal = |text: String| schema().read_bytes(text).unwrap_err().to_string();
    for (attributes, message) in [
        (
            r#"{"colour":1}"#,
            r#""colour" does not belong here, or is given twice"#,
        ),
        (
            r#"{"content":1,"content":2}"#,
            r#""content" does not belong here, or is given twice"#,
        ),
        (r#"{"content":{"enum":"A.);"}}"#, r#""A.);" is not a name"#),
        (
            r#"{"content":{"ref":-1}}"#,
            "expected an instance number, found `-1`",
        ),
        (r#"{"content":1e999}"#, "a number does not fit in 64 bits"),
    ] {
        let instance = format!(r#"{{"id":1,"type":"HOLDER","attributes":{attributes}}}"#);
        let refusal = refusal(document(&instance));
        assert!(
            refusal.starts_with(&format!("line 10: {message}, at column ")),
            "{refusal}"
        );
    }
    assert!(refusal(document(r#"{"type":"é","id":1.5}"#)).ends_with("`1.5`, at column 18"));
    assert!(refusal(document("").replace(":1,", ":2,")).contains("only version 1"));
    assert!(refusal(document("{")).contains("not well formed"));
    assert!(refusal("{}".into()).contains("not a model"));
}

#[test]
fn faulty_header_text_that_holds_a_record_is_kept() {
    // The first string ends so far from the fault that it is not taken to have run away.
    let faulty = format!("NOTE('a;\n#3=B',{} 1);", "$,".repeat(200) + "0");
    let model = read(file("").replace("HEADER;\n", &format!("HEADER;\n{faulty}\n")));
    assert!(part21(&model).contains(&faulty));
    assert_eq!(part21(&read(json(&model))), part21(&model));

    let entry = r#""header":[{"text":"NOTE('a;\n#3=B();"},"#;
    let model = read(document("").replace("\"header\":[", entry));
    assert!(part21(&model).contains("HEADER;\nNOTE('a;\n#3=B();\n"));
    assert!(findings(&model).contains("an instance does not belong in the header"));
}
