//! What a bare name means.

use express_parser::ast::Ident;

use super::{Lowerer, Typed};
use crate::diagnose::{Code, Suggest};
use crate::editing::Seen;
use crate::ir::{AggregateKind, Expr};
use crate::resolve::{Classes, Meaning, Symbol, aggregate_of};
use crate::*;

impl<'r> Lowerer<'r, '_> {
    pub(super) fn name(&mut self, name: &Ident, expected: Option<&Type>) -> Typed {
        let cx = self.cx;
        let symbol = cx.symbol(name);
        let expected_item = expected.and_then(|ty| Some((ty, self.item_of(ty, symbol)?)));
        match (self.value_named(name, symbol), expected_item) {
            (Some(value), None) => return value,
            (Some(value), Some((ty, _))) if cx.compatible(&value.ty, ty) => return value,
            (value, Some((_, enumeration))) => {
                self.restrict_bare_item(name, enumeration, value.as_ref());
                return self.item(enumeration, name);
            }
            (None, None) => {}
        }
        match (cx.lookup(self.scope, symbol), self.visible_item(symbol)) {
            (Some(Meaning::Item(Item::Entity(id))), _) if self.is_in_for_list(id) => {
                self.population(id, name)
            }
            (Some(Meaning::Item(Item::Function(id))), enumeration)
                if enumeration.is_none() || cx.syntax.functions[id.index()].arity == 0 =>
            {
                self.call(name, &[])
            }
            (_, Some(enumeration)) => {
                self.restrict_bare_item(name, enumeration, None);
                self.item(enumeration, name)
            }
            (Some(Meaning::Item(Item::Entity(id))), _) if self.rule().is_some() => {
                let message = format!("`{name}` is not in the FOR list of this rule");
                self.complain(Code::UnlistedPopulation, name.span, message);
                self.population(id, name)
            }
            (Some(Meaning::Item(item)), _) => {
                cx.wrong_kind(self.scope, name, item, "a value");
                Typed::UNKNOWN
            }
            (Some(_), _) => Typed::UNKNOWN,
            (None, _) => {
                // An entity in the FOR list that is forgiven for not being imported.
                let listed = self
                    .rule()
                    .map_or(&[][..], |rule| &cx.program[rule].entities);
                if let Some(&id) = listed.iter().find(|&&id| name.is(&cx.program[id].name)) {
                    return self.population(id, name);
                }
                match cx.dropped_by_a_module(self.scope, name) {
                    Some(item @ Item::Constant(id)) => {
                        cx.forgive(self.scope, name, item);
                        Expr::Constant(id).typed(cx.program[id].ty.clone())
                    }
                    Some(Item::Function(id)) if cx.syntax.functions[id.index()].arity == 0 => {
                        self.call(name, &[])
                    }
                    _ => {
                        self.unknown_value(name, expected);
                        Typed::UNKNOWN
                    }
                }
            }
        }
    }

    fn item(&self, enumeration: TypeId, name: &Ident) -> Typed {
        self.cx
            .refer(self.scope, name.span, Target::EnumerationItem(enumeration));
        let ty = Type::Named(Named::Type(enumeration));
        Expr::Item(enumeration, name.text.to_ascii_uppercase()).typed(ty)
    }

    fn population(&self, entity: EntityId, name: &Ident) -> Typed {
        self.cx
            .refer(self.scope, name.span, Target::Item(Item::Entity(entity)));
        let element = Type::Named(Named::Entity(entity));
        Expr::Population(entity).typed(aggregate_of(Some(AggregateKind::Set), element))
    }

    /// The variable, attribute or constant of this name.
    fn value_named(&mut self, name: &Ident, symbol: Symbol) -> Option<Typed> {
        let cx = self.cx;
        if let Some((_, value, declared)) = self.bindings.iter().rfind(|it| it.0 == symbol) {
            cx.sight(self.scope, name.span, || Seen::Variable(*declared));
            return Some(value.clone());
        }
        if let Some(Named::Entity(entity)) = self.this
            && let Some(id) = cx.find_attribute(self.scope, entity, name)
        {
            return Some(
                Expr::Attribute(Box::new(Expr::This), id).typed(cx.program[id].ty.clone()),
            );
        }
        match cx.lookup(self.scope, symbol)? {
            Meaning::Variable(scope, position) => {
                self.restrict_hidden_value(name, symbol, "a variable");
                let declared = cx.scopes[scope.0].variables[position].name.span;
                cx.sight(self.scope, name.span, || Seen::Variable(declared));
                Some(self.variable(scope, position, name.span))
            }
            Meaning::Item(item @ Item::Constant(id)) => {
                self.restrict_hidden_value(name, symbol, "a constant");
                cx.refer(self.scope, name.span, Target::Item(item));
                Some(Expr::Constant(id).typed(cx.program[id].ty.clone()))
            }
            _ => None,
        }
    }

    /// The global rule that this is, or is nested in.
    pub(super) fn rule(&self) -> Option<RuleId> {
        self.algorithm.as_ref()?.rule
    }

    fn is_in_for_list(&self, entity: EntityId) -> bool {
        self.rule()
            .is_some_and(|rule| self.cx.program[rule].entities.contains(&entity))
    }

    pub(super) fn enumerations_with(&self, symbol: Symbol) -> &'r [TypeId] {
        self.cx
            .enumerations_by_item
            .get(&symbol)
            .map_or(&[], Vec::as_slice)
    }

    /// The enumeration that declares an item of this name which a value of `ty` can be.
    fn item_of(&self, ty: &Type, symbol: Symbol) -> Option<TypeId> {
        let cx = self.cx;
        let candidates = self.enumerations_with(symbol);
        let within = |ty: &Type| {
            let wanted = cx.enumeration_of(ty)?;
            let mut family = candidates.iter().copied();
            family.find(|&it| cx.first_base(it) == cx.first_base(wanted))
        };
        candidates.first()?;
        within(ty).or_else(|| {
            let mut members = cx.domain_of(ty)?.values.iter();
            members.find_map(|&member| within(&Type::Named(Named::Type(member))))
        })
    }

    fn visible_item(&self, symbol: Symbol) -> Option<TypeId> {
        let schema = &self.cx.program[self.cx.schema_of(self.scope)];
        let candidates = self.enumerations_with(symbol).iter().copied();
        let known = candidates.filter(|&it| schema.knows(Named::Type(it)));
        known.min_by_key(|&it| self.is_local_elsewhere(it))
    }

    /// `base.name`, if `base` names an enumeration and no entity value.
    pub(super) fn qualified_item(&mut self, base: &Ident, name: &Ident) -> Option<Typed> {
        let cx = self.cx;
        let symbol = cx.symbol(base);
        let Meaning::Item(Item::Type(id)) = cx.lookup_item(self.scope, symbol)? else {
            return None;
        };
        let ty = Type::Named(Named::Type(id));
        cx.enumeration_of(&ty)?;
        let found = self.item_of(&ty, cx.symbol(name));
        if let Some(value) = self.value_named(base, symbol)
            && cx.classes(&value.ty).meets(Classes::ENTITY)
            && (found.is_none() || cx.attributes_by_name.contains_key(&cx.symbol(name)))
        {
            return None;
        }
        cx.refer(self.scope, base.span, Target::Item(Item::Type(id)));
        cx.restrict_hidden_by_type_label(self.scope, base, symbol, "a type");
        if found.is_none() {
            cx.sight(self.scope, name.span, || Seen::UnknownMember(ty.clone()));
        }
        if found.is_none() && !cx.broken_words.contains(&cx.symbol(name)) {
            let message = format!("`{base}` has no item `{name}`");
            let diagnostic = cx.diagnostic(Code::UnknownName, self.scope, name.span, message);
            let similar = cx.report.closest(&name.text, self.item_names(&ty));
            let diagnostic = cx.with_declaration(diagnostic, Item::Type(id));
            cx.report.add(diagnostic.or_similar(name, similar));
        }
        if found.is_some() {
            self.restrict_prefixed_item(&ty, name);
        }
        Some(found.map_or(Typed::UNKNOWN, |enumeration| self.item(enumeration, name)))
    }

    fn item_names(&self, ty: &Type) -> Vec<&'r str> {
        let program = &self.cx.program;
        let family = self.cx.enumeration_of(ty).map(|id| program.family(id));
        let items = family
            .into_iter()
            .flatten()
            .flat_map(|id| match &program[id].kind {
                TypeKind::Enumeration(enumeration) => &enumeration.items[..],
                _ => &[],
            });
        items.map(|item| item.name.as_str()).collect()
    }

    /// Tells an editor what could be written in place of `name`.
    pub(super) fn sight_surroundings(&self, name: &Ident) {
        let cx = self.cx;
        cx.sight(self.scope, name.span, || {
            let declared = cx.enclosing(self.scope).flat_map(|it| &it.variables);
            let bound = self.bindings.iter().rev().map(|it| it.2);
            Seen::UnknownValue {
                this: self.this,
                variables: bound.chain(declared.map(|it| it.name.span)).collect(),
            }
        });
    }

    fn unknown_value(&self, name: &Ident, expected: Option<&Type>) {
        let cx = self.cx;
        self.sight_surroundings(name);
        if cx.broken_words.contains(&cx.symbol(name)) {
            return;
        }
        let mut nearby = expected.map_or(Vec::new(), |ty| self.item_names(ty));
        if let Some(Named::Entity(entity)) = self.this {
            if cx.lineages[entity.index()].incomplete {
                return;
            }
            nearby.extend(cx.attribute_names(entity));
        }
        nearby.extend(self.frame.variables.iter().map(|it| it.name.as_str()));
        let declared = cx.names_in(self.scope, |meaning| match meaning {
            Meaning::Item(Item::Entity(id)) => self.is_in_for_list(id),
            Meaning::Item(Item::Type(id)) => {
                cx.enumeration_of(&Type::Named(Named::Type(id))).is_some()
            }
            _ => true,
        });
        // A variable whose QUERY or REPEAT has ended is no use as a suggestion.
        let candidates = nearby.into_iter().chain(declared).filter(|it| !name.is(it));
        cx.unknown_name(self.scope, name, "a value", candidates);
    }
}
