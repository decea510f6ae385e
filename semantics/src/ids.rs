//! Positions in the tables of a checked program.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in its table. Positions are dense and start at 0.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A schema.
    SchemaId;
    /// An entity.
    EntityId;
    /// A defined type, SELECT or ENUMERATION.
    TypeId;
    /// One declaration or redeclaration of an explicit, derived or inverse attribute.
    AttributeId;
    /// A function or procedure, nested ones included.
    FunctionId;
    /// A constant of a schema.
    ConstantId;
    /// A global RULE.
    RuleId;
    /// A SUBTYPE_CONSTRAINT, or the SUPERTYPE OF clause of an entity.
    ConstraintId;
    /// A parameter or variable of one body.
    #[doc(hidden)]
    VariableId;
}

/// An entity or a type: what a type name can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Named {
    /// An entity.
    Entity(EntityId),
    /// A defined type, SELECT or ENUMERATION.
    Type(TypeId),
}
