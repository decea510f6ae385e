//! One edition as a file of one schema sees it. This follows the runtime's dictionary.

mod combinations;
mod domains;
mod forms;

use std::cell::RefCell;
use std::iter::once;
use std::rc::Rc;

use express_semantics::describe::interfaces;
use express_semantics::{
    AttributeId, AttributeKind, Constraint, Diagnostic, EntityId, Item, Location, Named, Program,
    RuleKind, Schema, SchemaId, TypeId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::Outlines;
use crate::{Place, reachable};
use combinations::Exclusions;
pub(crate) use combinations::operands;
pub(crate) use forms::{Form, ResolvedType, bare};

/// All the schemas of one side.
pub(crate) struct Edition {
    pub program: Program,
    pub warnings: Vec<Diagnostic>,
    outlines: Outlines,
    restrictions: FxHashMap<usize, ImportRestrictions>,
}

/// What the imports of a schema do not fully allow, by the positions of the declarations.
struct ImportRestrictions {
    dependent_entities: FxHashSet<u32>,
    uninterfaced_types: FxHashSet<u32>,
}

impl Edition {
    pub fn new(program: Program, warnings: Vec<Diagnostic>) -> Self {
        let arena = bumpalo::Bump::new();
        let restrictions = interfaces(&program, &arena).iter().map(|row| {
            let restrictions = ImportRestrictions {
                dependent_entities: row.dependent.iter().cloned().flatten().collect(),
                uninterfaced_types: row.uninterfaced.iter().cloned().flatten().collect(),
            };
            (row.schema as usize, restrictions)
        });
        Self {
            restrictions: restrictions.collect(),
            outlines: Outlines::new(&program),
            program,
            warnings,
        }
    }

    pub fn place(&self, location: Location) -> Place {
        Place::new(&self.program[location.schema].source, location.span.start)
    }
}

pub(crate) struct View<'e> {
    edition: &'e Edition,
    pub program: &'e Program,
    pub outlines: &'e Outlines,
    pub id: SchemaId,
    pub schema: &'e Schema,
    /// What each upper-case name or short name in a file stands for.
    pub keywords: FxHashMap<String, Named>,
    constraints: FxHashMap<EntityId, Vec<&'e Constraint>>,
    exclusions: Exclusions,
    /// The types that are defined as each type.
    specialisations: FxHashMap<TypeId, Vec<TypeId>>,
    values: RefCell<FxHashMap<Named, Rc<FxHashSet<Named>>>>,
}

impl<'e> View<'e> {
    pub fn new(edition: &'e Edition, id: SchemaId) -> Self {
        let program = &edition.program;
        let schema = &program[id];
        let mut constraints = FxHashMap::<_, Vec<_>>::default();
        for constraint in schema.constraints.iter().map(|&it| &program[it]) {
            let of_entity = constraints.entry(constraint.entity).or_default();
            of_entity.push(constraint);
        }
        Self {
            edition,
            program,
            outlines: &edition.outlines,
            id,
            schema,
            keywords: keywords(program, schema),
            constraints,
            exclusions: Exclusions::new(program, schema),
            specialisations: domains::specialisations(program, schema),
            values: RefCell::default(),
        }
    }

    pub fn knows(&self, named: Named) -> bool {
        self.schema.knows(named)
    }

