//! `x.attribute` and `x\entity`.

use express_parser::ast::{self, ExprKind, Ident};

use super::{Lowerer, Typed};
use crate::diagnose::{Code, Suggest};
use crate::editing::Seen;
use crate::ir::Expr;
use crate::resolve::Classes;
use crate::*;

impl Lowerer<'_, '_> {
    pub(super) fn group(&mut self, base: &ast::Expr, entity: &Ident) -> Typed {
        match self.group_parts(base, entity) {
            Some((value, entity)) => grouped(value.expr, entity),
            None => Typed::UNKNOWN,
        }
    }

    fn group_parts(&mut self, base: &ast::Expr, name: &Ident) -> Option<(Typed, EntityId)> {
        let value = self.expr(base);
        let Some(entity) = self.cx.group_entity(self.scope, name) else {
            (self.cx).sight(self.scope, name.span, || Seen::UnknownMember(value.ty));
            return None;
        };
        if !self
            .cx
            .compatible(&value.ty, &Type::Named(Named::Entity(entity)))
        {
            let message = format!(
                "a value of `{}` can never be an instance of `{name}`",
                self.cx.describe(&value.ty)
            );
            self.complain(Code::TypeMismatch, name.span, message);
        }
        Some((value, entity))
    }

    pub(super) fn attribute(&mut self, base: &ast::Expr, name: &Ident) -> Typed {
        let cx = self.cx;
        if let ExprKind::Name(base) = &base.kind
            && let Some(item) = self.qualified_item(base, name)
        {
            return item;
        }
        let (value, group) = match &base.kind {
            ExprKind::Group { base, entity } => match self.group_parts(base, entity) {
                Some((value, entity)) => (value, Some(entity)),
                None => return Typed::UNKNOWN,
            },
            _ => (self.expr(base), None),
        };
        let own_entity = cx.entity_of(&value.ty);
        let found = group.or(own_entity);
        let found = found.and_then(|entity| cx.find_attribute(self.scope, entity, name));
        self.restrict_attribute(base, &value, name, group, found);
        // The group only turns a value that is not of its entity into `?`.
        let group = group.filter(|&group| match found.map(|id| &cx.program[id]) {
            Some(attribute) if attribute.owner == group && attribute.redeclares.is_none() => false,
            Some(_) => !own_entity.is_some_and(|entity| cx.program.is_a(entity, group)),
            None => true,
        });
        let value = match group {
            Some(entity) => grouped(value.expr, entity),
            None => value,
        };
        match found {
            Some(id) => Expr::Attribute(Box::new(value.expr), id).typed(cx.program[id].ty.clone()),
            None => self.attribute_of_some(value, name),
        }
    }

