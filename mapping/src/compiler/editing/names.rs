//! Resolves each name by itself, since the checker gives up on a path at its first mistake.

use express_parser::{SourceFile, Span};
use express_semantics::{AttributeId, EntityId, Named, Program, Type, TypeKind};

use super::MappedName;
use crate::compiler::Module;
use crate::compiler::scope::SchemaView;
use crate::compiler::syntax::{
    Case, CaseBody, ConstructorSyntax, EntityEntry, PathAttribute, PathConstant, PathItem,
    PathOperator, TemplateSyntax, Test,
};
use crate::compiler::types::TypeFacts;
use crate::plan::Literal;

/// What the names in a mapping file stand for, in no order. The program may have errors.
pub fn names(program: &Program, source: &SourceFile) -> Vec<(Span, MappedName)> {
    let facts = TypeFacts::default();
    let Some(module) = Module::new(program, source, &facts, &mut Vec::new()) else {
        return Vec::new();
    };
    let (file, mim) = (&module.file, module.mim);
    let mut finder = NameFinder {
        module: &module,
        found: vec![
            (file.arm, MappedName::Schema(module.arm.schema)),
            (file.mim, MappedName::Schema(mim.schema)),
        ],
        latest: None,
    };
    file.entities.iter().for_each(|it| finder.entry(it));
    for (attribute, path) in &file.derived {
        finder.qualified(attribute);
        finder.path(path);
    }
    for (name, constructor) in &file.placeholders {
        finder.found.push((*name, MappedName::Placeholder(*name)));
        finder.constructor(constructor, None);
    }
    for (attribute, value) in &file.defaults {
        let owner = finder.qualified(attribute);
        finder.template(value, owner);
    }
    for (entity, constructor) in &file.companions {
        let owner = finder.entity(mim, *entity);
        finder.constructor(constructor, owner);
    }
    finder.found
}

struct NameFinder<'m, 'a> {
    module: &'m Module<'a>,
    found: Vec<(Span, MappedName)>,
    /// The type of the last attribute, or the last type, that was named. It says which enumeration
    /// an item is from.
    latest: Option<Type>,
}

impl NameFinder<'_, '_> {
    fn named(&mut self, side: SchemaView<'_>, span: Span) -> Option<Named> {
        let named = side.find_named(span)?;
        let meaning = MappedName::Named(side.schema, named);
        self.found.push((span, meaning));
        if let Named::Type(_) = named {
            self.latest = Some(Type::Named(named));
        }
        Some(named)
    }

    fn entity(&mut self, side: SchemaView<'_>, span: Span) -> Option<EntityId> {
        match self.named(side, span)? {
            Named::Entity(entity) => Some(entity),
            Named::Type(_) => None,
        }
    }

    fn attribute(&mut self, entity: Option<EntityId>, span: Span) -> Option<AttributeId> {
        let view = self.module.arm;
        let id = entity.and_then(|it| view.attribute(it, span).ok());
        self.latest = id.map(|it| view.program[it].ty.clone());
        self.found.push((span, MappedName::Attribute(id?)));
        id
    }

    /// Gives the entity before the dot.
    fn qualified(&mut self, attribute: &PathAttribute) -> Option<EntityId> {
        let entity = self.entity(self.module.mim, attribute.entity);
        self.attribute(entity, attribute.name);
        entity
    }

    /// What a value of `ty`, or a member of one, can be.
    fn leaves(side: SchemaView<'_>, ty: &Type) -> Vec<Named> {
        let innermost = std::iter::successors(Some(ty), |it| side.element(it)).last();
        let named = innermost.and_then(Type::named);
        named.map(|it| side.leaves(it)).unwrap_or_default()
    }

    fn item(&mut self, side: SchemaView<'_>, ty: Option<&Type>, span: Span) -> Option<()> {
        let (program, name) = (side.program, side.text(span));
        let leaves = Self::leaves(side, ty?).into_iter().map(Type::Named);
        let types = leaves.filter_map(|leaf| match program.underlying(&leaf) {
            Type::Named(Named::Type(id)) => Some(*id),
            _ => None,
        });
        let enumeration = types.flat_map(|it| program.family(it)).find(|&id| {
            matches!(&program[id].kind, TypeKind::Enumeration(it)
                if it.items.iter().any(|item| item.name.eq_ignore_ascii_case(name)))
        })?;
        let meaning = MappedName::EnumerationItem(enumeration);
        self.found.push((span, meaning));
        Some(())
    }

    fn constant(&mut self, side: SchemaView<'_>, ty: Option<Type>, constant: &PathConstant) {
        if let Literal::Item(name) = &constant.value {
            let written = side.text(constant.span);
            let dot = written.len() - written.trim_start_matches(['.', ' ']).len();
            let start = constant.span.start as usize + dot;
            self.item(side, ty.as_ref(), (start..start + name.len()).into());
        }
    }

