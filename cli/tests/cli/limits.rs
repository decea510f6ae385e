//! Input that exceeds a limit gets a message with the limit's option, and overflows no stack.

use crate::{Folder, model};

const DEEP: usize = 200_000;

fn with_rule(condition: &str, functions: &str) -> String {
    format!(
        "SCHEMA shop; ENTITY part; mass : REAL; WHERE wr1: {condition}; END_ENTITY;
        {functions} END_SCHEMA;"
    )
}

fn nested(open: &str, inside: &str, close: &str) -> String {
    [&open.repeat(DEEP), inside, &close.repeat(DEEP)].concat()
}

#[test]
fn schemas() {
    let chain = |link: fn(usize) -> String| (0..1100).map(link).collect::<String>();
    let imports = chain(|n| format!("SCHEMA s{n}; USE FROM s{}; END_SCHEMA;", n + 1));
    let types = chain(|n| format!("TYPE t{n} = t{}; END_TYPE;", n + 1));
    let folder = Folder::new();
    for (text, option) in [
        (with_rule(&nested("(", "TRUE", ")"), ""), "--max-nesting"),
        (with_rule(&nested("[", "", "]"), ""), "--max-nesting"),
        (with_rule(&nested("", "1", "+1"), ""), "--max-chain"),
        (imports + "SCHEMA s1100; END_SCHEMA;", "--max-import-depth"),
        (
            with_rule("TRUE", &(types + "TYPE t1100 = REAL; END_TYPE;")),
            "--max-declaration-depth",
        ),
    ] {
        folder.write("large.exp", text);
        let run = folder.run(2, "check large.exp");
        assert!((run.out + &run.err).contains(option), "{option}");
    }
}

#[test]
fn models() {
    let folder = Folder::new();
    for value in [nested("(", "", ")"), nested("A(", "1", ")")] {
        folder.write("deep.stp", model("SHOP", &format!("#1=PART({value});")));
        let run = folder.run(2, "validate --schema shop.exp deep.stp");
        assert!(run.err.contains("--max-nesting"), "{run:?}");
    }
}

#[test]
fn the_stack_of_calls_from_deep_in_an_expression_counts_as_memory() {
    let folder = Folder::new();
    let function = format!(
        "FUNCTION f(n : REAL) : REAL; RETURN (f(n){}); END_FUNCTION;",
        "+1".repeat(1900)
    );
    folder.write("deep.exp", with_rule("f(mass) > 0", &function));
    let run = folder.run(1, "validate --schema deep.exp good.stp");
    assert!(run.out.contains("--max-memory"), "{run:?}");
}
