//! Structures that recursion, or a walk along every path, would not survive. The steps that `check` is
//! allowed show that it stays linear.

use express_runtime::Logical;

use crate::sample::*;

const DEPTH: usize = 20_000;

fn chain() -> Sample {
    Sample::new(&String::from_iter(
        (0..DEPTH).map(|it| format!("p{it}/p{} ", it + 1)),
    ))
}

#[test]
fn a_deep_tree_with_an_option_on_every_level() {
    let mut sample = chain();
    for level in 0..=DEPTH {
        sample.usage(&format!("p{level}"), FULL, &format!("NOT(O{level})"));
    }
    let family = sample.read();
    let structure = family.structure();
    assert_eq!(
        structure.variant(&family.choice("O19000")).parts().count(),
        19_000
    );
    assert_eq!(labels(&structure.check_within(50 * DEPTH as u64)), NOTHING);
}

#[test]
fn a_long_cycle_is_one_problem() {
    let links = (0..DEPTH).map(|it| format!("p{it}/p{} ", (it + 1) % DEPTH));
    let family = Sample::new(&String::from_iter(links)).read();
    let problems = family.structure().check();
    assert_eq!((problems.len(), problems[0].instances().len()), (1, DEPTH));
    assert!(problems[0].to_string().ends_with("and 19992 more"));
}

#[test]
fn sharing_on_every_level() {
    let links =
        (0..200).map(|it| format!("p{it}/l{it} p{it}/r{it} l{it}/p{0} r{it}/p{0} ", it + 1));
    let mut sample = Sample::new(&String::from_iter(links));
    for level in 0..200 {
        sample.usage(&format!("l{level}"), FULL, &format!("O{level}"));
        sample.usage(&format!("r{level}"), FULL, &format!("NOT(O{level})"));
    }
    sample.usage("p200", LOCAL, "A");
    let family = sample.read();
    assert_eq!(family.parts("A O7").split(' ').count(), 401);
    assert_eq!(family.check(), NOTHING);
}

#[test]
fn a_deep_expression_that_shares_its_operands() {
    let mut sample = Sample::new("");
    let (mut expression, other) = (sample.condition("A"), sample.condition("B"));
    for _ in 0..DEPTH {
        let negated = sample.expression("NOT", &[expression]);
        let both = sample.expression("AND", &[expression, other]);
        expression = sample.expression("OR", &[negated, both]);
    }
    let association = sample.associate(1, "part usage", expression);
    sample.configure("pump", association, "USAGE", FULL);
    let family = sample.read();
    let structure = family.structure();
    let uses = |words| {
        structure
            .variant(&family.choice(words))
            .uses(family.get("pump"))
    };
    assert_eq!([uses(""), uses("A")], [Logical::False, Logical::True]);
    assert_eq!(structure.check(), []);
}

#[test]
fn a_wide_catalogue() {
    let links = (0..5000).map(|it| format!("m{}/p{it} ", it % 100));
    let mut sample = Sample::new(&String::from_iter(links));
    let option = |category: usize, it: usize| format!("c{category}.O{}", it % 10);
    for module in 0..100 {
        sample.usage(&format!("m{module}"), FULL, &option(module / 10, module));
    }
    for part in 0..5000 {
        let (above, own) = (
            option(part % 100 / 10, part),
            option(10 + part / 1000, part / 100),
        );
        let how = [FULL, LOCAL][part / 7 % 2];
        sample.usage(&format!("p{part}"), how, &format!("AND({above} {own})"));
    }
    assert_eq!(
        labels(&sample.read().structure().check_within(5000 * 2000)),
        NOTHING
    );
}

/// Each of `holes + 1` pigeons is in a hole, and no hole has two: false, and hard to show.
fn pigeons(holes: usize) -> Sample {
    let pigeon = |it| {
        format!(
            "OR({})",
            String::from_iter((0..holes).map(|hole| format!("h{hole}.P{it} ")))
        )
    };
    let mut sample = Sample::new("");
    sample.usage(
        "loft",
        FULL,
        &format!("AND({})", String::from_iter((0..=holes).map(pigeon))),
    );
    sample
}

#[test]
fn a_question_that_exceeds_the_budget_is_not_passed() {
    assert!(
        pigeons(4)
            .read()
            .check()
            .concat()
            .starts_with("NeverApplies")
    );
    let family = pigeons(20).read();
    let problems = family.structure().check_within(100_000);
    assert!(labels(&problems).concat().starts_with("NotEvaluated"));
    assert!(
        problems[0]
            .to_string()
            .ends_with("the search exceeded its limit of steps")
    );
}
