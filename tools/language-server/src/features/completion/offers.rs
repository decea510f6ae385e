//! The lists that completion draws from. What is added first is shown first.
//!
//! Each method gives `Some(())`, so that it can end a function that looks things up with `?`.

use express_semantics::{
    EntityId, Interface, Item, Named, Program, SchemaId, Span, Type, TypeKind,
};
use lsp_types::{CompletionItem, CompletionItemKind};
use rustc_hash::FxHashSet;

use crate::analysis::{Analysis, Symbol};
use crate::features::signature::{attribute_type, variable_type};
use crate::workspace::{File, Reading, Viewpoint};

pub(super) struct Offers<'a> {
    analysis: &'a Analysis,
    program: &'a Program,
    file: &'a File,
    items: Vec<CompletionItem>,
    /// In lower case. The first of a name hides the rest.
    taken: FxHashSet<String>,
}

impl<'a> Offers<'a> {
    pub fn new(analysis: &'a Analysis, file: &'a File) -> Self {
        Self {
            analysis,
            program: analysis.program(),
            file,
            items: Vec::new(),
            taken: FxHashSet::default(),
        }
    }

    pub fn finish(self) -> Vec<CompletionItem> {
        self.items
    }

    fn add(&mut self, label: &str, kind: CompletionItemKind, detail: Option<String>) {
        let is_real = !label.is_empty() && !label.to_ascii_uppercase().contains(super::PROBE);
        if is_real && self.taken.insert(label.to_ascii_lowercase()) {
            self.items.push(CompletionItem {
                label: label.into(),
                kind: Some(kind),
                detail,
                ..CompletionItem::default()
            });
        }
    }

    fn add_as(&mut self, label: &str, symbol: Symbol) {
        let program = self.program;
        let kind = match symbol {
            Symbol::Schema(_) => CompletionItemKind::Module,
            Symbol::Item(Item::Entity(_)) => CompletionItemKind::Class,
            Symbol::Item(Item::Type(_)) => CompletionItemKind::Struct,
            Symbol::Item(Item::Function(_)) => CompletionItemKind::Function,
            Symbol::Item(Item::Constant(_)) => CompletionItemKind::Constant,
            Symbol::EnumerationItem(..) => CompletionItemKind::EnumMember,
            _ => CompletionItemKind::Field,
        };
        let detail = match symbol {
            Symbol::Item(item) => Some(program[program.location_of(item).schema].name.clone()),
            Symbol::EnumerationItem(id, _) => Some(program[id].name.clone()),
            Symbol::Attribute(id) => {
                let owner = &program[program[id].owner].name;
                Some(format!("{}, of {owner}", attribute_type(program, id)))
            }
            _ => None,
        };
        self.add(label, kind, detail);
    }

    pub fn symbols(&mut self, symbols: impl IntoIterator<Item = Symbol>) -> Option<()> {
        let program = self.program;
        (symbols.into_iter()).for_each(|it| self.add_as(it.name(program), it));
        Some(())
    }

