//! Which declarations go into the long form.

use std::collections::BTreeSet;

use express_parser::ast::{self, Declaration, UnderlyingType};
use express_semantics::*;
use rustc_hash::FxHashSet;

use crate::{annex, domains, subtypes};

/// A declaration that stands directly in a schema, by its position there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SchemaPart {
    Constant(SchemaId, usize),
    Declaration(SchemaId, usize),
}

pub(crate) struct KeptParts<'p> {
    pub program: &'p Program,
    pub root: &'p Schema,
    pub parts: BTreeSet<SchemaPart>,
    pending: Vec<SchemaPart>,
    /// Attributes that some expression reads, and whose entities nothing else may bring.
    related: Vec<AttributeId>,
}

impl<'p> KeptParts<'p> {
    /// What the schema knows, the rules that apply under it, and all that their text needs.
    pub fn of(program: &'p Program, root: SchemaId) -> Self {
        let root = &program[root];
        let mut selection = Self {
            program,
            root,
            parts: BTreeSet::new(),
            pending: Vec::new(),
            related: Vec::new(),
        };
        let named = root.names.iter().map(|it| it.item);
        for item in named.chain(root.known.iter().map(|it| it.item.into())) {
            selection.add(item);
        }
        for rule in root.rules.iter().map(|&id| &program[id]) {
            if rule.kind == RuleKind::Formal {
                selection.add_at(rule.location);
            }
        }
        loop {
            while let Some(part) = selection.pending.pop() {
                selection.add_needs(part);
            }
            for (annex, declaration) in annex::informal_rules(&selection) {
                selection.add_targets(annex.references.within(declaration.span()));
            }
            selection.add_related_entities();
            for entity in subtypes::indispensable(&selection) {
                selection.add(Item::Entity(entity));
            }
            if selection.pending.is_empty() {
                return selection;
            }
        }
    }

    /// The part that is at a location, or has it inside.
    fn part_at(&self, Location { schema, span }: Location) -> Option<SchemaPart> {
        fn holder<T>(list: &[T], span_of: fn(&T) -> Span, inner: Span) -> Option<usize> {
            let position = list.partition_point(|it| span_of(it).end <= inner.start);
            (span_of(list.get(position)?).start <= inner.start).then_some(position)
        }
        let ast = &self.program[schema].ast;
        let declaration = holder(&ast.declarations, Declaration::span, span);
        let constant = || holder(&ast.constants, |it| it.span, span);
        (declaration.map(|it| SchemaPart::Declaration(schema, it)))
            .or_else(|| constant().map(|it| SchemaPart::Constant(schema, it)))
    }

    /// The part that declares an item, unless the item is local to an algorithm.
    pub fn part_of(&self, item: Item) -> Option<SchemaPart> {
        let location = self.program.location_of(item);
        self.part_at(location)
            .filter(|&part| self.name_of(part).span == location.span)
    }

    pub fn name_of(&self, part: SchemaPart) -> &'p ast::Ident {
        match part {
            SchemaPart::Constant(schema, index) => &self.program[schema].ast.constants[index].name,
            SchemaPart::Declaration(schema, index) => {
                self.program[schema].ast.declarations[index].name()
            }
        }
    }

    /// The item that a part declares; rules and constraints declare none.
    pub fn item_of(&self, part: SchemaPart) -> Option<Item> {
        let (SchemaPart::Constant(schema, _) | SchemaPart::Declaration(schema, _)) = part;
        let item = self.program[schema]
            .lookup(self.name_of(part).as_str())?
            .item;
        Some(item).filter(|&item| self.part_of(item) == Some(part))
    }

    pub fn has(&self, item: impl Into<Item>) -> bool {
        self.part_of(item.into())
            .is_some_and(|part| self.parts.contains(&part))
    }

    fn add(&mut self, item: Item) {
        self.add_at(self.program.location_of(item));
    }

    fn add_at(&mut self, location: Location) {
        let part = self.part_at(location);
        self.pending
            .extend(part.filter(|&part| self.parts.insert(part)));
    }

    fn add_needs(&mut self, part: SchemaPart) {
        let program = self.program;
        // What is pruned, the list of a SELECT or of subtypes, needs nothing.
        let (schema, whole, pruned) = match part {
            SchemaPart::Constant(schema, index) => {
                (schema, program[schema].ast.constants[index].span, None)
            }
            SchemaPart::Declaration(schema, index) => {
                let declaration = &program[schema].ast.declarations[index];
                let pruned = match declaration {
                    Declaration::Entity(entity) => entity.supertype_of.as_ref().map(|it| it.span),
                    Declaration::Type(ty) => match &ty.underlying {
                        UnderlyingType::Select(select) => Some(select.span),
                        _ => None,
                    },
                    _ => None,
                };
                (schema, declaration.span(), pruned)
            }
        };
        if let Some(Item::Type(id)) = self.item_of(part) {
            for member in domains::listed_members(self, id) {
                if let Named::Type(_) = member {
                    self.add(member.into());
                }
            }
        }
        let is_pruned = |it: &Reference| pruned.is_some_and(|span| span.to(it.span) == span);
        let references = program[schema].references.within(whole);
        self.add_targets(references.iter().filter(|it| !is_pruned(it)));
    }

    fn add_targets(&mut self, references: impl IntoIterator<Item = &'p Reference>) {
        for reference in references {
            match reference.target {
                Target::Item(item) => self.add(item),
                Target::EnumerationItem(id) => self.add(Item::Type(id)),
                Target::RelatedAttribute(id) => self.related.push(id),
                // TYPEOF names a SELECT whenever it lists the value, imported or not.
                Target::String {
                    item: Named::Type(id),
                    schema,
                    ..
                } if self.root.imported.contains(&schema) => self.add(Item::Type(id)),
                _ => {}
            }
        }
    }

    /// Reading an attribute that no entity has is an error, so one that has it must come.
    fn add_related_entities(&mut self) {
        let program = self.program;
        let attributes = program.attributes().map(|(_, attribute)| attribute);
        let present = attributes.filter(|it| self.has(Item::Entity(it.owner)));
        let mut names: FxHashSet<_> = present.map(|it| it.name.to_ascii_lowercase()).collect();
        for id in std::mem::take(&mut self.related) {
            if names.insert(program[id].name.to_ascii_lowercase()) {
                self.add(Item::Entity(program[id].owner));
            }
        }
    }
}
