//! Attributes: redeclarations, the Part 21 layout, INVERSE and UNIQUE.

use express_parser::{Diagnostic, ast, ast::Ident};
use rustc_hash::FxHashMap;

use super::{EntityClause, Resolver, ScopeId, Symbol};
use crate::diagnose::{Code, Suggest};
use crate::editing::Seen;
use crate::*;

impl Resolver<'_> {
    /// `entities` has each entity after its supertypes.
    pub(super) fn resolve_attributes(&mut self, entities: &[EntityId]) {
        for (index, syntax) in self.syntax.attributes.iter().enumerate() {
            self.program.attributes[index].ty = self.outline(syntax.scope, syntax.ty);
        }
        for &entity in entities {
            self.link_redeclarations(entity);
            self.lay_out(entity);
        }
        for index in 0..self.program.attributes.len() {
            let id = AttributeId::new(index);
            if let EntityClause::Inverse(ast) = self.syntax.attributes[index].clause
                && let Some(inverse) = self.inverse(id, ast)
            {
                self.program.attributes[index].kind = AttributeKind::Inverse(inverse);
            }
        }
        for &entity in entities {
            self.program.entities[entity.index()].unique_rules = self.unique_rules(entity);
        }
    }

    /// The attributes in force in `entity` that have this name, or else had it before RENAMED.
    /// One that the entity declares itself hides those that it inherits.
    pub fn attributes_named(&self, entity: EntityId, name: Symbol) -> Vec<AttributeId> {
        let is_named = |id: AttributeId| self.syntax.attributes[id.index()].symbol == name;
        let visible = &self.program[entity].visible;
        let mut found: Vec<_> = visible.iter().copied().filter(|&id| is_named(id)).collect();
        if found.is_empty() {
            found.extend(
                visible
                    .iter()
                    .filter(|&&id| self.program.redeclared(id).any(is_named)),
            );
        }
        if found.len() > 1 {
            let owners: Vec<_> = found.iter().map(|&id| self.program[id].owner).collect();
            found.retain(|&id| {
                let above = self.program[id].owner;
                let hides = |&it: &EntityId| it != above && self.program.is_a(it, above);
                !owners.iter().any(hides)
            });
        }
        found
    }

    /// The attribute of `entity` that `name` means. Where two have the name, it warns.
    pub fn find_attribute(
        &self,
        scope: ScopeId,
        entity: EntityId,
        name: &Ident,
    ) -> Option<AttributeId> {
        let found = self.attributes_named(entity, self.symbol(name));
        if let [first, second, ..] = found[..] {
            let owner = &self.program[self.program[first].owner].name;
            let entity = &self.program[entity].name;
            let message = format!("`{entity}` inherits more than one attribute named `{name}`");
            let diagnostic = self
                .diagnostic(Code::AmbiguousAttribute, scope, name.span, message)
                .with_label(format!("this is read as `\\{owner}.{name}`"));
            let diagnostic = self.with_attribute(diagnostic, first);
            self.report.add(self.with_attribute(diagnostic, second));
        }
        let found = *found.first()?;
        self.sight(scope, name.span, || Seen::Attribute(found));
        Some(found)
    }

    fn expect_attribute(
        &self,
        code: Code,
        scope: ScopeId,
        entity: EntityId,
        name: &Ident,
    ) -> Option<AttributeId> {
        let found = self.find_attribute(scope, entity, name);
        if found.is_none() && !self.lineages[entity.index()].incomplete {
            self.report
                .add(self.no_attribute(code, scope, entity, name));
        }
        found
    }

    pub fn attribute_names(&self, entity: EntityId) -> impl Iterator<Item = &str> {
        let visible = self.program[entity].visible.iter();
        visible.map(|&id| self.program[id].name.as_str())
    }

    pub fn no_attribute(
        &self,
        code: Code,
        scope: ScopeId,
        entity: EntityId,
        name: &Ident,
    ) -> Diagnostic {
        let message = format!("`{}` has no attribute `{name}`", self.program[entity].name);
        let similar = self
            .report
            .closest(&name.text, self.attribute_names(entity));
        let diagnostic = self.diagnostic(code, scope, name.span, message);
        self.with_declaration(diagnostic, Item::Entity(entity))
            .or_similar(name, similar)
    }

    /// The attribute that `SELF\supertype.name` means in `entity`.
    fn qualified(
        &self,
        code: Code,
        entity: EntityId,
        supertype: &Ident,
        name: &Ident,
    ) -> Option<AttributeId> {
        let scope = self.syntax.entities[entity.index()].0;
        let group = self.expect_entity(scope, supertype)?;
        let is_itself = group == entity && code == Code::BadRedeclaration;
        if self.program.is_a(entity, group) && !is_itself {
            let found = self.expect_attribute(code, scope, group, name)?;
            self.restrict_qualified_name(scope, group, supertype, found);
            return Some(found);
        }
        if !self.lineages[entity.index()].incomplete {
            let entity = &self.program[entity].name;
            let message = format!("`{supertype}` is not a supertype of `{entity}`");
            self.complain(code, scope, supertype.span, message);
        }
        None
    }

    fn link_redeclarations(&mut self, entity: EntityId) {
        let scope = self.syntax.entities[entity.index()].0;
        let (mut names, mut originals) = (FxHashMap::default(), FxHashMap::default());
        for id in self.program[entity].attributes.clone() {
            let syntax = self.syntax.attributes[id.index()];
            let name = syntax.name;
            if let Some(supertype) = &name.supertype
                && let Some(old) =
                    self.qualified(Code::BadRedeclaration, entity, supertype, &name.name)
            {
                let original = self.program[old].original;
                let attribute = &mut self.program.attributes[id.index()];
                (attribute.redeclares, attribute.original) = (Some(old), original);
                if let Some(first) = originals.insert(original, name.name.span) {
                    self.repeated(Code::DuplicateName, scope, &name.name, first);
                    continue;
                }
            }
            // Two inherited attributes of one name may both be redeclared.
            let is_new = name.supertype.is_none() || name.renamed.is_some();
            let local = name.local_name();
            match names.insert(syntax.symbol, (local.span, is_new)) {
                Some((first, was_new)) if is_new || was_new => {
                    self.repeated(Code::DuplicateName, scope, local, first);
                }
                _ if name.supertype.is_none() => self.check_shadowing(id, local),
                _ => {}
            }
        }
    }

    fn check_shadowing(&self, id: AttributeId, name: &Ident) {
        let syntax = &self.syntax.attributes[id.index()];
        let supertypes = &self.program[self.program[id].owner].supertypes;
        let mut inherited = supertypes.iter().flat_map(|&it| &self.program[it].visible);
        let same_name =
            |it: &&AttributeId| self.syntax.attributes[it.index()].symbol == syntax.symbol;
        let Some(&old) = inherited.find(same_name) else {
            return;
        };
        let message =
            format!("`{name}` is inherited, and this declares a second attribute of that name");
        let redeclaration = format!(
            "SELF\\{}.{name}",
            self.program[self.program[old].owner].name
        );
        let diagnostic = self
            .diagnostic(Code::ShadowedAttribute, syntax.scope, name.span, message)
            .with_suggestion(
                "to specialize the inherited attribute, redeclare it",
                name.span,
                redeclaration,
            );
        self.report.add(self.with_attribute(diagnostic, old));
    }

    fn lay_out(&mut self, id: EntityId) {
        let program = &self.program;
        let entity = &program[id];
        let inherited = entity
            .supertypes
            .iter()
            .flat_map(|&it| &program[it].visible);
        let mut visible: Vec<AttributeId> = Vec::new();
        let mut positions = FxHashMap::default();
        for &attribute in inherited.chain(&entity.attributes) {
            let position = positions.entry(program[attribute].original);
            let position = *position.or_insert(visible.len());
            match visible.get_mut(position) {
                None => visible.push(attribute),
                Some(old) if self.overrides(attribute, *old) => *old = attribute,
                Some(_) => {}
            }
        }
        let slots = visible.iter().map(|&in_force| Slot {
            original: program[in_force].original,
            in_force,
        });
        let layout = slots
            .filter(|slot| matches!(program[slot.original].kind, AttributeKind::Explicit))
            .collect();
        let entity = &mut self.program.entities[id.index()];
        (entity.layout, entity.visible) = (layout, visible);
    }

    /// Which of two declarations of one attribute is in force, where `new` is met after `old`.
    fn overrides(&self, new: AttributeId, old: AttributeId) -> bool {
        let (new, old) = (&self.program[new], &self.program[old]);
        let is_derived = |it: &Attribute| matches!(it.kind, AttributeKind::Derived(_));
        match (is_derived(new), is_derived(old)) {
            (true, false) => true,
            (false, true) => false,
            _ => !self.program.is_a(old.owner, new.owner),
        }
    }

    fn inverse(&self, id: AttributeId, ast: &ast::InverseAttribute) -> Option<Inverse> {
        let scope = self.syntax.attributes[id.index()].scope;
        let Attribute { ty, owner, .. } = &self.program[id];
        let entity = match ty.named()? {
            Named::Entity(entity) => entity,
            Named::Type(other) => {
                let message = format!("`{}` is not an entity", self.program[other].name);
                self.complain(Code::BadInverse, scope, ast.ty.span, message);
                return None;
            }
        };
        let name = &ast.for_attribute;
        let forward = match &ast.for_entity {
            Some(group) => {
                let holder = self.expect_entity(scope, group)?;
                if !self.may_be_a(entity, holder) {
                    let entity = &self.program[entity].name;
                    let message = format!("`{group}` is not `{entity}` or a supertype of it");
                    self.complain(Code::BadInverse, scope, group.span, message);
                }
                self.expect_attribute(Code::BadInverse, scope, holder, name)?
            }
            None => self.expect_attribute(Code::BadInverse, scope, entity, name)?,
        };
        let attribute = self.program[forward].original;
        let fault = if matches!(self.program[attribute].kind, AttributeKind::Explicit) {
            self.referral_fault(&self.program[forward].ty, *owner)
                .map(|code| {
                    (
                        code,
                        format!("`{name}` cannot refer to `{}`", self.program[*owner].name),
                    )
                })
        } else {
            Some((
                Code::BadInverse,
                format!("`{name}` is not an explicit attribute"),
            ))
        };
        if let Some((code, message)) = fault {
            let diagnostic = self.diagnostic(code, scope, name.span, message);
            self.report.add(self.with_attribute(diagnostic, forward));
        }
        Some(Inverse {
            entity,
            attribute,
            aggregate: ty.kind_and_bounds(),
        })
    }

    /// How grave it is, if an attribute of type `ty` cannot refer to an instance of `target`.
    fn referral_fault<'t>(&'t self, mut ty: &'t Type, target: EntityId) -> Option<Code> {
        while let Some(element) = self.program.underlying(ty).element() {
            ty = element;
        }
        match self.domain_of(ty) {
            Some(domain) if domain.classes.meets(super::Classes::AGGREGATE) => None,
            _ if self.compatible(ty, &Type::Named(Named::Entity(target))) => None,
            // Long forms prune their SELECTs, and keep the inverses that relied on them.
            Some(_) => Some(Code::DoubtfulInverse),
            None => Some(Code::BadInverse),
        }
    }

    fn unique_rules(&self, entity: EntityId) -> Vec<UniqueRule> {
        let (scope, ast) = self.syntax.entities[entity.index()];
        let code = Code::UnknownAttribute;
        let attribute = |it: &ast::AttributeName| match &it.supertype {
            Some(supertype) => self.qualified(code, entity, supertype, &it.name),
            None => self.expect_attribute(code, scope, entity, &it.name),
        };
        let rules = ast.unique_rules.iter().enumerate();
        rules
            .map(|(position, rule)| {
                let label = super::label(&rule.label, position);
                let spans = rule.attributes.iter().map(|it| it.span);
                UniqueRule {
                    doc: self.doc(scope, &ast::Ident::new(&*label, rule.span), rule.span),
                    label,
                    location: self.location(scope, rule.span),
                    text: self.text(scope, spans.reduce(Span::to).unwrap_or_default()),
                    attributes: rule.attributes.iter().filter_map(attribute).collect(),
                }
            })
            .collect()
    }
}