    fn entry(&mut self, entry: &EntityEntry) {
        let arm = self.module.arm;
        let entity = self.entity(arm, entry.name);
        (entry.cases.iter()).for_each(|case| self.case(case, entity, None));
        for attribute in &entry.attributes {
            let owner = attribute.owner.map_or(entity, |it| self.entity(arm, it));
            let id = self.attribute(owner, attribute.name);
            let ty = id.map(|it| &arm.program[it].ty);
            attribute.target.and_then(|it| self.named(arm, it));
            (attribute.cases.iter()).for_each(|case| self.case(case, entity, ty));
        }
    }

    fn case(&mut self, case: &Case, entity: Option<EntityId>, arm_type: Option<&Type>) {
        let (arm, mim) = (self.module.arm, self.module.mim);
        if let Some((attribute, test)) = &case.condition {
            self.attribute(entity, *attribute);
            match test {
                Test::Equals(value) => self.constant(arm, self.latest.clone(), value),
                Test::Is(name) => drop(self.named(arm, *name)),
            }
        }
        match &case.body {
            CaseBody::Path(element, path) => {
                self.path(element);
                let of_element = self.latest.clone();
                self.path(path);
                if matches!(element[..], [PathItem::Attribute(_)]) {
                    self.latest = of_element;
                }
            }
            CaseBody::Extension(select, path) => {
                self.named(arm, *select);
                self.path(path);
            }
            CaseBody::Joined(paths) => paths.iter().for_each(|it| self.path(it)),
            CaseBody::Supertype(name) => drop(self.named(arm, *name)),
            CaseBody::Subtypes(names) => {
                for name in names {
                    self.named(arm, *name);
                }
            }
            CaseBody::Identical | CaseBody::NotMapped | CaseBody::Faulty => {}
        }
        for (arm_value, mim_value) in &case.values {
            self.constant(arm, arm_type.cloned(), arm_value);
            self.constant(mim, self.latest.clone(), mim_value);
        }
        // A value alone, at the end of a path, is the ARM attribute's.
        if let CaseBody::Path(element, path) = &case.body {
            self.implied(element, arm_type);
            self.implied(path, arm_type);
        }
    }

    fn implied(&mut self, items: &[PathItem], arm_type: Option<&Type>) {
        match items {
            [.., PathItem::Operator(..), PathItem::Constant(_)] | [] => {}
            [.., PathItem::Constant(it)] => self.constant(self.module.arm, arm_type.cloned(), it),
            [.., last] => (last.groups().iter()).for_each(|it| self.implied(it, arm_type)),
        }
    }

    fn path(&mut self, items: &[PathItem]) {
        let (arm, mim) = (self.module.arm, self.module.mim);
        let mut is_compared = false;
        for item in items {
            let compared = self.latest.clone().filter(|_| is_compared);
            match item {
                PathItem::Name(span) if self.item(mim, compared.as_ref(), *span).is_some() => {}
                PathItem::Name(span) | PathItem::Exactly(span) | PathItem::Members(span, _) => {
                    self.named(mim, *span);
                }
                PathItem::Attribute(attribute) => drop(self.qualified(attribute)),
                PathItem::MappingOf(span) => drop(self.named(arm, *span)),
                PathItem::Constant(constant) => self.constant(mim, compared, constant),
                group => group.groups().iter().for_each(|it| self.path(it)),
            }
            is_compared = matches!(
                item,
                PathItem::Operator(PathOperator::Choice | PathOperator::Differs, _)
            );
        }
    }

    fn constructor(&mut self, constructor: &ConstructorSyntax, owner: Option<EntityId>) {
        let entity = self.entity(self.module.mim, constructor.entity);
        for (attribute, value) in &constructor.values {
            self.attribute(entity, *attribute);
            self.template(value, owner);
        }
    }

    fn template(&mut self, template: &TemplateSyntax, owner: Option<EntityId>) {
        let mim = self.module.mim;
        match template {
            TemplateSyntax::Constant(constant) => self.constant(mim, self.latest.clone(), constant),
            TemplateSyntax::Numbered(..) => {}
            TemplateSyntax::List(members, _) => {
                members.iter().for_each(|it| self.template(it, owner));
            }
            TemplateSyntax::Name(span) => {
                let mut declared = self.module.file.placeholders.iter().map(|it| it.0);
                let found = declared.find(|&it| mim.text(it).eq_ignore_ascii_case(mim.text(*span)));
                (self.found).extend(found.map(|it| (*span, MappedName::Placeholder(it))));
            }
            TemplateSyntax::New(constructor) => self.constructor(constructor, owner),
            TemplateSyntax::Own(_, attributes) => {
                self.latest = owner.map(|it| Type::Named(Named::Entity(it)));
                for &(name, _) in attributes {
                    let leaves = self.latest.iter().flat_map(|it| Self::leaves(mim, it));
                    let holder = { leaves }.find_map(|it| match it {
                        Named::Entity(id) => mim.attribute(id, name).is_ok().then_some(id),
                        Named::Type(_) => None,
                    });
                    self.attribute(holder, name);
                }
            }
        }
    }
}
