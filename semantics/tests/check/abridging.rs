//! What is left of a schema for a model of certain entities.

use express_semantics::{Checker, Limits, SourceFile};

const SHOP: &str = "SCHEMA shop;
CONSTANT most : INTEGER := of_constant(1); END_CONSTANT;
TYPE row = ARRAY [1 : of_bound(2)] OF REAL; WHERE short : of_type(SELF[1]) > 0; END_TYPE;
ENTITY part; mass : REAL;
WHERE light : weigh(SELF) < 9; -- it's not rate(SELF);
END_ENTITY;
ENTITY Bolt SUBTYPE OF (Part); END_ENTITY; -- a bolt
ENTITY pipe SUBTYPE OF (part); (* WHERE; (* it's *) *) bore : REAL;
DERIVE area : REAL := ring(bore); flow : REAL := rate(bore); SELF\\part.mass : REAL := of_mass(bore);
INVERSE holders : SET OF clamp FOR held;
UNIQUE own : bore;
WHERE open : 'a;END_ENTITY;' <> FORMAT(flow, '(*');
END_ENTITY;
ENTITY clamp; held : pipe; END_ENTITY;
FUNCTION weigh (it : part) : REAL; IF 'rate' = '' THEN RETURN (0); END_IF; RETURN (it\\pipe.Area); END_FUNCTION;
FUNCTION rate (x : REAL) : REAL;
  FUNCTION inner : REAL; RETURN (1); END_FUNCTION;
  RETURN (x * inner);
END_FUNCTION; -- of rate
RULE few FOR (pipe); WHERE only : of_rule(SIZEOF(pipe)) < most; END_RULE;
FUNCTION ring (x : REAL) : REAL; RETURN (x); END_FUNCTION;
FUNCTION of_mass (x : REAL) : REAL; RETURN (x); END_FUNCTION;
FUNCTION of_type (x : REAL) : REAL; RETURN (x); END_FUNCTION;
FUNCTION of_rule (x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;
FUNCTION of_bound (x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;
FUNCTION of_constant (x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;
END_SCHEMA;";

fn abridged(checker: Checker, text: &str, entities: &[&str]) -> Option<Checker> {
    checker.abridged(&SourceFile::new("shop.exp", text), entities.iter().copied())
}

/// The local rules and the functions.
fn left_for(entities: &[&str]) -> String {
    let outcome = abridged(Checker::new(), SHOP, entities).unwrap().check();
    let program = outcome.unwrap().program.unwrap();
    assert_eq!(
        (program.entities().len(), program.attributes().len()),
        (4, 7)
    );
    assert!(program.rules().map(|(_, it)| &it.doc).eq([&None]));
    let rules = program.entities().flat_map(|(_, it)| {
        let unique = it.unique_rules.iter().map(|it| it.label.as_str());
        unique.chain(it.where_rules.iter().map(|it| it.label.as_str()))
    });
    let functions = program.functions().map(|(_, it)| it.name.as_str());
    Vec::from_iter(rules.chain(functions)).join(" ")
}

#[test]
fn only_the_code_that_a_model_can_run_is_left() {
    let always = "of_mass of_type of_rule of_bound of_constant";
    assert_eq!(left_for(&["clamp", "other"]), always);
    assert_eq!(left_for(&["bolt"]), format!("light weigh ring {always}"));
    let all = format!("light own open weigh rate inner ring {always}");
    assert_eq!(left_for(&["pipe"]), all);
}

#[test]
fn a_checker_that_could_find_errors_takes_the_whole_text() {
    let strict = [
        Checker::new().deny("illegal"),
        Checker::new().limits(Limits::default().with_max_chain(2)),
        Checker::new().max_declaration_depth(1),
        Checker::new().unoptimised(),
    ];
    assert!(
        strict
            .into_iter()
            .all(|it| abridged(it, SHOP, &[]).is_none())
    );
    assert!(abridged(Checker::new().allow("illegal"), SHOP, &[]).is_some());
}

/// A text is abridged while its hash is still being worked out.
#[test]
fn any_text_can_be_abridged() {
    for at in 0..SHOP.len() {
        for damage in ["", "é", "'", "(*", "--", ";", "END_RULE;"] {
            let (start, end) = SHOP.split_at(at);
            for text in [format!("{start}{damage}"), format!("{damage}{end}")] {
                assert!(abridged(Checker::new(), &text, &["bolt"]).is_some());
            }
        }
    }
}
