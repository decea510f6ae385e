//! Widths, bounds, TYPE declarations and the types of constants (clause 8, and 9.1).

use express_parser::ast::{self, ExprKind, UnderlyingType};

use super::written::{generalized, mentions};
use crate::diagnose::Code;
use crate::resolve::{Meaning, Resolver, ScopeId};
use crate::*;

impl Resolver<'_> {
    fn is_indeterminate(&self, scope: ScopeId, bound: &ast::Expr) -> bool {
        matches!(bound.unparenthesized().kind, ExprKind::Indeterminate)
            || self
                .indeterminate_bounds
                .borrow()
                .contains(&(scope, bound.span.start))
    }

    pub(in crate::resolve) fn restrict_width(
        &self,
        scope: ScopeId,
        ty: &ast::Type,
        written: &ast::Expr,
        limit: &Bound,
    ) {
        if matches!(limit, Bound::Constant(..=0)) || self.is_indeterminate(scope, written) {
            let (what, clause) = match ty.kind {
                ast::TypeKind::Real(_) => ("precision", "8.1.2"),
                ast::TypeKind::String(_) => ("width", "8.1.6"),
                _ => ("width", "8.1.7"),
            };
            let message = format!("a {what} must be a positive integer");
            self.forbid(Code::IllegalBound, clause, scope, written.span, message);
        }
    }

    pub(in crate::resolve) fn restrict_bounds(
        &self,
        scope: ScopeId,
        written: &ast::Bounds,
        kind: AggregateKind,
        bounds: &Bounds,
    ) {
        let clause = match kind {
            AggregateKind::Array => "8.2.1",
            AggregateKind::List => "8.2.2",
            AggregateKind::Bag => "8.2.3",
            AggregateKind::Set => "8.2.4",
        };
        let forbid = |at: &ast::Expr, message| {
            self.forbid(Code::IllegalBound, clause, scope, at.span, message)
        };
        if self.is_indeterminate(scope, &written.low) {
            forbid(&written.low, "a lower bound cannot be `?`");
        }
        match (kind, &bounds.high) {
            (AggregateKind::Array, _) if self.is_indeterminate(scope, &written.high) => {
                forbid(&written.high, "the upper bound of an ARRAY cannot be `?`");
            }
            (AggregateKind::Array, _) => {}
            (_, Bound::Constant(..0)) => forbid(&written.high, "a size cannot be negative"),
            _ => {}
        }
    }

    pub(super) fn restrict_type(&self, id: TypeId) {
        let (scope, ast) = self.syntax.types[id.index()];
        let name = &ast.name;
        self.restrict_reserved_labels(scope, ast.where_rules.iter().flat_map(|it| &it.label));
        let forbid =
            |clause, span, message| self.forbid(Code::IllegalType, clause, scope, span, message);
        match &ast.underlying {
            UnderlyingType::Concrete(written) => {
                self.restrict_to_instantiable(scope, written, "8.6.3", "a TYPE");
                if let TypeKind::Defined(Type::Named(Named::Entity(_))) = self.program[id].kind {
                    let message = format!("`{name}` renames an entity, which a TYPE cannot do");
                    forbid("8.6.3", written.span, message);
                }
            }
            UnderlyingType::Enumeration(it) => {
                if it.items.is_empty() && !it.extensible {
                    let message = format!("`{name}` lists no items, and is not EXTENSIBLE");
                    forbid("8.4.1", it.span, message);
                }
                if let Some(rule) = ast.where_rules.first() {
                    let message = "an ENUMERATION cannot have a WHERE rule";
                    return self.forbid(Code::IllegalRule, "8.4.1", scope, rule.span, message);
                }
            }
            UnderlyingType::Select(it) => {
                if it.members.is_empty() && !it.extensible {
                    let message = format!("`{name}` lists no members, and is not EXTENSIBLE");
                    forbid("8.4.2", it.span, message);
                }
                self.restrict_entity_select(id, it);
            }
        }
        for rule in &ast.where_rules {
            if !mentions(&rule.condition, &mut |it| matches!(it, ExprKind::SelfValue)) {
                let message = format!("this rule of `{name}` does not mention `SELF`");
                self.forbid(
                    Code::IllegalRule,
                    "9.1",
                    scope,
                    rule.condition.span,
                    message,
                );
            }
        }
    }

    fn restrict_entity_select(&self, id: TypeId, written: &ast::SelectType) {
        let (scope, ast) = self.syntax.types[id.index()];
        let base_of = |&id: &TypeId| self.program[id].kind.extension()?.based_on;
        let takes_only_entities = |&id: &TypeId| matches!(&self.program[id].kind, TypeKind::Select(it) if it.generic_entity);
        let Some(limited) = std::iter::successors(Some(id), base_of).find(takes_only_entities)
        else {
            return;
        };
        let limited = &self.program[limited].name;
        // The grammar has no place for the keyword in an extension that is not extensible.
        if written.extensible && !written.generic_entity {
            let message = format!(
                "`{}` extends `{limited}`, so it must also be declared GENERIC_ENTITY",
                ast.name
            );
            self.forbid(Code::IllegalType, "8.4.2", scope, ast.name.span, message);
        }
        // A base that says GENERIC_ENTITY, or extends one that does, answers for itself.
        let bases = std::iter::successors(base_of(&id), base_of);
        if let Some(base) = &written.based_on
            && !bases.clone().any(|it| takes_only_entities(&it))
            && let Some(member) = bases
                .into_iter()
                .find_map(|it| self.member_with_plain_values(it))
        {
            let member = self.program.name_of(member);
            let message =
                format!("`{limited}` takes only entities, but gets `{member}` from `{base}`");
            self.forbid(Code::IllegalType, "8.4.2", scope, base.span, message);
        }
        let is_bad_extension = base_of(&id).is_some_and(|it| takes_only_entities(&it));
        for name in &written.members {
            let Some(Meaning::Item(Item::Type(member))) =
                self.lookup_item(scope, self.symbol(name))
            else {
                continue;
            };
            let is_plain = |&it: &TypeId| self.is_plain_value(Named::Type(it));
            let fault = match self.domain_of(&Type::Named(Named::Type(member))) {
                Some(domain) if domain.values.iter().any(is_plain) => {
                    "allows values that are not entities"
                }
                None if is_plain(&member) && !is_bad_extension => "is not an entity",
                _ => continue,
            };
            let message = format!("`{limited}` takes only entities, and `{name}` {fault}");
            self.forbid(Code::IllegalType, "8.4.2", scope, name.span, message);
        }
    }

    /// A member that a SELECT lists, and that can hold something other than an instance.
    fn member_with_plain_values(&self, select: TypeId) -> Option<Named> {
        let TypeKind::Select(select) = &self.program[select].kind else {
            return None;
        };
        let is_plain = |&it: &TypeId| self.is_plain_value(Named::Type(it));
        let mut members = select.members.iter().copied();
        members.find(|&member| match self.domain_of(&Type::Named(member)) {
            Some(domain) => domain.values.iter().any(is_plain),
            None => self.is_plain_value(member),
        })
    }

    pub(super) fn restrict_constant(&self, scope: ScopeId, ast: &ast::Constant) {
        self.restrict_to_instantiable(scope, &ast.ty, "9.4", "a constant");
        if let ast::TypeKind::Named(name) = &ast.ty.kind
            && let Some(Meaning::Item(Item::Entity(entity))) =
                self.lookup_item(scope, self.symbol(name))
            && self.is_abstract(scope, entity)
        {
            let message = format!("`{name}` is abstract, and cannot be the type of a constant");
            self.forbid(Code::IllegalType, "8.6.1", scope, name.span, message);
        }
    }

    fn restrict_to_instantiable(&self, scope: ScopeId, ty: &ast::Type, clause: &str, user: &str) {
        if let Some((part, words)) = generalized(ty) {
            let message = format!("{user} cannot be declared with {words}");
            self.forbid(Code::IllegalType, clause, scope, part.span, message);
        }
    }
}
