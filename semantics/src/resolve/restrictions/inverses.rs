//! Inverse attributes (9.2.1.3).

use express_parser::ast;
use rustc_hash::FxHashSet;

use crate::diagnose::Code;
use crate::resolve::{Classes, Meaning, Resolver, ScopeId, Symbol};
use crate::*;

impl Resolver<'_> {
    pub(super) fn restrict_inverse(&self, id: AttributeId, ast: &ast::InverseAttribute) {
        let (program, name) = (&self.program, &ast.for_attribute);
        let (scope, owner) = (self.syntax.attributes[id.index()].scope, program[id].owner);
        let AttributeKind::Inverse(Inverse {
            entity: user,
            attribute: original,
            ..
        }) = program[id].kind
        else {
            return;
        };
        let in_force = program[user]
            .visible
            .iter()
            .map(|&it| &program[it])
            .find(|it| it.original == original);
        let (Some(forward), AttributeKind::Explicit) = (in_force, &program[original].kind) else {
            return;
        };
        let forbid =
            |message| self.forbid(Code::IllegalInverse, "9.2.1.3", scope, name.span, message);
        if let AttributeKind::Derived(_) = forward.kind {
            return forbid(format!(
                "`{name}` is derived in `{}`, so it cannot have an inverse",
                program[user].name
            ));
        }
        if ast.for_entity.is_none()
            && self.attributes_named(user, self.symbol(name)).len() == 1
            && let Some(subtype) = self.subtype_with_two(scope, user, self.symbol(name))
        {
            let subtype = &program[subtype].name;
            return forbid(format!(
                "`{subtype}` has two attributes named `{name}`, so write the entity's name \
                 before this one"
            ));
        }
        // Only where the name is ambiguous does the standard say which entity comes before it.
        if let Some(group) = &ast.for_entity
            && self.only_inherits(scope, group, original)
            && (self.attributes_named(user, self.symbol(name)).len() > 1
                || self
                    .subtype_with_two(scope, user, self.symbol(name))
                    .is_some())
        {
            let declarer = &program[program[original].owner].name;
            return forbid(format!(
                "`{group}` does not declare `{name}`, but inherits it from `{declarer}`"
            ));
        }
        if let Some(earlier) = program[id].redeclares
            && let AttributeKind::Inverse(inverse) = &program[earlier].kind
            && inverse.attribute != original
        {
            let before = &program[inverse.attribute].name;
            let message =
                format!("the inverse that this redeclares is for `{before}`, not `{name}`");
            self.forbid(
                Code::IllegalRedeclaration,
                "9.2.3.4",
                scope,
                name.span,
                message,
            );
        }
        let mut ty = &forward.ty;
        while let Some(element) = program.underlying(ty).element() {
            ty = element;
        }
        if let Some(entities) = self.entities_of(ty)
            && !self.classes(ty).meets(Classes::AGGREGATE)
            // If they share no instance at all, that has been reported.
 && entities.iter().any(|&it| self.may_overlap(owner, it))
            && !entities.iter().any(|&it| self.may_be_a(owner, it))
        {
            let (ty, owner) = (self.describe(ty), &program[owner].name);
            forbid(format!(
                "`{name}` refers to `{ty}`, and not to `{owner}` or a supertype of it"
            ));
        }
    }

    fn only_inherits(&self, scope: ScopeId, entity: &ast::Ident, original: AttributeId) -> bool {
        let Some(Meaning::Item(Item::Entity(entity))) =
            self.lookup_item(scope, self.symbol(entity))
        else {
            return false;
        };
        let mut own = self.program[entity].attributes.iter();
        !own.any(|&it| self.program[it].original == original)
    }

    /// A subtype in this schema, at any depth, that inherits a second attribute of this name.
    fn subtype_with_two(&self, scope: ScopeId, entity: EntityId, name: Symbol) -> Option<EntityId> {
        let (mut pending, mut seen) = (self.program[entity].subtypes.clone(), FxHashSet::default());
        while let Some(next) = pending.pop() {
            if !self.program[self.schema_of(scope)].knows(Named::Entity(next)) {
                continue;
            }
            let below = &self.program[next];
            if below.supertypes.len() > 1 && self.attributes_named(next, name).len() > 1 {
                return Some(next);
            }
            pending.extend(below.subtypes.iter().filter(|&&it| seen.insert(it)));
        }
        None
    }
}
