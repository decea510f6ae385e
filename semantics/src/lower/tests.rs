//! Each schema in `tests/lowering/` stands beside the IR that it lowers to, before any optimisation.

use std::fmt::{Debug, Write};

use crate::diagnose::DiagnosticLog;
use crate::ir::{Body, Frame};
use crate::load::{Inputs, load};
use crate::resolve::resolve;
use crate::*;

/// The `Debug` text of a node, with names in place of ids.
fn show(program: &Program, frame: &Frame, node: &impl Debug) -> String {
    let mut text = format!("{node:?}");
    let mut name = |id: &dyn Debug, name: &str| text = text.replace(&format!("{id:?}"), name);
    frame
        .ids()
        .for_each(|id| name(&id, &format!("{}#{}", frame[id].name, id.index())));
    program.entities().for_each(|(id, it)| name(&id, &it.name));
    program.types().for_each(|(id, it)| name(&id, &it.name));
    program.functions().for_each(|(id, it)| name(&id, &it.name));
    program.constants().for_each(|(id, it)| name(&id, &it.name));
    for (id, it) in program.attributes() {
        name(&id, &format!("{}.{}", program[it.owner].name, it.name));
    }
    text.replace(", repetition: None", "")
        .replace(", path: []", "")
}

fn show_body(program: &Program, name: &str, body: &Body) -> String {
    let variables = body.frame.variables.iter();
    let variables: Vec<_> = variables
        .map(|it| format!("{} {:?}", it.name, it.kind))
        .collect();
    let mut text = format!("{name}({})\n", variables.join(", "));
    for statement in &body.statements {
        writeln!(text, "  {}", show(program, &body.frame, statement)).unwrap();
    }
    text
}

fn show_program(program: &Program) -> String {
    let mut text = String::new();
    let constants = program.constants.iter().map(|it| (&it.name, &it.formula));
    let derived = program.attributes.iter().filter_map(|it| match &it.kind {
        AttributeKind::Derived(derivation) => Some((&it.name, &derivation.formula)),
        _ => None,
    });
    let rules = program.entities.iter().flat_map(|it| &it.where_rules);
    for (name, formula) in constants
        .chain(derived)
        .chain(rules.map(|it| (&it.label, &it.formula)))
    {
        writeln!(
            text,
            "{name}: {}",
            show(program, &formula.frame, &formula.expr)
        )
        .unwrap();
    }
    for function in &program.functions {
        text += &show_body(program, &function.name, &function.body);
    }
    for rule in &program.rules {
        text += &show_body(program, &rule.name, &rule.body);
        for RuleClause { label, expr, .. } in &rule.clauses {
            writeln!(text, "  {label}: {}", show(program, &rule.body.frame, expr)).unwrap();
        }
    }
    text
}

#[test]
fn schemas_lower_to_the_expected_ir() {
    insta::glob!("../../tests/lowering", "*.exp", |path| {
        let inputs = Inputs {
            sources: vec![path.to_owned()],
            import_depth: 10,
            ..Inputs::default()
        };
        let report = DiagnosticLog::default();
        let loaded = load(&inputs, None, &report).unwrap();
        let mut resolver = resolve(&loaded, &report, 10);
        super::lower(&mut resolver);
        let text = show_program(&resolver.finish());
        let diagnostics = report.finish(&[], &Default::default());
        assert_eq!(diagnostics.iter().find(|it| it.is_error()), None);
        insta::with_settings!({
            snapshot_path => path.parent().unwrap(),
            snapshot_suffix => "",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), text);
        });
    });
}
