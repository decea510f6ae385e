//! Entity constructors, and the instances that `||` makes of them (9.2.6, 12.10 and 13.3.2).

use express_parser::ast::{self, ExprKind};
use rustc_hash::FxHashSet;

use crate::diagnose::Code;
use crate::ir::{Expr, Operator};
use crate::lower::{Lowerer, Typed};
use crate::*;

/// The operands of a chain of `||`, from the last.
fn parts(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending = vec![expr];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                Expr::Operator(Operator::Join, operands) => pending.extend(operands.iter()),
                part => return Some(part),
            }
        }
    })
}

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn restrict_constructor_argument(
        &self,
        attribute: &Attribute,
        ast: &ast::Expr,
    ) {
        let cx = self.cx;
        if !matches!(ast.unparenthesized().kind, ExprKind::Indeterminate) || attribute.optional {
            return;
        }
        // The value is ignored where a subtype derives the attribute.
        let namesakes = cx.attributes_by_name.get(&cx.symbols.of(&attribute.name));
        let derives = |it: &Attribute| {
            it.original == attribute.original && matches!(it.kind, AttributeKind::Derived(_))
        };
        if !namesakes
            .into_iter()
            .flatten()
            .any(|&it| derives(&cx.program[it]))
        {
            let message = format!(
                "`{}` is not OPTIONAL, and cannot be given `?`",
                attribute.name
            );
            self.forbid(Code::IllegalInstance, "9.2.6", ast.span, message);
        }
    }

    /// The partial entities that an operand of `||` is sure to have.
    fn partials(&self, expr: &Expr) -> Vec<EntityId> {
        let mut found = Vec::new();
        for part in parts(expr) {
            if let Expr::Construct(id, _) | Expr::Group(_, id) | Expr::Part(_, id) = part {
                found.push(*id);
            } else if let Some(id) = self
                .type_as_declared(part)
                .and_then(|it| self.cx.entity_of(it))
            {
                found.extend(self.cx.program[id].ancestors.iter().chain([&id]));
            }
        }
        found
    }

    pub(super) fn restrict_join(&self, right: &ast::Expr, operands: [&Typed; 2]) {
        let [ours, theirs] = operands.map(|it| self.partials(&it.expr));
        let name = |&id: &EntityId| &self.cx.program[id].name;
        let message = if let Some(twice) = theirs.iter().find(|it| ours.contains(it)) {
            format!("the instance already has a part `{}`", name(twice))
        } else if let (Some(a), Some(b)) = (ours.first(), theirs.first())
            && !self.are_connected(*a, *b)
        {
            format!(
                "`{}` and `{}` are unrelated, and no instance has both",
                name(a),
                name(b)
            )
        } else {
            return;
        };
        self.forbid(Code::IllegalInstance, "12.10", right.span, message);
    }

    /// Whether any chain of subtypes and supertypes leads from one entity to the other.
    fn are_connected(&self, from: EntityId, to: EntityId) -> bool {
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        while let Some(next) = pending.pop() {
            if self.cx.may_overlap(next, to) {
                return true;
            }
            let entity = &self.cx.program[next];
            let neighbours = entity.supertypes.iter().chain(&entity.subtypes);
            pending.extend(neighbours.filter(|&&it| seen.insert(it)));
        }
        false
    }

    /// Says so, if a ONEOF keeps every instance of one entity from being of the other.
    pub(super) fn exclusion(&self, a: &Type, b: &Type) -> Option<String> {
        let (cx, program) = (self.cx, &self.cx.program);
        let (a, b) = (cx.entity_of(a)?, cx.entity_of(b)?);
        if program.is_a(a, b) || program.is_a(b, a) {
            return None;
        }
        let common = program[a]
            .ancestors
            .iter()
            .filter(|&&it| program.is_a(b, it));
        let constraints = common.flat_map(|&it| cx.constraints_on(self.scope, it));
        let mut expressions = constraints.flat_map(|it| &it.expression);
        expressions.any(|it| separates(program, it, a, b)).then(|| {
            format!(
                "a ONEOF does not allow an instance to be both `{}` and `{}`",
                program[a].name, program[b].name
            )
        })
    }

    /// A value that is made of constructors alone must be a whole instance of its destination,
    /// unless it replaces one part of an instance.
    pub(super) fn restrict_instance(&self, span: Span, value: &Expr, to: &Type) {
        let constructed = parts(value).map(|it| match it {
            Expr::Construct(id, _) if !self.cx.lineages[id.index()].incomplete => Some(*id),
            _ => None,
        });
        let Some(mut entities) = constructed.collect::<Option<Vec<_>>>() else {
            return;
        };
        entities.sort_unstable();
        let fault = match self.assigned_part.filter(|_| self.assigned == Some(span)) {
            Some(part) if entities.contains(&part) => None,
            Some(part) => Some(format!("lacks the part `{}`", self.cx.program[part].name)),
            None => self.instance_fault(&entities, to),
        };
        if let Some(fault) = fault {
            self.forbid(
                Code::IllegalInstance,
                "13.3.2",
                span,
                format!("this instance {fault}"),
            );
        }
    }

    fn instance_fault(&self, entities: &[EntityId], to: &Type) -> Option<String> {
        let (cx, program) = (self.cx, &self.cx.program);
        let has = |id: &EntityId| entities.binary_search(id).is_ok();
        let supertypes = entities.iter().flat_map(|&it| &program[it].supertypes);
        if let Some(missing) = supertypes
            .copied()
            .chain(cx.entity_of(to))
            .find(|it| !has(it))
        {
            return Some(format!("lacks the part `{}`", program[missing].name));
        }
        entities.iter().find_map(|&id| {
            let name = &program[id].name;
            if cx.is_abstract(self.scope, id) && !program[id].subtypes.iter().any(has) {
                return Some(format!("has no subtype of `{name}`, which is abstract"));
            }
            let is_broken = |it: &Constraint| {
                !it.total_over.is_empty() && !it.total_over.iter().any(has)
                    || it
                        .expression
                        .as_ref()
                        .is_some_and(|it| is_among(it, &has).is_none())
            };
            let mut constraints = cx.constraints_on(self.scope, id);
            constraints
                .any(is_broken)
                .then(|| format!("violates a constraint on the subtypes of `{name}`"))
        })
    }
}

