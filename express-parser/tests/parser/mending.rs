use express_parser::editing::parse_mending;
use express_parser::{Limits, SourceFile};

/// The guess on one line. A name that it adds is empty.
fn mended(declaration: &str) -> String {
    let file = SourceFile::new("a.exp", format!("SCHEMA a;\n{declaration}\nEND_SCHEMA;"));
    let parsed = parse_mending(&file, Limits::default());
    assert!(parsed.has_errors());
    let printed = parsed.schemas[0].declarations[0].to_string();
    Vec::from_iter(printed.split_whitespace()).join(" ")
}

#[test]
fn what_is_open_is_closed_and_the_rest_is_kept() {
    for (written, guess) in [
        (
            "ENTITY e; WHERE WR1: SIZEOF(QUERY(p <* parts | p.\nEND_ENTITY;",
            "ENTITY e; WHERE WR1: SIZEOF(QUERY(p <* parts | p.)); END_ENTITY;",
        ),
        (
            "ENTITY e; a :\n b : SET OF e; END_ENTITY;",
            "ENTITY e; a : ; b : SET OF e; END_ENTITY;",
        ),
        (
            "ENTITY e; a : e; ) ] b : e;",
            "ENTITY e; a : e; b : e; END_ENTITY;",
        ),
        (
            "FUNCTION f : REAL; IF x >\n RETURN (1); END_FUNCTION;",
            "FUNCTION f : REAL; IF x > ? THEN RETURN (1); END_IF; END_FUNCTION;",
        ),
    ] {
        assert_eq!(mended(written), guess);
    }
}

#[test]
fn a_declaration_that_is_all_mistakes_is_given_up() {
    let file = SourceFile::new(
        "a.exp",
        format!(
            "SCHEMA a; ENTITY e; {} END_ENTITY; END_SCHEMA;",
            "a ) ".repeat(20_000)
        ),
    );
    let parsed = parse_mending(&file, Limits::default());
    assert!(matches!(
        parsed.schemas[0].declarations[..],
        [express_parser::ast::Declaration::Broken(_)]
    ));
}