    /// The entities and types that a file can have, each once.
    pub fn known(&self) -> impl Iterator<Item = Named> + use<'e> {
        let names = self.schema.known.chunk_by(|a, b| a.item == b.item);
        names.map(|it| it[0].item)
    }

    pub fn entities(&self) -> impl Iterator<Item = EntityId> + use<'e> {
        self.known().filter_map(as_entity)
    }

    /// The schema and all that it imports from.
    pub fn schemas(&self) -> impl Iterator<Item = &'e Schema> + use<'e> {
        let program = self.program;
        self.schema.imported.iter().map(move |&it| &program[it])
    }

    /// The name in this schema, which AS may have given.
    pub fn name(&self, item: impl Into<Item>) -> &'e str {
        let (item, known) = (item.into(), &self.schema.known);
        let first = known.get(known.partition_point(|it| Item::from(it.item) < item));
        let first = first.filter(|it| Item::from(it.item) == item);
        first.map_or(self.program.name_of(item), |it| &it.name)
    }

    /// `entity.attribute`
    pub fn attribute_name(&self, id: AttributeId) -> String {
        let attribute = &self.program[id];
        format!("{}.{}", self.name(attribute.owner), attribute.name)
    }

    /// The schema that declares it.
    pub fn home(&self, item: impl Into<Item>) -> &'e Schema {
        &self.program[self.program.location_of(item).schema]
    }

    pub fn place(&self, location: Location) -> Place {
        self.edition.place(location)
    }

    pub fn place_of(&self, item: impl Into<Item>) -> Place {
        self.place(self.program.location_of(item))
    }

    pub fn place_of_rule(&self, location: Location, kind: RuleKind) -> Place {
        match (&self.program[location.schema].annex, kind) {
            (Some(annex), RuleKind::Informal) => Place::new(&annex.source, location.span.start),
            _ => self.place(location),
        }
    }

    /// Its supertypes at any depth, and then itself.
    pub fn lineage(&self, id: EntityId) -> impl Iterator<Item = EntityId> + use<'e> {
        self.program[id].ancestors.iter().copied().chain(once(id))
    }

    pub fn subtypes(&self, id: EntityId) -> impl Iterator<Item = EntityId> {
        let all = self.program[id].subtypes.iter().copied();
        all.filter(|&it| self.knows(Named::Entity(it)))
    }

    /// Itself, and then its subtypes at any depth.
    pub fn heirs(&self, id: EntityId) -> Vec<EntityId> {
        reachable([id], |it| self.subtypes(it))
    }

    pub fn constraints(&self, id: EntityId) -> &[&'e Constraint] {
        self.constraints.get(&id).map_or(&[], Vec::as_slice)
    }

    pub fn is_abstract(&self, id: EntityId) -> bool {
        self.program[id].is_abstract || self.constraints(id).iter().any(|it| it.is_abstract)
    }

    /// Whether an instance is allowed that nothing refers to.
    pub fn may_stand_alone(&self, id: EntityId) -> bool {
        self.restrictions().is_none_or(|restrictions| {
            let dependent = &restrictions.dependent_entities;
            (self.lineage(id)).any(|it| !dependent.contains(&(it.index() as u32)))
        })
    }

    /// False where a SELECT lists the type, and yet a file may not name it.
    pub fn is_interfaced(&self, id: TypeId) -> bool {
        (self.restrictions()).is_none_or(|it| !it.uninterfaced_types.contains(&(id.index() as u32)))
    }

    fn restrictions(&self) -> Option<&'e ImportRestrictions> {
        self.edition.restrictions.get(&self.id.index())
    }

    pub fn is_explicit(&self, id: AttributeId) -> bool {
        matches!(self.program[id].kind, AttributeKind::Explicit)
    }

    pub fn is_derived(&self, id: AttributeId) -> bool {
        matches!(self.program[id].kind, AttributeKind::Derived(_))
    }

    /// What `SCHEMA.NAME`, in any letter case, stands for.
    pub fn qualified(&self, text: &str) -> Option<Named> {
        let (schema, name) = text.split_once('.')?;
        let schema = self
            .schemas()
            .find(|it| it.name.eq_ignore_ascii_case(schema))?;
        schema.named(name)
    }
}

pub(crate) fn as_entity(named: Named) -> Option<EntityId> {
    match named {
        Named::Entity(id) => Some(id),
        Named::Type(_) => None,
    }
}

pub(crate) fn as_type(named: Named) -> Option<TypeId> {
    match named {
        Named::Type(id) => Some(id),
        Named::Entity(_) => None,
    }
}

/// A name given with AS comes first, and a short name last.
fn keywords(program: &Program, schema: &Schema) -> FxHashMap<String, Named> {
    let names = || schema.known.iter().map(|it| (it.item, &*it.name));
    let renamed = names().filter(|it| !it.1.eq_ignore_ascii_case(program.name_of(it.0)));
    let short = once(schema).chain(schema.imported.iter().map(|&it| &program[it]));
    let short = short
        .flat_map(|it| &it.short_names)
        .map(|it| (it.0, &*it.1));
    let mut keywords = FxHashMap::default();
    for (named, name) in (renamed.chain(names())).chain(short.filter(|it| schema.knows(it.0))) {
        keywords.entry(name.to_ascii_uppercase()).or_insert(named);
    }
    keywords
}
