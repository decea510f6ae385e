//! The declarations of a build, in the form that reading and validation use.

mod access_table;
mod declarations;
mod inverses;
mod qualified;
mod remarks;
mod shape;
mod type_names;
mod view;

use std::ops::Index;
use std::sync::OnceLock;

pub(crate) use declarations::*;
pub use remarks::RuleRemark;
use remarks::RuleRemarks;
pub(crate) use shape::{Access, RecordForm, Shape, Slot};
pub(crate) use view::View;

use crate::tables::{
    AttributeId, EntityId, InterfaceRow, Interpreter, Named, ProofRow, Tables, TypeId,
};

/// Every declaration of one build, shared by its schemas.
pub struct Dictionary {
    pub(crate) schemas: Box<[SchemaDecl]>,
    pub(crate) entities: Box<[EntityDecl]>,
    pub(crate) types: Box<[TypeDecl]>,
    pub(crate) constraints: Box<[Constraint]>,
    pub(crate) global_rules: Box<[GlobalRule]>,
    pub(crate) interpreter: Option<Box<dyn Interpreter>>,
    /// Whether rules are evaluated without any shortcut.
    pub(crate) is_plain: bool,
    pub(crate) proofs: Box<[ProofRow]>,
    views: Box<[OnceLock<View>]>,
    remarks: OnceLock<RuleRemarks>,
}

impl Dictionary {
    /// Copies the tables. Only tables with interpreted code need an interpreter.
    pub fn new(tables: &Tables<'_>, interpreter: Option<Box<dyn Interpreter>>) -> Self {
        Self {
            schemas: tables.schemas.iter().map(SchemaDecl::new).collect(),
            entities: tables.entities.iter().map(EntityDecl::new).collect(),
            types: tables.types.iter().map(TypeDecl::new).collect(),
            constraints: tables.constraints.iter().map(Constraint::new).collect(),
            global_rules: tables.global_rules.iter().map(GlobalRule::new).collect(),
            interpreter,
            is_plain: false,
            proofs: Box::default(),
            views: tables.schemas.iter().map(|_| OnceLock::new()).collect(),
            remarks: OnceLock::new(),
        }
    }

    /// Adds the names that each schema can use for constants. They are no part of the tables, so that
    /// code that was generated without them still compiles.
    #[must_use]
    pub fn with_constants(mut self, names: &[&[&str]]) -> Self {
        for (schema, names) in self.schemas.iter_mut().zip(names) {
            let in_lower_case = names.iter().map(|name| name.to_ascii_lowercase().into());
            schema.constants = in_lower_case.collect();
            schema.constants.sort_unstable();
        }
        self
    }

    /// Adds what the imports of each schema do not allow. They are no part of the tables either.
    #[must_use]
    pub fn with_interfaces(mut self, rows: &[InterfaceRow<'_>]) -> Self {
        for row in rows {
            let schema = &mut self.schemas[row.schema as usize];
            schema.dependent = Positions::new(row.dependent);
            schema.uninterfaced = Positions::new(row.uninterfaced);
        }
        self
    }

    /// Adds what spares validation from working out some derived attributes.
    #[must_use]
    pub fn with_proofs(mut self, rows: &[ProofRow]) -> Self {
        self.proofs = rows.into();
        self
    }

    /// Switches off every remembered result, hash index and compact form.
    #[must_use]
    pub fn plain(self) -> Self {
        Self {
            is_plain: true,
            ..self
        }
    }

    /// The declarations as one schema sees them.
    pub(crate) fn view(&self, schema: u32) -> &View {
        self.views[schema as usize].get_or_init(|| View::new(self, schema))
    }

    /// The name in the declaration.
    pub(crate) fn name(&self, named: Named) -> &str {
        match named {
            Named::Entity(entity) => &self[entity].name,
            Named::Type(ty) => &self[ty].name,
        }
    }

    /// `Entity.attribute`, for messages.
    pub(crate) fn qualified_name(&self, attribute: AttributeId) -> String {
        format!("{}.{}", self[attribute.0].name, self[attribute].name)
    }

    /// The first declaration of an attribute.
    pub(crate) fn original(&self, attribute: AttributeId) -> AttributeId {
        self[attribute].original.unwrap_or(attribute)
    }

    /// The attributes that the entity itself declares or redeclares.
    pub(crate) fn attributes(
        &self,
        entity: EntityId,
    ) -> impl Iterator<Item = (AttributeId, &Attribute)> {
        (0..)
            .map(move |position| AttributeId(entity, position))
            .zip(&self[entity].attributes)
    }

    /// The attributes for which the entity adds a value to a record.
    pub(crate) fn stored_attributes(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        self.attributes(entity)
            .filter(|(_, attribute)| attribute.is_explicit() && attribute.original.is_none())
            .map(|(id, _)| id)
    }

    /// The entities and their supertypes, each once: supertypes first, depth first.
    pub(crate) fn lineage(&self, entities: &[EntityId]) -> Vec<EntityId> {
        let mut seen = fixedbitset::FixedBitSet::with_capacity(self.entities.len());
        let mut lineage = Vec::new();
        let mut path = Vec::new();
        for &root in entities {
            if !seen.put(root.0 as usize) {
                path.push((root, self[root].supertypes.iter()));
            }
            while let Some((entity, supertypes)) = path.last_mut() {
                match supertypes.find(|supertype| !seen.put(supertype.0 as usize)) {
                    Some(&supertype) => path.push((supertype, self[supertype].supertypes.iter())),
                    None => {
                        lineage.push(*entity);
                        path.pop();
                    }
                }
            }
        }
        lineage
    }

    /// The type and those that it is defined as, in turn.
    pub(crate) fn chain(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |&ty| match self[ty].underlying {
            Underlying::Defined(Type::Named(next)) => Some(next),
            _ => None,
        })
    }

