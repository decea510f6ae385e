//! Schemas and the names that they can use.

use std::sync::Arc;

use express_parser::{SourceFile, ast};

use super::{Location, References};
use crate::annotated::{DistantRemark, FileRemarks};
use crate::ids::*;

/// A schema.
#[derive(Debug)]
#[non_exhaustive]
pub struct Schema {
    /// The name as spelled.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// The string after its name.
    pub version: Option<String>,
    /// How it came into the build.
    pub origin: Origin,
    /// The file that holds it.
    pub source: SourceFile,
    /// Its syntax tree.
    pub ast: Arc<ast::Schema>,
    /// What its standard says outside the listing.
    pub annex: Option<Annex>,
    /// What it declares itself, inside its algorithms too.
    pub declarations: Declarations,
    /// Itself and every schema that it imports from, directly or not, in order of id.
    pub imported: Vec<SchemaId>,
    /// The names that its text can use, sorted by lower-case name.
    pub names: Vec<Binding>,
    /// Every entity and type that it declares, imports or imports implicitly, in order of id.
    /// An item that is imported under two names is listed under each.
    pub known: Vec<Known>,
    /// What the names in its declarations stand for.
    #[doc(hidden)]
    pub references: References,
    /// The global rules that a population of this schema must obey, in order of id.
    pub rules: Vec<RuleId>,
    /// The subtype constraints that a population of this schema must obey, in order of id.
    pub constraints: Vec<ConstraintId>,
    /// The short names that a Part 21 file may use.
    pub short_names: Vec<(Named, String)>,
    /// The object identifier that FILE_SCHEMA may give after the name.
    pub object_identifier: Option<String>,
    pub(crate) remarks: Arc<FileRemarks>,
    /// In order of their subjects.
    pub(crate) distant_remarks: Vec<DistantRemark>,
}

impl Schema {
    /// What a name, in any letter case, means in this schema.
    pub fn lookup(&self, name: &str) -> Option<&Binding> {
        fn folded(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().map(|byte| byte.to_ascii_lowercase())
        }
        let found = self
            .names
            .binary_search_by(|binding| folded(&binding.name).cmp(folded(name)));
        found.ok().map(|index| &self.names[index])
    }

    /// The entity or type that it knows by this name, in any letter case, even implicitly.
    #[doc(hidden)]
    pub fn known_as(&self, name: &str) -> Option<Named> {
        let mut known = self.known.iter();
        Some(known.find(|it| it.name.eq_ignore_ascii_case(name))?.item)
    }

    /// As [`known_as`](Self::known_as), but a name that its text can use comes first.
    #[doc(hidden)]
    pub fn named(&self, name: &str) -> Option<Named> {
        let usable = self.lookup(name).and_then(|it| it.item.named());
        usable.or_else(|| self.known_as(name))
    }

    /// The object identifier of the part of ISO 10303 that defines it.
    pub fn document_identifier(&self) -> Option<String> {
        express_tables::identifier::document_identifier(self.object_identifier.as_deref()?)
    }

    /// Whether the schema declares or imports an entity or type, even implicitly.
    pub fn knows(&self, named: Named) -> bool {
        self.known
            .binary_search_by_key(&named, |known| known.item)
            .is_ok()
    }
}

/// The SCHEMA block in a `.annex` file, where a schema's informal rules are written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Annex {
    /// The file that holds it.
    pub source: SourceFile,
    /// Its syntax tree.
    pub ast: Arc<ast::Schema>,
    /// What the names in it stand for.
    #[doc(hidden)]
    pub references: References,
    pub(crate) remarks: Arc<FileRemarks>,
}

/// How a schema came into the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// It was given as a source, or asked for by name.
    Source,
    /// It was found in an include folder because another schema imports it.
    Included,
}

/// The declarations of one schema, each kind in order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    /// Its entities.
    pub entities: Vec<EntityId>,
    /// Its types.
    pub types: Vec<TypeId>,
    /// Its functions and procedures.
    pub functions: Vec<FunctionId>,
    /// Its constants.
    pub constants: Vec<ConstantId>,
    /// Its global rules.
    pub rules: Vec<RuleId>,
    /// Its SUBTYPE_CONSTRAINTs and SUPERTYPE OF clauses.
    pub constraints: Vec<ConstraintId>,
}

/// Something that one schema can import from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    /// An entity.
    Entity(EntityId),
    /// A type.
    Type(TypeId),
    /// A function or procedure.
    Function(FunctionId),
    /// A constant.
    Constant(ConstantId),
}

impl Item {
    /// The item, if it is an entity or a type.
    pub fn named(self) -> Option<Named> {
        match self {
            Item::Entity(id) => Some(Named::Entity(id)),
            Item::Type(id) => Some(Named::Type(id)),
            Item::Function(_) | Item::Constant(_) => None,
        }
    }
}

impl From<Named> for Item {
    fn from(named: Named) -> Self {
        match named {
            Named::Entity(id) => Item::Entity(id),
            Named::Type(id) => Item::Type(id),
        }
    }
}

macro_rules! items {
    ($($id:ident => $variant:ident,)*) => {$(
        impl From<$id> for Item {
            fn from(id: $id) -> Self {
                Item::$variant(id)
            }
        }
    )*};
}

items! {
    EntityId => Entity,
    TypeId => Type,
    FunctionId => Function,
    ConstantId => Constant,
}

/// A name in the scope of a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binding {
    /// The name as its declaration spells it, or as AS does.
    pub name: Arc<str>,
    /// What it stands for.
    pub item: Item,
    /// How it got here.
    pub interface: Interface,
}

/// How a name got into a schema. Where several apply, the first one counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Interface {
    /// The schema declares it.
    Declared,
    /// Through USE FROM.
    Used,
    /// Through REFERENCE FROM.
    Referenced,
}

/// An entity or type that can occur in a population of a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Known {
    /// The entity or type.
    pub item: Named,
    /// Its name in that schema.
    pub name: Arc<str>,
    /// False where it is known only because a SELECT lists it.
    pub(crate) is_interfaced: bool,
}
