//! Scopes, and looking names up in them.

use std::sync::Arc;

use express_parser::{Span, ast::Ident};
use rustc_hash::FxHashMap;

use super::{Resolver, Symbol, VariableSyntax};
use crate::diagnose::{Code, Suggest};
use crate::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(pub usize);

impl From<SchemaId> for ScopeId {
    fn from(schema: SchemaId) -> Self {
        Self(schema.index())
    }
}

/// A schema, its annex or an algorithm.
pub(crate) struct NameScope<'a> {
    pub schema: SchemaId,
    pub parent: Option<ScopeId>,
    pub entries: FxHashMap<Symbol, ScopeEntry>,
    pub variables: Vec<VariableSyntax<'a>>,
    /// An import failed, so an unknown name may be one that it would have brought.
    pub incomplete: bool,
    /// For an annex, its position among the loaded files.
    pub annex: Option<usize>,
}

#[derive(Clone)]
pub(crate) struct ScopeEntry {
    pub meaning: Meaning,
    pub interface: Interface,
    pub name: Arc<str>,
    /// The declaration or the import that put it here.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Item(Item),
    /// A position in the variables of a scope.
    Variable(ScopeId, usize),
    /// Its declaration or import has an error, which has been reported.
    Broken,
}

impl<'a> NameScope<'a> {
    pub fn new(schema: SchemaId, parent: Option<ScopeId>) -> Self {
        Self {
            schema,
            parent,
            entries: FxHashMap::default(),
            variables: Vec::new(),
            incomplete: false,
            annex: None,
        }
    }
}

impl<'a> Resolver<'a> {
    pub fn symbol(&self, name: &Ident) -> Symbol {
        self.symbols.of(name.as_str())
    }

    pub fn schema_of(&self, scope: ScopeId) -> SchemaId {
        self.scopes[scope.0].schema
    }

    /// Records what the text at `span` stands for.
    pub fn refer(&self, scope: ScopeId, span: Span, target: Target) {
        // Reports on models read only these.
        if self.loaded.is_known_sound && !matches!(target, Target::UnmatchedString(_)) {
            return;
        }
        let [listing, annex] = &mut self.references.borrow_mut()[self.schema_of(scope).index()];
        let is_in_annex = self.enclosing(scope).any(|it| it.annex.is_some());
        if is_in_annex { annex } else { listing }.push(Reference { span, target });
    }

    /// A scope and those around it, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = &NameScope<'a>> {
        std::iter::successors(Some(&self.scopes[scope.0]), |scope| {
            Some(&self.scopes[scope.parent?.0])
        })
    }

    /// The scopes that a look-up passes before it finds a name.
    pub fn scopes_before(
        &self,
        scope: ScopeId,
        symbol: Symbol,
    ) -> impl Iterator<Item = &NameScope<'a>> {
        self.enclosing(scope)
            .take_while(move |it| !it.entries.contains_key(&symbol))
    }

    pub fn lookup(&self, scope: ScopeId, symbol: Symbol) -> Option<Meaning> {
        self.lookup_where(scope, symbol, |_| true)
    }

    /// Looks past variables, which may take the name of a type or a function and still use it.
    pub fn lookup_item(&self, scope: ScopeId, symbol: Symbol) -> Option<Meaning> {
        self.lookup_where(scope, symbol, |it| !matches!(it, Meaning::Variable(..)))
    }

    fn lookup_where(
        &self,
        mut scope: ScopeId,
        symbol: Symbol,
        wanted: fn(Meaning) -> bool,
    ) -> Option<Meaning> {
        loop {
            match self.scopes[scope.0].entries.get(&symbol) {
                Some(entry) if wanted(entry.meaning) => return Some(entry.meaning),
                _ => scope = self.scopes[scope.0].parent?,
            }
        }
    }

    /// What `pick` makes of the item called `name`. Reports why not, where `wanted` names what it picks.
    pub fn expect<T>(
        &self,
        scope: ScopeId,
        name: &Ident,
        wanted: &str,
        pick: impl Fn(Item) -> Option<T>,
    ) -> Option<T> {
        let symbol = self.symbol(name);
        match self.lookup_item(scope, symbol) {
            Some(Meaning::Item(item)) => {
                self.refer(scope, name.span, Target::Item(item));
                self.restrict_callee(scope, name, symbol, item);
                let picked = pick(item);
                if picked.is_none() {
                    self.wrong_kind(scope, name, item, wanted);
                }
                picked
            }
            Some(_) => None,
            None => {
                if let Some(item) = self.dropped_by_a_module(scope, name)
                    && let Some(picked) = pick(item)
                {
                    self.forgive(scope, name, item);
                    return Some(picked);
                }
                let fits = |meaning| matches!(meaning, Meaning::Item(item) if pick(item).is_some());
                self.unknown_name(scope, name, wanted, self.names_in(scope, fits));
                None
            }
        }
    }

    pub fn expect_entity(&self, scope: ScopeId, name: &Ident) -> Option<EntityId> {
        self.expect(scope, name, "an entity", |item| match item {
            Item::Entity(id) => Some(id),
            _ => None,
        })
    }

    pub fn expect_named(&self, scope: ScopeId, name: &Ident) -> Option<Named> {
        self.expect(scope, name, "an entity or type", Item::named)
    }

    pub fn names_in(
        &self,
        scope: ScopeId,
        fits: impl Fn(Meaning) -> bool,
    ) -> impl Iterator<Item = &str> {
        let entries = self.enclosing(scope).flat_map(|it| it.entries.values());
        entries
            .filter(move |entry| fits(entry.meaning))
            .map(|entry| &*entry.name)
    }

    pub fn wrong_kind(&self, scope: ScopeId, name: &Ident, item: Item, wanted: &str) {
        let message = format!("`{name}` is {}, not {wanted}", self.kind_of(item));
        let diagnostic = self.diagnostic(Code::WrongKind, scope, name.span, message);
        self.report.add(self.with_declaration(diagnostic, item));
    }

    pub fn unknown_name<'c>(
        &self,
        scope: ScopeId,
        name: &Ident,
        wanted: &str,
        candidates: impl Iterator<Item = &'c str>,
    ) {
        if self.enclosing(scope).any(|scope| scope.incomplete) {
            return;
        }
        let message = format!("cannot find `{name}`");
        let diagnostic = self
            .diagnostic(Code::UnknownName, scope, name.span, message)
            .with_label(format!("expected {wanted}"));
        let elsewhere = self.declared_anywhere(scope, name.as_str()).next();
        self.report.add(match elsewhere {
            Some(item) => self.with_import_advice(diagnostic, item),
            None => diagnostic.or_similar(name, self.report.closest(name.as_str(), candidates)),
        });
    }
}
