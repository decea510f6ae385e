//! The README's example shows the code of `examples/slots.rs`, and the findings that it prints.

use std::fs;

use generated_modules::attachment_slot_arm;

use super::checkout;

fn text_of(path: &str) -> String {
    fs::read_to_string(checkout().join(path)).unwrap()
}

#[test]
fn its_code_is_that_of_the_example() {
    let (readme, example) = (text_of("README.md"), text_of("examples/slots.rs"));
    let (_, rest) = readme.split_once("```rust\n").unwrap();
    let (code, _) = rest.split_once("```").unwrap();
    for line in code.replace("\"examples/slots.stp\"", "path").lines() {
        assert!(example.contains(line), "{line}");
    }
}

#[test]
fn its_findings_are_those_of_the_sample() {
    let model = attachment_slot_arm::read(checkout().join("examples/slots.stp")).unwrap();
    let report = model.validate();
    let [finding] = report.findings() else {
        panic!("the README shows one finding: {report:?}");
    };
    let shown = format!("\n{finding}\n```");
    assert!(text_of("README.md").contains(&shown), "{finding}");
}