    /// An attribute that the type of `value` does not promise: the value's own entity decides.
    fn attribute_of_some(&self, value: Typed, name: &Ident) -> Typed {
        let (cx, program) = (self.cx, &self.cx.program);
        let symbol = cx.symbol(name);
        let everywhere = cx
            .attributes_by_name
            .get(&symbol)
            .map_or(&[][..], Vec::as_slice);
        let entities = cx.entities_of(&value.ty);

        let in_each = entities.and_then(|entities| {
            let found = entities
                .iter()
                .map(|&it| cx.attributes_named(it, symbol).first().copied());
            found.collect::<Option<Vec<_>>>()
        });
        let candidates: Vec<_> = match (&in_each, entities) {
            (Some(found), _) => found.clone(),
            (None, Some(entities)) => {
                let is_possible = |id: &&AttributeId| {
                    entities
                        .iter()
                        .any(|&it| cx.may_overlap(it, program[**id].owner))
                };
                everywhere.iter().filter(is_possible).copied().collect()
            }
            (None, None) => everywhere.to_vec(),
        };
        if !cx.classes(&value.ty).meets(Classes::ENTITY) || candidates.is_empty() {
            self.no_such_attribute(&value, name, everywhere.is_empty());
            let unknown = || Seen::UnknownMember(value.ty.clone());
            cx.sight(self.scope, name.span, unknown);
        }
        self.sight_candidates(name, &candidates, &value.ty);

        if cx.entity_of(&value.ty).is_some()
            && let Some(&related) = candidates.first().or(everywhere.first())
        {
            cx.refer(self.scope, name.span, Target::RelatedAttribute(related));
        }

        let mut types = candidates.iter().map(|&id| &program[id].ty);
        let first = types.next().cloned().unwrap_or(Type::Generic);
        let ty = types.fold(first, |common, ty| match common {
            Type::Generic => common,
            _ => self.unify(&common, ty),
        });
        let certain = match in_each.as_deref().unwrap_or(everywhere) {
            all @ [first, ..] => Some(program[*first].original).filter(|&original| {
                // A name given by RENAMED is not that of every value with the original.
                (in_each.is_some() || all.contains(&original))
                    && all.iter().all(|&it| program[it].original == original)
            }),
            [] => None,
        };
        let base = Box::new(value.expr);
        match certain {
            Some(id) => Expr::Attribute(base, id).typed(ty),
            None => Expr::AttributeByName(base, name.text.to_ascii_lowercase()).typed(ty),
        }
    }

    /// For an editor, the members that an extensible SELECT has in this build are all that it has.
    fn sight_candidates(&self, name: &Ident, candidates: &[AttributeId], ty: &Type) {
        let cx = self.cx;
        if !cx.loaded.is_surveyed {
            return;
        }
        let members = cx.domain_of(ty).map_or(&[][..], |it| &it.entities);
        let fits = |&id: &AttributeId| {
            let owner = cx.program[id].owner;
            cx.entities_of(ty).is_some() || members.iter().any(|&it| cx.may_overlap(it, owner))
        };
        let fitting = Vec::from_iter(candidates.iter().copied().filter(fits));
        for &id in &fitting {
            cx.sight(self.scope, name.span, || Seen::Attribute(id));
        }
        for &id in candidates.iter().take_while(|_| fitting.is_empty()) {
            cx.sight(self.scope, name.span, || Seen::PossibleAttribute(id));
        }
    }

    fn no_such_attribute(&self, value: &Typed, name: &Ident, is_unheard_of: bool) {
        let cx = self.cx;
        let entity = cx.entity_of(&value.ty);
        let follows_an_error = cx.broken_words.contains(&cx.symbol(name))
            || entity.is_some_and(|it| cx.lineages[it.index()].incomplete)
            || entity.is_none() && cx.enclosing(self.scope).any(|scope| scope.incomplete)
            || value.expr == Expr::Indeterminate;
        if follows_an_error {
            return;
        }
        if let Some(entity) = entity {
            let code = match is_unheard_of {
                true => Code::UnknownAttribute,
                false => Code::DoubtfulAttribute,
            };
            return cx
                .report
                .add(cx.no_attribute(code, self.scope, entity, name));
        }
        let similar = match cx.entities_of(&value.ty) {
            Some(entities) => {
                let names = entities.iter().flat_map(|&it| cx.attribute_names(it));
                cx.report.closest(&name.text, names)
            }
            None if is_unheard_of => {
                let names = cx.program.attributes.iter().map(|it| it.name.as_str());
                cx.report.closest(&name.text, names)
            }
            None => None,
        };
        let ty = cx.describe(&value.ty);
        let message = format!("no value of `{ty}` has an attribute `{name}`");
        let diagnostic = cx.diagnostic(Code::DoubtfulAttribute, self.scope, name.span, message);
        cx.report.add(
            diagnostic
                .with_label("this always gives `?`")
                .or_similar(name, similar),
        );
    }
}

fn grouped(value: Expr, entity: EntityId) -> Typed {
    Expr::Group(Box::new(value), entity).typed(Type::Named(Named::Entity(entity)))
}
