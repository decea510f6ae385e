//! What refers to each declaration.

use express_semantics::{
    AttributeId, AttributeKind, ConstraintId, Item, Named, Program, RuleId, SchemaId, Target,
    TypeId, TypeKind,
};
use rustc_hash::FxHashMap;

use crate::address::Page;
use crate::syntax::SourceSyntax;

#[derive(Default)]
pub(crate) struct Uses {
    /// The explicit and derived attributes of this type.
    pub attributes: Vec<AttributeId>,
    /// The selects that list it.
    pub selects: Vec<TypeId>,
    /// The types that are defined as it.
    pub types: Vec<TypeId>,
    /// The global rules that are FOR it.
    pub rules: Vec<RuleId>,
    pub constraints: Vec<ConstraintId>,
    /// The declarations that name it in an expression or an algorithm.
    pub mentions: Vec<Page>,
    /// The schemas that have an import of it.
    pub importers: Vec<SchemaId>,
}

#[derive(Default)]
pub(crate) struct UsersIndex {
    uses: FxHashMap<Page, Uses>,
    none: Uses,
}

impl UsersIndex {
    pub(crate) fn new(program: &Program, syntax: &SourceSyntax) -> Self {
        let mut users = Self::default();
        for (id, attribute) in program.attributes() {
            let is_inverse = matches!(attribute.kind, AttributeKind::Inverse(_));
            if let Some(named) = attribute.ty.named().filter(|_| !is_inverse) {
                users.entry(named).attributes.push(id);
            }
        }
        for (id, declaration) in program.types() {
            match &declaration.kind {
                TypeKind::Defined(ty) => ty.named().into_iter().for_each(|named| {
                    users.entry(named).types.push(id);
                }),
                TypeKind::Select(select) => select.members.iter().for_each(|&member| {
                    users.entry(member).selects.push(id);
                }),
                TypeKind::Enumeration(_) => {}
            }
        }
        for (id, rule) in program.rules() {
            for &entity in &rule.entities {
                users.entry(Page::Entity(entity)).rules.push(id);
            }
        }
        for (id, constraint) in program.constraints() {
            users
                .entry(Page::Entity(constraint.entity))
                .constraints
                .push(id);
        }
        for (id, schema) in program.schemas() {
            let imports = schema.ast.interfaces.iter();
            for imported in imports.filter_map(|it| program.schema_named(it.schema.as_str())) {
                push_new(&mut users.entry(Page::Schema(imported)).importers, id);
            }
            Page::declared_in(program, id)
                .for_each(|page| users.add_mentions(program, syntax, page));
        }
        users
    }

    fn add_mentions(&mut self, program: &Program, syntax: &SourceSyntax, page: Page) {
        let Some(whole) = syntax.declaration(program, page) else {
            return;
        };
        for reference in program[whole.schema].references.within(whole.span) {
            let span = reference.span;
            let clause = syntax.clause(express_semantics::Location { span, ..whole });
            let expression = clause.and_then(|it| it.expression);
            let is_in_expression = expression.is_some_and(|it| it.start <= span.start);
            let is_structure = matches!(page, Page::Entity(_) | Page::Type(_)) && !is_in_expression;
            if let Some(target) = page_of(program, &reference.target)
                && target != page
                && !is_structure
            {
                push_new(&mut self.entry(target).mentions, page);
            }
        }
    }

    fn entry(&mut self, page: impl Into<Page>) -> &mut Uses {
        self.uses.entry(page.into()).or_default()
    }

    pub(crate) fn of(&self, page: Page) -> &Uses {
        self.uses.get(&page).unwrap_or(&self.none)
    }
}

/// The page on which the target of a reference is declared.
pub(crate) fn page_of(program: &Program, target: &Target) -> Option<Page> {
    let item = match *target {
        Target::Item(item) => item,
        Target::EnumerationItem(id) => Item::Type(id),
        Target::RelatedAttribute(id) => Named::Entity(program[id].owner).into(),
        Target::String { item, .. } => item.into(),
        _ => return None,
    };
    Some(item.into())
}

/// Equal values arrive one after another.
fn push_new<T: PartialEq>(list: &mut Vec<T>, value: T) {
    if list.last() != Some(&value) {
        list.push(value);
    }
}
