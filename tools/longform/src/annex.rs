//! One annex for the long form: the informal rules, short names and object identifier.

use std::iter::once;

use express_parser::ast::{self, Declaration};
use express_semantics::*;
use rustc_hash::FxHashSet;

use crate::assemble::schema;
use crate::names::Taken;
use crate::rewrite::Rewriter;
use crate::selection::KeptParts;
use crate::strings::Strings;

/// The declarations of the imported annexes that concern what is selected.
pub(crate) fn informal_rules<'p>(selection: &KeptParts<'p>) -> Vec<(&'p Annex, &'p Declaration)> {
    let (program, root) = (selection.program, selection.root);
    let mut found = Vec::new();
    for &id in &root.imported {
        let Some(annex) = &program[id].annex else {
            continue;
        };
        let applies = |declaration: &&Declaration| match declaration {
            Declaration::Rule(ast) => root
                .rules
                .iter()
                .map(|&it| &program[it])
                .any(|rule| rule.location.schema == id && ast.name.is(&rule.name)),
            other => (annex.references.at(other.name().span))
                .any(|target| matches!(target, Target::Item(item) if selection.has(*item))),
        };
        let declarations = annex.ast.declarations.iter().filter(applies);
        found.extend(declarations.map(|declaration| (annex, declaration)));
    }
    found
}

/// `taken` and `rule_names` have the names that the long form itself uses.
pub(crate) fn annex(
    strings: &Strings,
    name: &str,
    taken: Taken,
    mut rule_names: Taken,
) -> Option<ast::Schema> {
    let rules = informal_rules(strings.selection).into_iter();
    let declarations = rules.map(|(annex, declaration)| {
        let (references, mut declaration) = (&annex.references, declaration.clone());
        Rewriter {
            references,
            strings,
        }
        .declaration(&mut declaration);
        if let Declaration::Rule(rule) = &mut declaration {
            rule.name = rule_names.claim(rule.name.as_str());
        }
        declaration
    });
    let mut annex = schema(name, declarations.collect());

    let root = strings.selection.root;
    if root.name.eq_ignore_ascii_case(name) {
        annex.version = root.annex.as_ref().and_then(|it| it.ast.version.clone());
    }
    let items = short_names(strings, taken);
    annex
        .interfaces
        .extend((!items.is_empty()).then(|| ast::Interface {
            kind: ast::InterfaceKind::Use,
            schema: name.into(),
            items,
            span: Span::default(),
        }));
    Some(annex).filter(|annex| *annex != schema(name, Vec::new()))
}

/// The root schema's own short names come first, and so win.
fn short_names(strings: &Strings, mut taken: Taken) -> Vec<ast::InterfaceItem> {
    let KeptParts { program, root, .. } = *strings.selection;
    let schemas = once(root).chain(root.imported.iter().map(|&id| &program[id]));
    let mut seen = FxHashSet::default();
    let mut items = Vec::new();
    for (item, short) in schemas.flat_map(|schema| &schema.short_names) {
        if let Some(name) = strings.names.ident(*item)
            && !taken.contains(short)
            && seen.insert(*item)
        {
            let alias = Some(taken.claim(short));
            items.push(ast::InterfaceItem { name, alias });
        }
    }
    items
}
