use express_parser::ast::{Declaration, DeclarationKind};
use express_parser::{parse, schema_names};

use crate::{codes, file, parse_body};

#[test]
fn declarations_with_errors_keep_their_names() {
    let parsed = parse(&file(include_str!("errors/declarations.exp")));
    let schema = &parsed.schemas[0];
    let found: Vec<_> = schema
        .declarations
        .iter()
        .map(|it| {
            (
                it.name().as_str(),
                it.kind(),
                matches!(it, Declaration::Broken(_)),
            )
        })
        .collect();
    let expected = [
        ("one", DeclarationKind::Constant, true),
        ("misspelt", DeclarationKind::Entity, true),
        ("misspelt_end", DeclarationKind::Entity, true),
        ("no_where", DeclarationKind::Entity, true),
        ("no_end", DeclarationKind::Entity, true),
        ("fine", DeclarationKind::Type, false),
        ("bad_head", DeclarationKind::Function, true),
        ("no_end_if", DeclarationKind::Function, true),
    ];
    assert_eq!(found, expected);
    assert!(schema.has_broken_interface);
    assert!(schema.constants[0].name.is("two"));
}

#[test]
fn a_name_may_start_with_a_keyword() {
    assert!(
        parse_body("ENTITY end_entity_like; selfish : set_of_things; END_ENTITY;")
            .diagnostics
            .is_empty()
    );
}

#[test]
fn an_algorithm_cannot_take_a_built_in_name() {
    let parsed = parse_body("FUNCTION abs : REAL; RETURN (1); END_FUNCTION;");
    assert_eq!(codes(&parsed), ["reserved-word"]);
    assert!(parsed.has_errors());
}

#[test]
fn an_empty_file_is_an_error() {
    assert_eq!(codes(&parse(&file(""))), ["syntax"]);
}

#[test]
fn losing_any_one_word_costs_few_errors_and_no_other_declaration() {
    let text = express_parser::format(&file(include_str!("format/grammar.exp"))).unwrap();
    let whole = parse(&file(&text));
    for declaration in &whole.schemas[0].declarations {
        for word in text[declaration.span().range()].split_whitespace() {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            let parsed = parse(&file(&format!(
                "{}{}",
                &text[..start],
                &text[start + word.len()..]
            )));
            let shown: Vec<_> = parsed.diagnostics.iter().map(ToString::to_string).collect();
            assert!(
                shown.len() <= 3,
                "without `{word}` at {start}:\n{}",
                shown.join("\n")
            );
            for other in whole.schemas[0]
                .declarations
                .iter()
                .filter(|other| other.span() != declaration.span())
            {
                let kept = parsed.schemas[0]
                    .declarations
                    .iter()
                    .any(|it| it.name().is(other.name().as_str()));
                assert!(
                    kept,
                    "without `{word}` at {start}, {} is lost",
                    other.name()
                );
            }
        }
    }
}

#[test]
fn the_scan_finds_schemas_past_damage_but_not_in_remarks_or_strings() {
    let text = "-- SCHEMA a;\n(* (* *) SCHEMA b; *) Schema (* c *) first;\n x := 'SCHEMA d';\n'lost\n\
                my_schema e; END SCHEMA f (* open\nSCHEMA\nsecond";
    let names: Vec<_> = schema_names(text).iter().map(ToString::to_string).collect();
    assert_eq!(names, ["first", "second"]);
}
