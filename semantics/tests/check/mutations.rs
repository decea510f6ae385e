//! Schemas with names swapped at random end in errors or in well-formed IR, never in a panic.

use std::path::Path;

use express_semantics::ir::{Body, Expr, Frame, Stmt, VariableKind};
use express_semantics::{AttributeKind, FunctionId, Program};

/// Replaces a few lower-case words, which in these files are the names, by others of the file.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let pieces = text.split_inclusive(|c| !is_word(c));
    let mut pieces: Vec<_> = pieces
        .map(|it| it.split_at(it.trim_end_matches(|c| !is_word(c)).len()))
        .collect();
    let is_name = |&at: &usize| pieces[at].0.starts_with(|c: char| c.is_ascii_lowercase());
    let names: Vec<_> = (0..pieces.len()).filter(is_name).collect();
    for _ in 0..random.usize(1..4) {
        let [to, from] = [(); 2].map(|()| names[random.usize(..names.len())]);
        pieces[to].0 = pieces[from].0;
    }
    pieces
        .into_iter()
        .flat_map(|(word, rest)| [word, rest])
        .collect()
}

fn arity(program: &Program, id: FunctionId) -> usize {
    let frame = &program[id].body.frame;
    let kinds = [VariableKind::Parameter, VariableKind::VarParameter];
    kinds.iter().map(|&kind| frame.of_kind(kind).count()).sum()
}

fn assert_well_formed(program: &Program) {
    let check = |frame: &Frame, expr: &Expr| match expr {
        Expr::Variable(id) => assert!(id.index() < frame.variables.len()),
        Expr::Call(id, arguments) => assert_eq!(arguments.len(), arity(program, *id)),
        _ => {}
    };
    let derived = program.attributes().filter_map(|(_, it)| match &it.kind {
        AttributeKind::Derived(derivation) => Some(&derivation.formula),
        _ => None,
    });
    let rules = program.entities().flat_map(|(_, it)| &it.where_rules);
    for formula in derived.chain(rules.map(|it| &it.formula)) {
        formula.expr.walk(&mut |expr| check(&formula.frame, expr));
    }
    let functions = program.functions().map(|(_, it)| &it.body);
    for Body { frame, statements } in functions.chain(program.rules().map(|(_, it)| &it.body)) {
        for statement in statements {
            statement.walk_exprs(&mut |expr| check(frame, expr));
            statement.walk(&mut |statement| {
                if let Stmt::Call(id, arguments) = statement {
                    assert_eq!(arguments.len(), arity(program, *id));
                }
            });
        }
    }
}

#[test]
fn swapped_names_give_errors_or_well_formed_programs() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let mut accepted = 0;
    for folder in ["lowering", "check/diagnostics"] {
        let paths = tests
            .join(folder)
            .read_dir()
            .unwrap()
            .map(|it| it.unwrap().path());
        for path in paths.filter(|it| it.extension().is_some_and(|it| it == "exp")) {
            let text = std::fs::read_to_string(path).unwrap();
            let mut random = fastrand::Rng::with_seed(1);
            for _ in 0..50 {
                if let Some(program) = crate::check(&mutate(&text, &mut random)).program {
                    assert_well_formed(&program);
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 20);
}
