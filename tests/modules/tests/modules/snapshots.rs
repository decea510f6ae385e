//! The code of each shipped schema, cut from the file that the library was compiled from.

/// These calls take a position in the build, which changes when any module is added.
const NUMBERED: [&str; 4] = [
    "Schema::new(&DICTIONARY, ",
    "cx.function(",
    "cx.search(",
    "cx.constant(",
];

fn without_positions(code: &str) -> String {
    NUMBERED.iter().fold(code.to_owned(), |code, call| {
        let mut parts = code.split(call);
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |code, part| {
            let (space, rest) = part.split_at(part.len() - part.trim_start().len());
            code + call + space + "N" + rest.trim_start_matches(|c: char| c.is_ascii_digit())
        })
    })
}

#[test]
fn each_module_has_its_reviewed_code() {
    let code = std::fs::read_to_string(generated_modules::GENERATED_FILE).unwrap();
    for name in crate::SHIPPED {
        let module = &code[code.find(&format!("\npub mod {name} {{")).unwrap() + 1..];
        let module = &module[..module.find("\n}\n").unwrap() + 2];
        insta::assert_snapshot!(name, without_positions(module), "the module");
    }
}
