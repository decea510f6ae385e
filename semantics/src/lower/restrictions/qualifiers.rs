//! Attribute and group references (12.7).

use express_parser::ast::{self, ExprKind, Ident};
use rustc_hash::FxHashSet;

use crate::diagnose::Code;
use crate::lower::{Lowerer, Typed};
use crate::*;

impl Lowerer<'_, '_> {
    /// For an expression that stands where a group reference cannot.
    pub(super) fn restrict_bare_group(&self, ast: &ast::Expr) {
        if let ExprKind::Group { entity, .. } = &ast.unparenthesized().kind {
            let message = format!(
                "`\\{entity}` needs an attribute after it, unless it is an operand of `=`, `<>` or `||`"
            );
            self.forbid(Code::IllegalQualifier, "12.7.4", ast.span, message);
        }
    }

    /// `base.name`, where `value` is the base without its `group`.
    pub(in crate::lower) fn restrict_attribute(
        &self,
        base: &ast::Expr,
        value: &Typed,
        name: &Ident,
        group: Option<EntityId>,
        found: Option<AttributeId>,
    ) {
        let (cx, program) = (self.cx, &self.cx.program);

        let message = match (group, found) {
            (None, Some(_)) => return,
            (Some(group), Some(id)) if program[id].owner == group => return,
            (Some(group), Some(id)) => {
                let (group, owner) = (&program[group].name, &program[program[id].owner].name);
                format!("`{group}` does not declare `{name}`, but inherits it from `{owner}`")
            }
            (Some(group), None) if self.owners_near(group, name).next().is_some() => {
                format!("`{}` does not declare `{name}`", program[group].name)
            }
            (None, None) => match self
                .type_as_declared(&value.expr)
                .and_then(|it| cx.entity_of(it))
            {
                Some(entity)
                    if self.only_siblings_have(entity, name)
                        && !self.may_assign_to_sibling(entity, name) =>
                {
                    format!(
                        "no supertype or subtype of `{}` has `{name}`",
                        program[entity].name
                    )
                }
                _ => return,
            },
            _ => return,
        };
        let mut diagnostic = cx.breach(
            Code::IllegalQualifier,
            "12.7.3",
            self.scope,
            name.span,
            message,
        );
        if let (ExprKind::Group { entity, .. }, Some(id)) = (&base.kind, found) {
            diagnostic = diagnostic.with_suggestion(
                "use the entity that declares it",
                entity.span,
                &program[program[id].owner].name,
            );
        }
        cx.report.add(diagnostic);
    }

    /// The entities that declare this name and can share an instance with `entity`. If there are
    /// none, the reference is a `doubtful-attribute`.
    fn owners_near(&self, entity: EntityId, name: &Ident) -> impl Iterator<Item = EntityId> {
        let cx = self.cx;
        let is_certain =
            !cx.lineages[entity.index()].incomplete && !cx.broken_words.contains(&cx.symbol(name));
        let declared = cx
            .attributes_by_name
            .get(&cx.symbol(name))
            .filter(|_| is_certain);
        let owners = declared
            .into_iter()
            .flatten()
            .map(|&id| cx.program[id].owner);
        owners.filter(move |&it| cx.may_overlap(entity, it))
    }

    fn only_siblings_have(&self, entity: EntityId, name: &Ident) -> bool {
        let cx = self.cx;
        if self
            .owners_near(entity, name)
            .any(|it| cx.may_be_a(it, entity))
        {
            return false;
        }
        // A subtype may inherit it from another supertype.
        let (mut pending, mut seen) = (vec![entity], FxHashSet::default());
        while let Some(next) = pending.pop() {
            let below = &cx.program[next];
            if below.supertypes.len() > 1 && !cx.attributes_named(next, cx.symbol(name)).is_empty()
            {
                return false;
            }
            pending.extend(below.subtypes.iter().filter(|&&it| seen.insert(it)));
        }
        self.owners_near(entity, name).next().is_some()
    }

    /// The target of an assignment may name the attribute of a sibling (13.3.2).
    fn may_assign_to_sibling(&self, entity: EntityId, name: &Ident) -> bool {
        let ty = |id| Type::Named(Named::Entity(id));
        self.cx.is_in_target(self.scope, name)
            && self
                .owners_near(entity, name)
                .any(|it| self.exclusion(&ty(entity), &ty(it)).is_none())
    }
}
