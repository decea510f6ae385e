//! Seeded properties of the parser and the printer.

use express_parser::ast::{Declaration, Expr, ExprKind};
use express_parser::{Documentation, format, parse, schema_names};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::common::{checked_format, without_spans};
use crate::{file, parse_body, trees};

const GRAMMAR: &str = include_str!("format/grammar.exp");

fn parse_expression(text: &str) -> Expr {
    let parsed = parse_body(&format!("TYPE t = REAL; WHERE r : {text}; END_TYPE;"));
    assert!(!parsed.has_errors(), "{}", parsed.diagnostics[0]);
    let Declaration::Type(declaration) = &parsed.schemas[0].declarations[0] else {
        panic!("not a type")
    };
    declaration.where_rules[0].condition.clone()
}

/// The operators and qualifiers in prefix form, which needs no precedence to be read.
fn shape(expression: &Expr) -> String {
    match &expression.unparenthesized().kind {
        ExprKind::Binary {
            operator,
            left,
            right,
        } => format!("({operator} {} {})", shape(left), shape(right)),
        ExprKind::Unary { operator, operand } => format!("({operator} {})", shape(operand)),
        ExprKind::Attribute { base, name } => format!("(. {} {name})", shape(base)),
        ExprKind::Group { base, entity } => format!("(\\ {} {entity})", shape(base)),
        ExprKind::Index { base, index, .. } => format!("([] {} {})", shape(base), shape(index)),
        _ => expression.unparenthesized().to_string(),
    }
}

#[test]
fn operators_bind_as_the_standard_says() {
    assert_eq!(
        shape(&parse_expression("a - b - c * d ** 2 < e")),
        "(< (- (- a b) (* c (** d 2))) e)"
    );
    assert_eq!(
        shape(&parse_expression("NOT a.b[1] AND c OR d || e")),
        "(OR (AND (NOT ([] (. a b) 1)) c) (|| d e))"
    );
    assert_eq!(
        shape(&parse_expression("-a ** -b - - c")),
        "(- (** (- a) (- b)) (- c))"
    );
}

/// `text` with each insertion made before a space, or at any character if `anywhere`.
fn with_insertions(text: &str, insertions: &[(Index, &str)], anywhere: bool) -> String {
    let mut pieces: Vec<String> = text
        .split_inclusive(|c| anywhere || c == ' ')
        .map(Into::into)
        .collect();
    for (place, insertion) in insertions {
        place.get_mut(&mut pieces).push_str(insertion);
    }
    pieces.concat()
}

const REMARKS: &[&str] = &[
    "(* a *) ",
    "-- b\n",
    "\n-- c\n",
    "\n\n(* d\n e *)\n\n",
    "(* f *)\n",
    "\n(* g *) ",
    "\n\n",
];
const DAMAGE: &[&str] = &[
    "'",
    "''",
    "\"",
    "(*",
    "*)",
    "- -",
    "’",
    "“",
    "\u{a0}",
    "\u{ad}",
    "с",
    "ж",
    "—",
    "%",
    "_",
    "\0",
    "\r",
    ";",
    ":",
    "(",
    " END ",
    " ENTITY ",
    " SCHEMA ",
    " FUNCTION f ",
    " END_RULE ",
    " CONSTANT ",
    " := ",
    "1e",
    "²",
];

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_printed_schema_parses_to_itself(schema in trees::schema()) {
        let text = schema.to_string();
        let parsed = parse(&file(&text));
        prop_assert!(!parsed.has_errors(), "{:#?}\n{text}", parsed.diagnostics.iter().find(|it| it.is_error()));
        prop_assert_eq!(without_spans(&parsed.schemas), without_spans(&[schema]));
    }

    #[test]
    fn printing_adds_the_parentheses_that_a_built_tree_needs(expression in trees::expression(|operand| operand)) {
        prop_assert_eq!(shape(&parse_expression(&expression.to_string())), shape(&expression));
    }

    #[test]
    fn remarks_survive_formatting_anywhere(insertions in vec((any::<Index>(), select(REMARKS)), 1..30)) {
        let spaced = GRAMMAR.replace("'{ 1 0 10303 }'", "'1'").replace('(', " ( ").replace(';', " ; ");
        checked_format(&file(&with_insertions(&spaced, &insertions, false)));
    }

    #[test]
    fn damaged_text_is_reported_or_formatted(
        insertions in vec((any::<Index>(), select(DAMAGE)), 1..4),
        length in any::<Index>(),
    ) {
        let text = with_insertions(GRAMMAR, &insertions, true);
        let cut: String = text.chars().take(length.index(text.len())).collect();
        for file in [file(&text), file(&cut)] {
            let parsed = parse(&file);
            prop_assert_eq!(format(&file).is_err(), parsed.has_errors());
            for diagnostic in &parsed.diagnostics {
                prop_assert!(file.text().get(diagnostic.primary.span.range()).is_some());
                prop_assert!(diagnostic.to_string().contains(diagnostic.code));
            }
            let documentation = Documentation::new(&file, &parsed.remarks);
            for name in schema_names(file.text()) {
                prop_assert_eq!(file.slice(name.span), name.as_str());
                prop_assert_ne!(documentation.get(&[name.as_str()], name.span), Some(String::new()));
            }
        }
    }
}
