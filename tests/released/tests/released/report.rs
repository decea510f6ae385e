//! Whether a JSON report still says what a release's did.

use serde_json::Value;

/// In an expected report, any text. The wording of messages is not promised.
const ANY_TEXT: &str = "...";

/// An object may gain fields, and a list of findings may gain warnings.
pub fn keeps(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => expected
            .iter()
            .all(|(name, expected)| found.get(name).is_some_and(|found| keeps(found, expected))),
        (Value::Array(found), Value::Array(expected)) => {
            let mut awaited = expected.iter().peekable();
            let is_allowed = |found: &Value| {
                awaited.next_if(|it| keeps(found, it)).is_some() || found["severity"] == "warning"
            };
            found.iter().all(is_allowed) && awaited.next().is_none()
        }
        (Value::String(_), expected) if expected == ANY_TEXT => true,
        _ => found == expected,
    }
}

#[test]
fn only_fields_and_warnings_can_be_added() {
    use serde_json::json;
    let error = json!({"severity": "error", "line": null, "message": ANY_TEXT});
    let reworded = json!({"severity": "error", "line": null, "message": "new", "area": "other"});
    let warning = json!({"severity": "warning"});
    assert!(keeps(&json!([warning, reworded]), &json!([error])));
    assert!(!keeps(&json!([reworded, reworded]), &json!([error])));
    assert!(!keeps(&json!([reworded]), &json!([error, warning])));
    assert!(keeps(&json!([warning]), &json!([])));
    assert!(!keeps(&json!([reworded]), &json!([])));
    assert!(!keeps(&json!({"severity": "error", "message": ""}), &error));
}
