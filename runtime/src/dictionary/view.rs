//! The dictionary as one schema sees it: names, and the domains of extensible types.

use std::iter::successors;
use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::qualified::QualifiedNames;
use super::{Dictionary, Type, Underlying};
use crate::tables::{Named, TypeId};

pub(crate) struct View {
    pub schema: u32,
    /// Upper-case names and short names.
    by_keyword: FxHashMap<Box<str>, Named>,
    keywords: FxHashMap<Named, Box<str>>,
    short_names: FxHashMap<Named, Box<str>>,
    /// The extensions that the schema knows, by the type that they are BASED_ON.
    extensions: FxHashMap<TypeId, Vec<TypeId>>,
    /// The SELECTs that have it in their domain, and the types that rename it if it is a SELECT.
    listed_in: FxHashMap<Named, Vec<TypeId>>,
    /// For each type, what a value of it is an instance of.
    memberships: Box<[OnceLock<FixedBitSet>]>,
    /// The same, with what the enumerations that it extends or is extended by add.
    kin: Box<[OnceLock<FixedBitSet>]>,
    items: Box<[OnceLock<FxHashSet<Box<str>>>]>,
    qualified: OnceLock<QualifiedNames>,
}

impl View {
    pub(super) fn new(dictionary: &Dictionary, schema: u32) -> Self {
        let mut view = Self {
            schema,
            by_keyword: FxHashMap::default(),
            keywords: FxHashMap::default(),
            short_names: FxHashMap::default(),
            extensions: FxHashMap::default(),
            listed_in: FxHashMap::default(),
            memberships: dictionary.types.iter().map(|_| OnceLock::new()).collect(),
            kin: dictionary.types.iter().map(|_| OnceLock::new()).collect(),
            items: dictionary.types.iter().map(|_| OnceLock::new()).collect(),
            qualified: OnceLock::new(),
        };
        view.index_names(dictionary);
        view.index_selects(dictionary);
        view
    }

    fn index_names(&mut self, dictionary: &Dictionary) {
        let schema = &dictionary.schemas[self.schema as usize];
        let upper = |name: &str| name.to_ascii_uppercase().into_boxed_str();
        // Names given with AS come first: they may hide an implicitly imported declaration.
        let renamed = schema.renames.iter().map(|(named, name)| (*named, &**name));
        let declared = schema.known().map(|named| (named, dictionary.name(named)));
        let count = schema.known().count();
        self.keywords.reserve(count);
        self.by_keyword.reserve(count);
        for (named, name) in renamed.chain(declared) {
            self.keywords.entry(named).or_insert_with(|| upper(name));
            self.by_keyword.entry(upper(name)).or_insert(named);
        }
        let imported = schema.imported.iter().filter(|&other| other != self.schema);
        for other in std::iter::once(self.schema).chain(imported) {
            for (named, name) in &dictionary.schemas[other as usize].short_names {
                if schema.knows(*named)
                    && *self.by_keyword.entry(upper(name)).or_insert(*named) == *named
                {
                    self.short_names
                        .entry(*named)
                        .or_insert_with(|| upper(name));
                }
            }
        }
    }

    fn index_selects(&mut self, dictionary: &Dictionary) {
        let schema = &dictionary.schemas[self.schema as usize];
        for ty in schema.types.iter().map(TypeId) {
            if let Some(base) = dictionary[ty].based_on() {
                self.extensions.entry(base).or_default().push(ty);
            }
        }
        let mut named_somewhere = FixedBitSet::with_capacity(dictionary.types.len());
        for other in schema.imported.iter() {
            named_somewhere.extend(
                dictionary.schemas[other as usize]
                    .types
                    .iter()
                    .map(|id| id as usize),
            );
        }
        for ty in named_somewhere.ones().map(|id| TypeId(id as u32)) {
            let members = match dictionary[ty].underlying {
                Underlying::Defined(Type::Named(renamed)) if dictionary.is_select(renamed) => {
                    vec![Named::Type(renamed)]
                }
                Underlying::Defined(Type::Entity(entity)) => vec![Named::Entity(entity)],
                Underlying::Select(..) => self.select_members(dictionary, ty),
                _ => continue,
            };
            for member in members {
                self.listed_in.entry(member).or_default().push(ty);
            }
        }
    }

    /// The entity or type with this upper-case name or short name.
    pub(crate) fn lookup(&self, keyword: &str) -> Option<Named> {
        self.by_keyword.get(keyword).copied()
    }

    /// The entity or type with this name in any letter case.
    pub(crate) fn lookup_any_case(&self, name: &str) -> Option<Named> {
        self.lookup(name)
            .or_else(|| self.lookup(&name.to_ascii_uppercase()))
    }

    /// The upper-case name in a Part 21 file, if the schema knows it.
    pub(crate) fn keyword(&self, named: Named) -> Option<&str> {
        self.keywords.get(&named).map(|keyword| &**keyword)
    }

