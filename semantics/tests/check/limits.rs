//! Long chains end in a message or a program, never in a crash or a hang.

use express_semantics::Checker;

use crate::{check, codes};

fn chain(length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (1..=length).map(|n| link(n, n - 1)).collect()
}

#[test]
fn long_chains_of_declarations_meet_a_limit_that_can_be_raised() {
    let entities = chain(1500, |n, m| {
        format!("ENTITY e{n} SUBTYPE OF (e{m}); END_ENTITY;")
    });
    let types = chain(1500, |n, m| format!("TYPE t{n} = t{m}; END_TYPE;"));
    let constants = chain(1500, |n, m| format!("c{n} : INTEGER := c{m};"));
    for body in [
        format!("ENTITY e0; END_ENTITY; {entities}"),
        format!("TYPE t0 = REAL; END_TYPE; {types}"),
        format!("CONSTANT c0 : INTEGER := 0; {constants} END_CONSTANT;"),
    ] {
        let text = format!("SCHEMA s; {body} END_SCHEMA;");
        assert_eq!(codes(&check(&text)), ["depth-limit"]);
        let raised = Checker::new()
            .text("s.exp", text)
            .max_declaration_depth(1500);
        assert!(raised.check().unwrap().program.is_some());
    }
}

#[test]
fn a_long_chain_of_imports_meets_a_limit_that_can_be_raised() {
    let schemas = chain(1500, |n, m| {
        format!("SCHEMA s{n}; USE FROM s{m}; END_SCHEMA;")
    });
    let text = format!("SCHEMA s0; ENTITY e; END_ENTITY; END_SCHEMA; {schemas}");
    assert_eq!(codes(&check(&text)), ["depth-limit"]);
    let raised = Checker::new().text("s.exp", text).max_import_depth(1500);
    let program = raised.check().unwrap().program.unwrap();
    assert!(program.schemas().all(|(_, it)| it.lookup("e").is_some()));
}

#[test]
fn constants_that_double_are_not_folded_without_end() {
    let strings = chain(80, |n, m| format!("s{n} : STRING := s{m} + s{m};"));
    let numbers = chain(80, |n, m| format!("n{n} : INTEGER := n{m} + n{m};"));
    let outcome = check(&format!(
        "SCHEMA s; CONSTANT s0 : STRING := 'x'; n0 : INTEGER := 1; {strings} {numbers} END_CONSTANT;
        TYPE t = LIST [0:n80] OF REAL; END_TYPE; END_SCHEMA;"
    ));
    assert!(outcome.program.is_some());
}

#[test]
fn the_deepest_expressions_that_the_parser_allows_are_lowered() {
    let (sum, path) = (" + n".repeat(1990), ".next".repeat(1990));
    let nested = format!("{}n{}", "ABS(".repeat(200), ")".repeat(200));
    let outcome = check(&format!(
        "SCHEMA s; ENTITY e; n : INTEGER; next : e;
        WHERE n{sum} > 0; EXISTS(SELF{path}); {nested} > 0; END_ENTITY; END_SCHEMA;"
    ));
    assert!(outcome.program.is_some(), "{:?}", codes(&outcome));
}

#[test]
fn aliases_of_aliases_and_calls_of_calls_do_not_grow_without_limit() {
    let path = ".next".repeat(900);
    let aliases = chain(100, |n, m| format!("ALIAS a{n} FOR a{m}{path};"));
    let ends = "END_ALIAS;".repeat(100);
    let outcome = check(&format!(
        "SCHEMA s; ENTITY e; next : e; END_ENTITY;
        FUNCTION f (a0 : e) : e; {aliases} RETURN (a100); {ends} END_FUNCTION; END_SCHEMA;"
    ));
    assert_eq!(codes(&outcome).first(), Some(&"depth-limit"));

    let (lists, calls) = (
        "LIST OF ".repeat(200),
        "wrap(".repeat(200) + "1" + &")".repeat(200),
    );
    let outcome = check(&format!(
        "SCHEMA s; ENTITY e; WHERE EXISTS({calls}); END_ENTITY;
        FUNCTION wrap (x : GENERIC : t) : {lists} GENERIC : t; RETURN (?); END_FUNCTION; END_SCHEMA;"
    ));
    assert!(outcome.program.is_some(), "{:?}", codes(&outcome));
}