fn separates(program: &Program, expr: &SupertypeExpr, a: EntityId, b: EntityId) -> bool {
    let (SupertypeExpr::OneOf(operands)
    | SupertypeExpr::And(operands)
    | SupertypeExpr::AndOr(operands)) = expr
    else {
        return false;
    };
    let lists_only = |a, b| {
        operands.iter().any(|it| matches!(*it, SupertypeExpr::Entity(it) if program.is_a(a, it) && !program.is_a(b, it)))
    };
    matches!(expr, SupertypeExpr::OneOf(_)) && lists_only(a, b) && lists_only(b, a)
        || operands
            .iter()
            .any(|it| guarded(|| separates(program, it, a, b)))
}

/// Whether an instance is in the population of a supertype expression, or `None` if it breaks it.
fn is_among(expr: &SupertypeExpr, has: &impl Fn(&EntityId) -> bool) -> Option<bool> {
    let count = |operands: &[SupertypeExpr]| -> Option<usize> {
        operands
            .iter()
            .map(|it| guarded(|| is_among(it, has)).map(usize::from))
            .sum()
    };
    let (count, is_allowed) = match expr {
        SupertypeExpr::Entity(id) => return Some(has(id)),
        SupertypeExpr::OneOf(operands) => count(operands).map(|it| (it, it <= 1))?,
        SupertypeExpr::And(operands) => {
            count(operands).map(|it| (it, it == 0 || it == operands.len()))?
        }
        SupertypeExpr::AndOr(operands) => (count(operands)?, true),
    };
    is_allowed.then_some(count > 0)
}
