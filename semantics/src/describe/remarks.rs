//! What a report can say of each rule from the schema's text alone.

use std::collections::BTreeSet;

use bumpalo::Bump;
use express_parser::{Span, ast};
use express_tables::rows::RemarkRow;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Body, Expr, Stmt};
use crate::text::is_invisible;
use crate::*;

/// A row for each rule that has a remark, or that depends on a string which names nothing.
pub fn remarks<'a>(program: &'a Program, arena: &'a Bump) -> &'a [RemarkRow<'a>] {
    let strings = UnmatchedStrings::new(program);
    let mut rows = Vec::new();
    let mut add = |at: Location, rule: [&str; 2], doc: Option<String>, unmatched: Vec<&'a str>| {
        if doc.is_some() || !unmatched.is_empty() {
            rows.push(RemarkRow {
                schema: at.schema.index() as u32,
                rule: arena.alloc_str(&rule.join(".")),
                remark: arena.alloc_str(&doc.unwrap_or_default()),
                unmatched: arena.alloc_slice_copy(&unmatched),
            });
        }
    };
    let of_entities = program
        .entities()
        .map(|(_, it)| (&it.name, &it.where_rules));
    let of_types = program.types().map(|(_, it)| (&it.name, &it.where_rules));
    for (owner, rules) in of_entities.chain(of_types) {
        for rule in rules {
            let own = strings.within(rule.location, rule.kind);
            let all = strings.with_those_reached(own, used_by(&rule.formula.expr));
            let doc = explanation(program, &rule.doc, rule.location, rule.kind);
            add(rule.location, [owner, &rule.label], doc, all);
        }
    }
    for (_, entity) in program.entities() {
        for rule in &entity.unique_rules {
            let name = [&*entity.name, &rule.label];
            let doc = explanation(program, &rule.doc, rule.location, RuleKind::Formal);
            add(rule.location, name, doc, Vec::new());
        }
    }
    for (_, attribute) in program.attributes() {
        if matches!(attribute.kind, AttributeKind::Inverse { .. }) {
            let name = [&*program[attribute.owner].name, &attribute.name];
            let doc = explanation(
                program,
                &attribute.doc,
                attribute.location,
                RuleKind::Formal,
            );
            add(attribute.location, name, doc, Vec::new());
        }
    }
    for (_, rule) in program.rules() {
        let mut in_statements = strings.within(whole(program, rule.location), rule.kind);
        let first_clause = rule.clauses.first().map(|it| it.location.span.start);
        in_statements.retain(|(span, _)| Some(span.start) < first_clause);
        for clause in &rule.clauses {
            let own = [
                &in_statements[..],
                &strings.within(clause.location, rule.kind),
            ]
            .concat();
            let used = [used_in(&rule.body), used_by(&clause.expr)].concat();
            let doc = explanation(program, &clause.doc, clause.location, rule.kind)
                .or_else(|| explanation(program, &rule.doc, rule.location, rule.kind));
            let all = strings.with_those_reached(own, used);
            add(rule.location, [&rule.name, &clause.label], doc, all);
        }
    }
    arena.alloc_slice_copy(&rows)
}

/// The first paragraph on a rule, without markup. `doc` tells cheaply whether a formal rule has any.
fn explanation(
    program: &Program,
    doc: &Option<String>,
    at: Location,
    kind: RuleKind,
) -> Option<String> {
    if doc.is_none() && kind == RuleKind::Formal {
        return None;
    }
    let paragraph = program.rule_description(at, kind).first_paragraph()?;
    Some(paragraph.replace(is_invisible, "\u{fffd}"))
}

/// Code that a rule can run besides its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Dependency {
    Function(FunctionId),
    Attribute(AttributeId),
    Constant(ConstantId),
}

fn dependency(expr: &Expr) -> Option<Dependency> {
    match expr {
        Expr::Call(id, _) => Some(Dependency::Function(*id)),
        Expr::Attribute(_, id) => Some(Dependency::Attribute(*id)),
        Expr::Constant(id) => Some(Dependency::Constant(*id)),
        _ => None,
    }
}

