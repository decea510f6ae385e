//! Gives every declaration its id, and resolves all but expressions and statements.
//!
//! No step stops at an error. What is faulty is reported once and replaced by something that fits
//! everywhere (a type by GENERIC, a name by [`Meaning::Broken`]), and cycles are cut.

mod annex;
mod attributes;
mod compatibility;
mod constraints;
mod declare;
mod implicit;
mod inheritance;
mod interface;
mod known;
mod missing;
mod narrowing;
mod report;
mod restrictions;
mod scope;
mod sightings;
mod symbol;
mod syntax;
mod types;
mod uses;

pub(crate) use compatibility::Classes;
pub(crate) use scope::{Meaning, ScopeId};
pub(crate) use symbol::Symbol;
pub(crate) use syntax::*;
pub(crate) use types::{aggregate_of, literal_bound};

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::annotated::{FileRemarks, check_remarks};
use crate::diagnose::DiagnosticLog;
use crate::editing::Sighting;
use crate::load::Loaded;
use crate::*;
use compatibility::Domain;
use inheritance::Lineage;
use scope::NameScope;
use symbol::Symbols;

/// The program under construction, with what is needed to finish it.
pub(crate) struct Resolver<'a> {
    pub program: Program,
    pub report: &'a DiagnosticLog,
    pub loaded: &'a Loaded,
    pub max_depth: usize,
    pub symbols: Symbols,
    pub syntax: Syntax<'a>,
    /// Those of the schemas first, in order of id; then those of algorithms.
    pub scopes: Vec<NameScope<'a>>,
    pub schemas_by_name: FxHashMap<Symbol, SchemaId>,
    pub named_by_name: FxHashMap<Symbol, Vec<Named>>,
    pub attributes_by_name: FxHashMap<Symbol, Vec<AttributeId>>,
    /// The enumerations that list an item of each name.
    pub enumerations_by_item: FxHashMap<Symbol, Vec<TypeId>>,
    /// The words of declarations that did not parse: any may be an attribute or an item.
    pub broken_words: FxHashSet<Symbol>,
    /// Types that lost a member or their definition to an error.
    incomplete_types: FxHashSet<TypeId>,
    /// Where the bounds and widths start that lowering has found to be a constant `?`.
    pub indeterminate_bounds: RefCell<FxHashSet<(ScopeId, u32)>>,
    /// By entity.
    pub lineages: Vec<Lineage>,
    /// By type; filled for the SELECTs that are asked about.
    domains: Vec<OnceCell<Domain>>,
    /// By schema: those in its listing, and those in its annex.
    references: RefCell<Vec<[Vec<Reference>; 2]>>,
    sightings: RefCell<Vec<Sighting>>,
    /// What schemas use without importing it.
    forgiven: RefCell<Vec<(SchemaId, Item)>>,
    /// By file.
    pub remarks: Vec<Arc<FileRemarks>>,
    /// By schema.
    files: Vec<usize>,
}

pub(crate) fn resolve<'a>(
    loaded: &'a Loaded,
    report: &'a DiagnosticLog,
    max_depth: usize,
) -> Resolver<'a> {
    let files = loaded.files.iter();
    let mut resolver = Resolver {
        program: Program::empty(),
        report,
        loaded,
        max_depth,
        symbols: Symbols::default(),
        syntax: Syntax::default(),
        scopes: Vec::new(),
        schemas_by_name: FxHashMap::default(),
        named_by_name: FxHashMap::default(),
        attributes_by_name: FxHashMap::default(),
        enumerations_by_item: FxHashMap::default(),
        broken_words: FxHashSet::default(),
        incomplete_types: FxHashSet::default(),
        indeterminate_bounds: RefCell::default(),
        lineages: Vec::new(),
        domains: Vec::new(),
        references: RefCell::new(vec![Default::default(); loaded.units.len()]),
        sightings: RefCell::default(),
        forgiven: RefCell::default(),
        remarks: files
            .map(|file| Arc::new(FileRemarks::new(&file.source, &file.schemas, &file.remarks)))
            .collect(),
        files: loaded.units.values().map(|unit| unit.file).collect(),
    };
    resolver.declare_schemas();
    resolver.resolve_interfaces();
    resolver.resolve_types();
    let entities = resolver.resolve_supertypes();
    resolver.resolve_attributes(&entities);
    resolver.resolve_constraints();
    resolver.list_what_schemas_know();
    resolver.resolve_annexes();
    if !loaded.is_known_sound {
        check_remarks(&mut resolver);
    }
    resolver
}

impl Resolver<'_> {
    pub fn finish(mut self) -> Program {
        let schemas = self.program.schemas.iter_mut();
        for (schema, [in_listing, in_annex]) in schemas.zip(self.references.into_inner()) {
            schema.references = References::new(in_listing);
            if let Some(annex) = &mut schema.annex {
                annex.references = References::new(in_annex);
            }
        }
        self.program
    }
}
