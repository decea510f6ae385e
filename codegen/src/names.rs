//! The identifier of everything that more than one part of the output refers to.

use express_semantics::{
    AttributeId, ConstantId, EntityId, FunctionId, Interface, Named, Program, RuleId, Schema,
    SchemaId, TypeId,
};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use crate::idents::{Ident, LetterCase, Namespace};

pub(crate) struct Names {
    /// The private module that holds the dictionary.
    pub shared: Ident,
    modules: Vec<ModuleNames>,
    /// The constant that holds each id, and the row of each declaration.
    entities: Vec<Ident>,
    types: Vec<Ident>,
    rules: Vec<Ident>,
    attributes: Vec<Ident>,
    functions: Vec<Ident>,
    constants: Vec<Ident>,
    /// What the names of each declaration's functions start with, inside its schema's `definitions`.
    code_prefixes: FxHashMap<Owner, Ident>,
}

/// A declaration that can have rules.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Named(Named),
    Rule(RuleId),
}

pub(crate) struct ModuleNames {
    pub module: Ident,
    /// The type parameter of handles: `R`, unless the schema has a type of that name.
    pub parameter: Ident,
    pub taken: Namespace,
    /// The names of the entities and types that the module declares or re-exports.
    pub types: FxHashMap<Named, Ident>,
    pub constructors: FxHashMap<EntityId, Ident>,
    /// With the names of the type and of its constructor here.
    pub imports: Vec<(Named, Ident, Ident)>,
}

impl Names {
    pub(crate) fn new(program: &Program) -> Self {
        let mut modules =
            Namespace::reserving(&["alloc", "core", "express_mapping", "express_runtime", "std"]);
        let module = |(_, schema): (_, &Schema)| {
            ModuleNames::new(
                program,
                schema,
                modules.claim(&schema.name, LetterCase::Snake),
            )
        };
        let module_names = program.schemas().map(module).collect();

        let mut rows = Namespace::default();
        let entities = program
            .entities()
            .map(|(_, it)| rows.claim(&it.name, LetterCase::Constant))
            .collect();
        let types = program
            .types()
            .map(|(_, it)| rows.claim(&it.name, LetterCase::Constant))
            .collect();
        let rules = program
            .rules()
            .map(|(_, it)| rows.claim(&it.name, LetterCase::Constant))
            .collect();
        let mut ids = Namespace::default();
        let attribute = |(_, it): (_, &express_semantics::Attribute)| {
            ids.claim(
                &format!("{}_{}", program[it.owner].name, it.name),
                LetterCase::Constant,
            )
        };
        let attributes = program.attributes().map(attribute).collect();
        let mut code = Namespace::default();
        let functions = program
            .functions()
            .map(|(_, it)| code.claim(&it.name, LetterCase::Snake))
            .collect();
        let constants = program
            .constants()
            .map(|(_, it)| code.claim(&it.name, LetterCase::Snake))
            .collect();

        let mut code_prefixes = FxHashMap::default();
        for (_, schema) in program.schemas() {
            let mut taken = Namespace::default();
            let named = declared(schema).map(|named| (Owner::Named(named), program.name_of(named)));
            let rules = schema
                .declarations
                .rules
                .iter()
                .map(|&rule| (Owner::Rule(rule), &*program[rule].name));
            code_prefixes.extend(
                named
                    .chain(rules)
                    .map(|(owner, name)| (owner, taken.claim(name, LetterCase::Snake))),
            );
        }
        let shared = modules.claim("express_shared", LetterCase::Snake);
        Self {
            shared,
            modules: module_names,
            entities,
            types,
            rules,
            attributes,
            functions,
            constants,
            code_prefixes,
        }
    }

    pub(crate) fn of(&self, schema: SchemaId) -> &ModuleNames {
        &self.modules[schema.index()]
    }

    pub(crate) fn row(&self, named: Named) -> &Ident {
        match named {
            Named::Entity(id) => &self.entities[id.index()],
            Named::Type(id) => &self.types[id.index()],
        }
    }

    pub(crate) fn rule_row(&self, id: RuleId) -> &Ident {
        &self.rules[id.index()]
    }

    pub(crate) fn attribute_constant(&self, id: AttributeId) -> &Ident {
        &self.attributes[id.index()]
    }

    pub(crate) fn function(&self, id: FunctionId) -> &Ident {
        &self.functions[id.index()]
    }

    pub(crate) fn constant(&self, id: ConstantId) -> &Ident {
        &self.constants[id.index()]
    }

    pub(crate) fn code_prefix(&self, owner: Owner) -> &Ident {
        &self.code_prefixes[&owner]
    }

    pub(crate) fn entity_id(&self, id: EntityId) -> TokenStream {
        let name = self.row(Named::Entity(id));
        quote!(entity::#name)
    }

    pub(crate) fn type_id(&self, id: TypeId) -> TokenStream {
        let name = self.row(Named::Type(id));
        quote!(ty::#name)
    }

    pub(crate) fn attribute_id(&self, id: AttributeId) -> TokenStream {
        let name = self.attribute_constant(id);
        quote!(attribute::#name)
    }

    /// The variant of the runtime's `Named`, without the path to it.
    pub(crate) fn named_id(&self, named: Named) -> TokenStream {
        let (variant, id) = match named {
            Named::Entity(id) => (quote!(Entity), self.entity_id(id)),
            Named::Type(id) => (quote!(Type), self.type_id(id)),
        };
        quote!(Named::#variant(#id))
    }
}

impl ModuleNames {
    /// Declarations choose first, then imports, then constructors, so that an import never renames
    /// a declaration and `New…` never takes a name that the schema uses.
    fn new(program: &Program, schema: &Schema, module: Ident) -> Self {
        let mut taken = Namespace::default();
        let mut types: FxHashMap<_, _> = declared(schema)
            .map(|named| (named, taken.claim(program.name_of(named), LetterCase::Type)))
            .collect();
        let imported = schema
            .names
            .iter()
            .filter(|binding| binding.interface != Interface::Declared);
        let imported: Vec<_> = imported
            .filter_map(|it| Some((it.item.named()?, taken.claim(&it.name, LetterCase::Type))))
            .collect();
        let mut constructor = |name: &Ident| taken.claim_exact(format!("New{}", name.as_str()));
        let entities = schema.declarations.entities.iter();
        let constructors = entities
            .map(|&id| (id, constructor(&types[&Named::Entity(id)])))
            .collect();
        let mut imports = Vec::new();
        for (named, name) in imported {
            types.entry(named).or_insert_with(|| name.clone());
            let constructor = if matches!(named, Named::Entity(_)) {
                constructor(&name)
            } else {
                Ident::default()
            };
            imports.push((named, name, constructor));
        }
        Self {
            module,
            parameter: taken.claim_exact("R".to_owned()),
            taken,
            types,
            constructors,
            imports,
        }
    }
}

/// A schema's own types, then its own entities.
pub(crate) fn declared(schema: &Schema) -> impl Iterator<Item = Named> {
    let types = schema.declarations.types.iter().copied().map(Named::Type);
    types.chain(
        schema
            .declarations
            .entities
            .iter()
            .copied()
            .map(Named::Entity),
    )
}