    /// The upper-case short name, if it has one.
    pub(crate) fn short_name(&self, named: Named) -> Option<&str> {
        self.short_names.get(&named).map(|name| &**name)
    }

    fn qualified(&self, dictionary: &Dictionary) -> &QualifiedNames {
        self.qualified
            .get_or_init(|| QualifiedNames::new(dictionary, self.schema))
    }

    /// Its `SCHEMA.NAME` in each imported schema that knows it.
    pub(crate) fn qualified_names<'a>(
        &'a self,
        dictionary: &Dictionary,
        named: Named,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        self.qualified(dictionary)
            .of(dictionary, named)
            .iter()
            .map(|name| &**name)
    }

    /// What `SCHEMA.NAME`, in any letter case, stands for.
    pub(crate) fn lookup_qualified(&self, dictionary: &Dictionary, name: &str) -> Option<Named> {
        self.qualified(dictionary).lookup(dictionary, name)
    }

    /// The types whose own items make up the domain of a SELECT or ENUMERATION.
    fn domain(&self, dictionary: &Dictionary, ty: TypeId) -> Vec<TypeId> {
        let mut domain: Vec<_> = successors(Some(ty), |&ty| dictionary[ty].based_on()).collect();
        domain.reverse();
        let mut next = domain.len() - 1;
        while let Some(extended) = domain.get(next) {
            domain.extend(self.extensions.get(extended).into_iter().flatten());
            next += 1;
        }
        domain
    }

    /// The direct members of a SELECT, with those of its base and its extensions.
    pub(crate) fn select_members(&self, dictionary: &Dictionary, select: TypeId) -> Vec<Named> {
        let mut members = Vec::new();
        for ty in self.domain(dictionary, select) {
            if let Underlying::Select(own, _) = &dictionary[ty].underlying {
                members.extend_from_slice(own);
            }
        }
        members
    }

    /// The items of an ENUMERATION, with those of its base and its extensions.
    pub(crate) fn items<'a>(
        &self,
        dictionary: &'a Dictionary,
        enumeration: TypeId,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let own_items = |ty: TypeId| match &dictionary[ty].underlying {
            Underlying::Enumeration(items, _) => &items[..],
            _ => &[],
        };
        let domain = self.domain(dictionary, enumeration).into_iter();
        domain.flat_map(own_items).map(|item| &**item)
    }

    /// Whether an upper-case item is in the domain of an ENUMERATION.
    pub(crate) fn has_item(
        &self,
        dictionary: &Dictionary,
        enumeration: TypeId,
        item: &str,
    ) -> bool {
        let items = self.items[enumeration.0 as usize]
            .get_or_init(|| self.items(dictionary, enumeration).map(Box::from).collect());
        items.contains(item)
    }

    /// The types that a value of this type is of: its chain, and the SELECTs that list those.
    pub(crate) fn types_of(&self, dictionary: &Dictionary, ty: TypeId) -> &FixedBitSet {
        self.memberships[ty.0 as usize].get_or_init(|| {
            let mut types = self.selects_listing(dictionary, dictionary.chain(ty).map(Named::Type));
            types.extend(dictionary.chain(ty).map(|ty| ty.0 as usize));
            types
        })
    }

    /// The types that TYPEOF gives for a value of this type (15.25 a).
    #[inline]
    pub(crate) fn kin_of(&self, dictionary: &Dictionary, ty: TypeId) -> &FixedBitSet {
        self.kin[ty.0 as usize].get_or_init(|| {
            let mut types = self.types_of(dictionary, ty).clone();
            for relative in self.domain(dictionary, dictionary.root(ty)) {
                types.union_with(self.types_of(dictionary, relative));
            }
            types
        })
    }

    /// Whether one SELECT has both enumerations, and they do not extend the same one.
    pub(crate) fn are_alternatives(&self, dictionary: &Dictionary, a: TypeId, b: TypeId) -> bool {
        let first_base =
            |ty| successors(Some(dictionary.root(ty)), |&it| dictionary[it].based_on()).last();
        first_base(a) != first_base(b)
            && !(self.types_of(dictionary, a)).is_disjoint(self.types_of(dictionary, b))
    }

    /// The SELECTs that list any of these, at any depth.
    pub(super) fn selects_listing(
        &self,
        dictionary: &Dictionary,
        members: impl Iterator<Item = Named>,
    ) -> FixedBitSet {
        let mut selects = FixedBitSet::with_capacity(dictionary.types.len());
        let mut pending: Vec<_> = members.collect();
        while let Some(member) = pending.pop() {
            for &select in self.listed_in.get(&member).into_iter().flatten() {
                if !selects.put(select.0 as usize) {
                    pending.push(Named::Type(select));
                }
            }
        }
        selects
    }
}