fn used_by(expr: &Expr) -> Vec<Dependency> {
    let mut used = Vec::new();
    expr.walk(&mut |it| used.extend(dependency(it)));
    used
}

fn used_in(body: &Body) -> Vec<Dependency> {
    let mut used = Vec::new();
    for statement in &body.statements {
        statement.walk_exprs(&mut |it| used.extend(dependency(it)));
        statement.walk(&mut |it| {
            if let Stmt::Call(id, _) = it {
                used.push(Dependency::Function(*id));
            }
        });
    }
    used
}

/// The function, rule, constant or derived attribute whose name is at this place. A nested function
/// counts as the declaration around it.
fn whole(program: &Program, name: Location) -> Location {
    let ast = &program[name.schema].ast;
    let holds_name = |span: &Span| span.to(name.span) == *span;
    let before = (ast.declarations).partition_point(|it| it.span().end <= name.span.start);
    let declaration = (ast.declarations.get(before)).filter(|it| holds_name(&it.span()));
    let span = match declaration {
        Some(ast::Declaration::Entity(it)) => it.derived.iter().map(|it| it.span).find(holds_name),
        Some(other) => Some(other.span()),
        None => ast.constants.iter().map(|it| it.span).find(holds_name),
    };
    Location {
        span: span.unwrap_or(name.span),
        ..name
    }
}

type PlacedString<'a> = (Span, &'a str);

struct UnmatchedStrings<'a> {
    program: &'a Program,
    /// The strings in each, and what it uses in turn. Empty if no schema has such a string.
    graph: FxHashMap<Dependency, (Vec<PlacedString<'a>>, Vec<Dependency>)>,
}

impl<'a> UnmatchedStrings<'a> {
    fn new(program: &'a Program) -> Self {
        let mut this = Self {
            program,
            graph: FxHashMap::default(),
        };
        let has_any = program.schemas().any(|(schema, it)| {
            let span = it.ast.span;
            !(this.within(Location { schema, span }, RuleKind::Formal)).is_empty()
        });
        if !has_any {
            return this;
        }
        let functions = (program.functions())
            .map(|(id, it)| (Dependency::Function(id), it.location, used_in(&it.body)));
        let constants = (program.constants()).map(|(id, it)| {
            (
                Dependency::Constant(id),
                it.location,
                used_by(&it.formula.expr),
            )
        });
        let attributes = program.attributes().filter_map(|(id, it)| match &it.kind {
            AttributeKind::Derived(derivation) => {
                let used = used_by(&derivation.formula.expr);
                Some((Dependency::Attribute(id), it.location, used))
            }
            _ => None,
        });
        for (node, name, used) in functions.chain(constants).chain(attributes) {
            let own = this.within(whole(program, name), RuleKind::Formal);
            this.graph.insert(node, (own, used));
        }
        this
    }

    fn within(&self, location: Location, kind: RuleKind) -> Vec<PlacedString<'a>> {
        let schema = &self.program[location.schema];
        let references = match (kind, &schema.annex) {
            (RuleKind::Informal, Some(annex)) => &annex.references,
            _ => &schema.references,
        };
        let references = references.within(location.span).iter();
        let strings = references.filter_map(|it| match &it.target {
            Target::UnmatchedString(text) => Some((it.span, text.as_str())),
            _ => None,
        });
        strings.collect()
    }

    fn with_those_reached(
        &self,
        mut strings: Vec<PlacedString<'a>>,
        mut pending: Vec<Dependency>,
    ) -> Vec<&'a str> {
        let mut seen = FxHashSet::default();
        while let Some(next) = pending.pop() {
            if let Some((own, used)) = self.graph.get(&next).filter(|_| seen.insert(next)) {
                strings.extend(own);
                pending.extend(used);
            }
        }
        Vec::from_iter(BTreeSet::from_iter(strings.iter().map(|(_, text)| *text)))
    }
}
