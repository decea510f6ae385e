//! The checked program: what code generation, interpretation and documentation read.

mod algorithm;
mod entity;
mod references;
mod schema;
mod summary;
mod types;

pub use algorithm::*;
pub use entity::*;
pub use references::*;
pub use schema::*;
pub use summary::*;
pub use types::*;

use std::ops::Index;

use express_parser::{Span, ast};

use crate::ids::*;

/// Where something is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The schema, whose [`Schema::source`] is the file. An informal rule is in its [`Annex`] instead.
    pub schema: SchemaId,
    /// The name of a declaration, or the whole of something that has no name.
    pub span: Span,
}

macro_rules! tables {
    ($($(#[$doc:meta])* $table:ident: $id:ident => $row:ident;)*) => {
        /// Every schema of one build, checked and lowered.
        ///
        /// Only a check that found no error gives one. Schemas are sorted by name; in each table,
        /// the rows of one schema are contiguous and in order of declaration.
        ///
        /// Index it with any id that it gave. An id is only a position, so one from another
        /// program gives an unrelated row, or panics.
        ///
        /// ```
        /// use express_semantics::{Checker, Item};
        ///
        /// let text = "SCHEMA shop;
        ///     ENTITY part; mass : REAL; END_ENTITY;
        ///     ENTITY bolt SUBTYPE OF (part); pitch : REAL; END_ENTITY;
        ///     END_SCHEMA;";
        /// let program = Checker::new().text("shop.exp", text).check()?.program.ok_or("errors")?;
        /// let shop = program.schema_named("SHOP").ok_or("no such schema")?;
        /// let Some(Item::Entity(bolt)) = program[shop].lookup("bolt").map(|it| it.item) else {
        ///     return Err("no such entity".into());
        /// };
        /// let parameters = program[bolt].layout.iter().map(|slot| &program[slot.in_force].name);
        /// assert!(parameters.eq(["mass", "pitch"]));
        /// assert_eq!(program.name_of(program[bolt].supertypes[0]), "part");
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        #[derive(Debug)]
        pub struct Program {
            $(pub(crate) $table: Vec<$row>,)*
            /// Whether its rules are to be evaluated without any shortcut.
            #[doc(hidden)]
            pub is_plain: bool,
            /// Whether it was checked with [`Checker::mend_prefixes`](crate::Checker::mend_prefixes).
            #[doc(hidden)]
            pub has_mended_prefixes: bool,
        }

        impl Program {
            pub(crate) fn empty() -> Self {
                Self { $($table: Vec::new(),)* is_plain: false, has_mended_prefixes: false }
            }

            $(
                $(#[$doc])*
                pub fn $table(
                    &self,
                ) -> impl ExactSizeIterator<Item = ($id, &$row)> + DoubleEndedIterator + Clone {
                    self.$table.iter().enumerate().map(|(index, row)| ($id::new(index), row))
                }
            )*
        }

        $(impl Index<$id> for Program {
            type Output = $row;

            fn index(&self, id: $id) -> &$row {
                &self.$table[id.index()]
            }
        })*
    };
}

tables! {
    /// Every schema.
    schemas: SchemaId => Schema;
    /// Every entity.
    entities: EntityId => Entity;
    /// Every declaration and redeclaration of an attribute.
    attributes: AttributeId => Attribute;
    /// Every defined type, SELECT and ENUMERATION.
    types: TypeId => TypeDeclaration;
    /// Every function and procedure.
    functions: FunctionId => Function;
    /// Every constant.
    constants: ConstantId => Constant;
    /// Every global rule.
    rules: RuleId => GlobalRule;
    /// Every constraint on subtypes.
    constraints: ConstraintId => Constraint;
}

impl Program {
    /// The schema of this name, in any letter case.
    pub fn schema_named(&self, name: &str) -> Option<SchemaId> {
        self.schemas()
            .find(|(_, schema)| schema.name.eq_ignore_ascii_case(name))
            .map(|(id, _)| id)
    }

    /// The name of an item, as its declaration spells it.
    pub fn name_of(&self, item: impl Into<Item>) -> &str {
        self.describe(item.into()).0
    }

    /// Where an item is declared.
    pub fn location_of(&self, item: impl Into<Item>) -> Location {
        self.describe(item.into()).1
    }

    /// The type in the attribute or TYPE declaration at `location`, unless that is inside an algorithm.
    #[doc(hidden)]
    pub fn written_type(&self, location: Location) -> Option<&ast::Type> {
        let at = location.span.start;
        let declarations = &self[location.schema].ast.declarations;
        match declarations.get(declarations.partition_point(|it| it.span().end <= at))? {
            ast::Declaration::Entity(entity) => {
                (entity.explicit.iter().map(|it| (it.span, &it.ty)))
                    .chain(entity.derived.iter().map(|it| (it.span, &it.ty)))
                    .chain(entity.inverse.iter().map(|it| (it.span, &it.ty)))
                    .find_map(|(span, ty)| (at < span.end).then_some(ty))
            }
            ast::Declaration::Type(ast::TypeDeclaration {
                underlying: ast::UnderlyingType::Concrete(ty),
                ..
            }) => Some(ty),
            _ => None,
        }
    }

    fn describe(&self, item: Item) -> (&str, Location) {
        match item {
            Item::Entity(id) => (&self[id].name, self[id].location),
            Item::Type(id) => (&self[id].name, self[id].location),
            Item::Function(id) => (&self[id].name, self[id].location),
            Item::Constant(id) => (&self[id].name, self[id].location),
        }
    }

    /// The expression of every WHERE rule, derived attribute and constant.
    pub(crate) fn formulas_mut(&mut self) -> impl Iterator<Item = &mut crate::ir::Formula> {
        let of_entities = self.entities.iter_mut().flat_map(|it| &mut it.where_rules);
        let of_types = self.types.iter_mut().flat_map(|it| &mut it.where_rules);
        let derivations = self
            .attributes
            .iter_mut()
            .filter_map(|it| match &mut it.kind {
                AttributeKind::Derived(derivation) => Some(&mut derivation.formula),
                _ => None,
            });
        (of_entities.chain(of_types).map(|rule| &mut rule.formula))
            .chain(derivations)
            .chain(self.constants.iter_mut().map(|it| &mut it.formula))
    }

    /// Whether `entity` is `ancestor` or one of its subtypes.
    pub fn is_a(&self, entity: EntityId, ancestor: EntityId) -> bool {
        entity == ancestor || self[entity].ancestors.contains(&ancestor)
    }

    /// An attribute and those that it redeclares, back to the original.
    #[doc(hidden)]
    pub fn redeclared(&self, id: AttributeId) -> impl Iterator<Item = AttributeId> + Clone {
        std::iter::successors(Some(id), |&id| self[id].redeclares)
    }

    /// Follows defined types to the first type that is not one. SELECTs and enumerations stay named.
    pub fn underlying<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Named(Named::Type(id)) = ty
            && let TypeKind::Defined(inner) = &self[*id].kind
        {
            ty = inner;
        }
        ty
    }

    /// The types whose own members or items make up the domain of a SELECT or ENUMERATION in this
    /// build: its bases from the first down, itself, and then its extensions at any depth.
    pub fn family(&self, id: TypeId) -> Vec<TypeId> {
        let extension = |id: TypeId| self[id].kind.extension();
        let mut family: Vec<_> =
            std::iter::successors(Some(id), |&id| extension(id)?.based_on).collect();
        family.reverse();
        let mut next = family.len() - 1;
        while let Some(&member) = family.get(next) {
            family.extend(extension(member).iter().flat_map(|it| &it.extensions));
            next += 1;
        }
        family
    }
}
