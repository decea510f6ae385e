//! How types are spelled inside one schema's module.

use std::ops::Deref;

use express_semantics::{Named, SchemaId, Type, TypeId, TypeKind};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::idents::Ident;
use crate::names::ModuleNames;

/// What the entity types in a type hold.
#[derive(Clone, Copy)]
pub(super) enum Holding {
    /// The default, which needs no type argument.
    Keys,
    Instances,
    /// The type parameter.
    Either,
}

/// The names from Rust's prelude that generated types use, and that a schema could hide.
#[derive(Clone, Copy, Debug)]
pub(super) enum Prelude {
    Err,
    From,
    Into,
    None,
    Option,
    PartialEq,
    Some,
    String,
    Vec,
}

#[derive(Clone, Copy)]
pub(super) struct ModuleScope<'a> {
    generator: &'a Generator<'a>,
    pub schema: SchemaId,
    pub module: &'a ModuleNames,
    /// Whether the code is in a module inside the schema's.
    is_inside: bool,
}

impl<'a> Deref for ModuleScope<'a> {
    type Target = Generator<'a>;

    fn deref(&self) -> &Generator<'a> {
        self.generator
    }
}

impl<'a> ModuleScope<'a> {
    pub(super) fn new(generator: &'a Generator<'a>, schema: SchemaId) -> Self {
        Self {
            generator,
            schema,
            module: generator.names.of(schema),
            is_inside: false,
        }
    }

    /// The scope of a module inside the schema's.
    pub(super) fn inside(self) -> Self {
        Self {
            is_inside: true,
            ..self
        }
    }

    /// The path to the module that holds those of all schemas.
    pub(super) fn root(self) -> &'static str {
        if self.is_inside {
            "super::super"
        } else {
            "super"
        }
    }

    /// The module that declares it.
    pub(super) fn home(self, named: Named) -> &'a ModuleNames {
        self.generator
            .names
            .of(self.program.location_of(named).schema)
    }

    /// The short name, unless the schema has a type of that name.
    pub(super) fn prelude(self, item: Prelude) -> TokenStream {
        let name = Ident::new(format!("{item:?}"));
        if !self.module.taken.has(name.as_str()) {
            return quote!(#name);
        }
        match item {
            Prelude::Err => quote!(::std::result::Result::#name),
            Prelude::From => quote!(::std::convert::From),
            Prelude::Into => quote!(::std::convert::Into),
            Prelude::None => quote!(::std::option::Option::None),
            Prelude::Option => quote!(::std::option::Option),
            Prelude::PartialEq => quote!(::std::cmp::PartialEq),
            Prelude::Some => quote!(::std::option::Option::Some),
            Prelude::String => quote!(::std::string::String),
            Prelude::Vec => quote!(::std::vec::Vec),
        }
    }

    fn reference(self, holding: Holding) -> TokenStream {
        let parameter = &self.module.parameter;
        match holding {
            Holding::Keys => quote!(rt::Key),
            Holding::Instances => quote!(rt::Instance<'m>),
            Holding::Either => quote!(#parameter),
        }
    }

    /// `<R>` if the type can hold an instance.
    pub(super) fn parameters(self, named: Named) -> TokenStream {
        let parameter = &self.module.parameter;
        if self.holders.includes(named) {
            quote!(<#parameter>)
        } else {
            TokenStream::new()
        }
    }

    /// The name with its type parameter, as its declaration has it.
    pub(super) fn declaration(self, named: Named) -> TokenStream {
        let (name, parameter) = (&self.module.types[&named], &self.module.parameter);
        if self.holders.includes(named) {
            quote!(#name<#parameter = rt::Key>)
        } else {
            quote!(#name)
        }
    }

    /// `#[non_exhaustive]` for an enum that a later version of the user's crate may extend.
    pub(super) fn openness(self, id: TypeId) -> Option<TokenStream> {
        let (extension, may_grow) = match &self.program[id].kind {
            TypeKind::Select(select) => (&select.extension, self.options.has_open_selects),
            TypeKind::Enumeration(enumeration) => (&enumeration.extension, false),
            TypeKind::Defined(_) => return None,
        };
        (may_grow || extension.extensible || extension.based_on.is_some())
            .then(|| quote!(#[non_exhaustive]))
    }

    pub(super) fn named(self, named: Named, holding: Holding) -> TokenStream {
        let path = match self.module.types.get(&named) {
            Some(name) => quote!(#name),
            None => {
                let (module, name) = (&self.home(named).module, &self.home(named).types[&named]);
                quote!(super::#module::#name)
            }
        };
        let path = if self.is_inside {
            quote!(super::#path)
        } else {
            path
        };
        if matches!(holding, Holding::Keys) || !self.holders.includes(named) {
            return path;
        }
        let reference = self.reference(holding);
        quote!(#path<#reference>)
    }

    pub(super) fn rust_type(self, ty: &Type, holding: Holding) -> TokenStream {
        let list = |element| {
            let vec = self.prelude(Prelude::Vec);
            quote!(#vec<#element>)
        };
        match ty {
            Type::Integer => quote!(i64),
            Type::Real | Type::Number => quote!(f64),
            Type::Boolean => quote!(bool),
            Type::Logical => quote!(rt::Logical),
            Type::String(_) => self.prelude(Prelude::String),
            Type::Binary(_) => quote!(rt::Binary),
            Type::Named(named) => self.named(*named, holding),
            Type::Aggregate(aggregate) => {
                list(self.optional_type(&aggregate.element, aggregate.optional, holding))
            }
            Type::GenericAggregate(element) => list(self.rust_type(element, holding)),
            Type::GenericEntity => self.reference(holding),
            Type::Generic => {
                let reference = self.reference(holding);
                quote!(rt::Data<#reference>)
            }
        }
    }

    pub(super) fn optional_type(self, ty: &Type, optional: bool, holding: Holding) -> TokenStream {
        let (option, inner) = (self.prelude(Prelude::Option), self.rust_type(ty, holding));
        if optional {
            quote!(#option<#inner>)
        } else {
            inner
        }
    }

    /// The type that reads a STRING or an aggregate with no allocation. Its simple elements are plain.
    pub(super) fn borrowed_type(self, ty: &Type) -> Option<TokenStream> {
        let underlying = self.program.underlying(ty);
        let is_borrowed = matches!(underlying, Type::String(_) | Type::Aggregate(_));
        is_borrowed.then(|| self.borrowed_within(ty, &mut Vec::new()))
    }

    /// `outer` are the aggregate types around it, since one may hold itself.
    fn borrowed_within(self, ty: &Type, outer: &mut Vec<Type>) -> TokenStream {
        match self.program.underlying(ty) {
            Type::String(_) => quote!(rt::Cow<'m, str>),
            Type::Aggregate(aggregate) if !outer.contains(ty) => {
                outer.push(ty.clone());
                let (element, option) = (
                    self.borrowed_within(&aggregate.element, outer),
                    self.prelude(Prelude::Option),
                );
                match aggregate.optional {
                    true => quote!(rt::List<'m, #option<#element>>),
                    false => quote!(rt::List<'m, #element>),
                }
            }
            Type::Aggregate(_) | Type::Named(_) => self.rust_type(ty, Holding::Instances),
            simple => self.rust_type(simple, Holding::Instances),
        }
    }
}
