//! The README's first command builds only what the product needs.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

fn cargo(arguments: &str) -> String {
    let output = Command::new(env!("CARGO"))
        .args(arguments.split(' '))
        .env(
            "CARGO_TARGET_DIR",
            Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap(),
        )
        .current_dir("../..")
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_first_example_builds_no_crate_that_only_tests_need() {
    let product = cargo("tree --package=express-cli --edges=no-dev --prefix=none --format={lib}");
    let product: BTreeSet<_> = product.split_whitespace().collect();
    let messages = cargo("build --example=slots --message-format=json");
    let messages = messages
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let mut built: BTreeSet<_> = messages
        .filter_map(|it| Some(it["target"]["name"].as_str()?.to_owned()))
        .collect();
    assert!(built.remove("slots"));
    built.retain(|name| !product.contains(&**name) && !name.starts_with("build-script-"));
    assert_eq!(built, BTreeSet::new());
}