    /// The end of the [chain](Self::chain).
    pub(crate) fn root(&self, ty: TypeId) -> TypeId {
        self.chain(ty).last().unwrap_or(ty)
    }

    /// The aggregate that a type is, or is a name for.
    #[inline]
    pub(crate) fn aggregate<'a>(&'a self, ty: &'a Type) -> Option<&'a AggregateType> {
        match ty {
            Type::Aggregate(aggregate) => Some(aggregate),
            Type::Named(named) => self.aggregate_named(*named),
            _ => None,
        }
    }

    pub(crate) fn aggregate_named(&self, ty: TypeId) -> Option<&AggregateType> {
        match &self[self.root(ty)].underlying {
            Underlying::Defined(Type::Aggregate(aggregate)) => Some(aggregate),
            _ => None,
        }
    }

    /// The type inside all aggregates and the names that they have.
    pub(crate) fn innermost<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        loop {
            ty = match ty {
                Type::Aggregate(aggregate) => &aggregate.element,
                Type::Named(named) => match &self[*named].underlying {
                    Underlying::Defined(underlying) => underlying,
                    _ => return ty,
                },
                _ => return ty,
            }
        }
    }

    /// What a value of the type can be defined as: through names, and through the members of SELECTs.
    pub(crate) fn alternatives(&self, view: &View, ty: TypeId) -> Vec<&Type> {
        let (mut types, mut found, mut next) = (vec![self.root(ty)], Vec::new(), 0);
        while let Some(&ty) = types.get(next) {
            if let Underlying::Defined(underlying) = &self[ty].underlying {
                found.push(underlying);
            }
            for member in view.select_members(self, ty) {
                match member {
                    Named::Type(it) if !types.contains(&self.root(it)) => types.push(self.root(it)),
                    _ => {}
                }
            }
            next += 1;
        }
        found
    }

    /// Whether the type is another name for a SELECT.
    pub(crate) fn renames_select(&self, ty: TypeId) -> bool {
        matches!(self[ty].underlying, Underlying::Defined(_)) && self.is_select(ty)
    }

    /// Whether the type is a SELECT or renames one.
    pub(crate) fn is_select(&self, ty: TypeId) -> bool {
        matches!(self[self.root(ty)].underlying, Underlying::Select(..))
    }
}

impl std::fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list()
            .entries(self.schemas.iter().map(|schema| &schema.name))
            .finish()
    }
}

impl Index<EntityId> for Dictionary {
    type Output = EntityDecl;

    #[inline]
    fn index(&self, id: EntityId) -> &EntityDecl {
        &self.entities[id.0 as usize]
    }
}

impl Index<TypeId> for Dictionary {
    type Output = TypeDecl;

    #[inline]
    fn index(&self, id: TypeId) -> &TypeDecl {
        &self.types[id.0 as usize]
    }
}

impl Index<AttributeId> for Dictionary {
    type Output = Attribute;

    #[inline]
    fn index(&self, id: AttributeId) -> &Attribute {
        &self[id.0].attributes[id.1 as usize]
    }
}