    pub fn keywords<'k>(&mut self, words: impl IntoIterator<Item = &'k str>) -> Option<()> {
        (words.into_iter()).for_each(|it| self.add(it, CompletionItemKind::Keyword, None));
        Some(())
    }

    pub fn variables(&mut self, declared: &[Span]) {
        for &span in declared {
            let ty = variable_type(self.analysis, self.file, span);
            self.add(self.file.slice(span), CompletionItemKind::Variable, ty);
        }
    }

    /// What a schema's text can use, its own declarations first.
    pub fn names(&mut self, schema: SchemaId, fits: impl Fn(Item) -> bool) -> Option<()> {
        let mut bindings =
            Vec::from_iter(self.program[schema].names.iter().filter(|it| fits(it.item)));
        bindings.sort_by_key(|it| it.interface);
        (bindings.into_iter()).for_each(|it| self.add_as(&it.name, Symbol::Item(it.item)));
        Some(())
    }

    /// The entities and types that a population of the schema can hold.
    pub fn known(&mut self, schema: SchemaId) -> Option<()> {
        let known = self.program[schema].known.iter();
        known.for_each(|it| self.add_as(&it.name, Symbol::Item(it.item.into())));
        Some(())
    }

    pub fn enumeration_items(&mut self, schema: SchemaId) {
        let program = self.program;
        let types = program[schema]
            .known
            .iter()
            .filter(|it| matches!(it.item, Named::Type(_)));
        let members = types.flat_map(|it| Symbol::Item(it.item.into()).members(program));
        self.symbols(members.filter(|it| matches!(it, Symbol::EnumerationItem(..))));
    }

    pub fn schemas(&mut self, viewpoint: Viewpoint<'_>) -> Option<()> {
        let mut names = Vec::from_iter(viewpoint.schema_names());
        names.sort_unstable();
        for name in names {
            let mut declared = viewpoint.file_of(name)?.schemas.iter();
            let spelled = declared.find(|it| it.eq_ignore_ascii_case(name))?;
            self.add(spelled, CompletionItemKind::Module, None);
        }
        Some(())
    }

    /// What a schema passes on. It is checked by itself, since a half-written import loads nothing.
    pub fn exports(
        &mut self,
        viewpoint: Viewpoint<'_>,
        schema: &str,
        fits: impl Fn(Item) -> bool,
    ) -> Option<()> {
        let file = viewpoint.file_of(schema)?;
        let analysis = Analysis::new(
            viewpoint.workspace,
            std::slice::from_ref(file),
            Reading::Mended,
        );
        let (program, mut offers) = (analysis.program(), Offers::new(&analysis, file));
        let id = program.schema_named(schema)?;
        let withheld = program[id]
            .names
            .iter()
            .filter(|it| it.interface == Interface::Referenced);
        offers
            .taken
            .extend(withheld.map(|it| it.name.to_ascii_lowercase()));
        offers.names(id, fits);
        self.items = offers.finish();
        Some(())
    }

    pub fn attributes(&mut self, entity: EntityId) -> Option<()> {
        self.symbols(
            self.program[entity]
                .visible
                .iter()
                .map(|&it| Symbol::Attribute(it)),
        )
    }

    /// What can follow a dot after a value of this type, or after the name of an enumeration.
    pub fn members(&mut self, schema: SchemaId, ty: &Type) -> Option<()> {
        let program = self.program;
        if let Type::Named(Named::Type(id)) = program.underlying(ty) {
            let family = program.family(*id).into_iter();
            let members = family.flat_map(|it| Symbol::Item(it.into()).members(program));
            self.symbols(members.filter(|it| matches!(it, Symbol::EnumerationItem(..))));
        }
        for entity in self.entities(schema, ty) {
            self.attributes(entity);
        }
        Some(())
    }

    /// What can follow `\` after a value of this type: its entities, their supertypes and their subtypes.
    pub fn groups(&mut self, schema: SchemaId, ty: &Type) -> Option<()> {
        let (program, entities) = (self.program, self.entities(schema, ty));
        for &entity in &entities {
            self.supertypes(schema, entity);
            self.group(schema, entity);
        }
        let entities = FxHashSet::from_iter(entities);
        let is_below = |id: EntityId| program[id].ancestors.iter().any(|it| entities.contains(it));
        self.names(schema, |it| matches!(it, Item::Entity(id) if is_below(id)))
    }

    /// The nearest first.
    pub fn supertypes(&mut self, schema: SchemaId, entity: EntityId) -> Option<()> {
        let ancestors = self.program[entity].ancestors.iter();
        ancestors.rev().for_each(|&it| self.group(schema, it));
        Some(())
    }

    /// `part`, and then `part.mass` and so on for the attributes that it declares.
    fn group(&mut self, schema: SchemaId, id: EntityId) {
        let (entity, known) = (&self.program[id], &self.program[schema].known);
        let known = known
            .binary_search_by_key(&Named::Entity(id), |it| it.item)
            .map(|at| &*known[at].name);
        let name = known.unwrap_or(&entity.name);
        self.add_as(name, Symbol::Item(id.into()));
        for &attribute in &entity.attributes {
            let label = format!("{name}.{}", self.program[attribute].name);
            self.add_as(&label, Symbol::Attribute(attribute));
        }
    }

    /// The entities that a value of this type can be. If the type does not say, all of the schema's.
    fn entities(&self, schema: SchemaId, ty: &Type) -> Vec<EntityId> {
        let program = self.program;
        let mut pending = match program.underlying(ty) {
            Type::Named(named) => vec![*named],
            Type::Generic | Type::GenericEntity => {
                program[schema].known.iter().map(|it| it.item).collect()
            }
            _ => Vec::new(),
        };
        let (mut entities, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(named) = pending.pop() {
            match named {
                _ if !seen.insert(named) => {}
                Named::Entity(id) => entities.push(id),
                Named::Type(id) => {
                    for relative in program.family(id) {
                        match &program[relative].kind {
                            TypeKind::Select(select) => pending.extend(select.members.iter().rev()),
                            TypeKind::Defined(Type::Named(inner)) => pending.push(*inner),
                            _ => {}
                        }
                    }
                }
            }
        }
        entities
    }

    pub fn in_upper_case(&mut self) -> Option<()> {
        (self.items.iter_mut()).for_each(|it| it.label.make_ascii_uppercase());
        Some(())
    }
}
