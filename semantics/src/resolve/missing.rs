//! Names that are used without being imported, in the two cases where that is forgiven.

use express_parser::ast::{Ident, InterfaceKind};

use super::scope::ScopeEntry;
use super::{Meaning, Resolver, ScopeId};
use crate::diagnose::Code;
use crate::*;

impl Resolver<'_> {
    /// The items that schemas declare under this name: first those that `scope` imports from.
    pub fn declared_anywhere(&self, scope: ScopeId, name: &str) -> impl Iterator<Item = Item> {
        let symbol = self.symbols.of(name);
        let imported = &self.program[self.schema_of(scope)].imported;
        let others = self.program.schemas().map(|(id, _)| id);
        let others = others.filter(|id| imported.binary_search(id).is_err());
        let schemas = imported.iter().copied().chain(others);
        schemas.filter_map(
            move |id| match self.scopes[id.index()].entries.get(&symbol)? {
                ScopeEntry {
                    meaning: Meaning::Item(item),
                    interface: Interface::Declared,
                    ..
                } => Some(*item),
                _ => None,
            },
        )
    }

    /// The one item of this name among the schemas that `scope` imports from, at any depth.
    fn within_reach(&self, scope: ScopeId, name: &Ident) -> Option<Item> {
        let imported = &self.program[self.schema_of(scope)].imported;
        let mut found = self
            .declared_anywhere(scope, name.as_str())
            .take_while(|&item| imported.contains(&self.program.location_of(item).schema));
        found.next().filter(|_| found.next().is_none())
    }

    /// What a module counted on the modules that it USEs to pass on. Modules are revised
    /// separately, so the editions at hand may not, and USE never passes on a constant or a function.
    /// An entity or type that a direct import has and withholds is this schema's own mistake, and
    /// is not forgiven.
    pub fn dropped_by_a_module(&self, scope: ScopeId, name: &Ident) -> Option<Item> {
        let interfaces = &self.program[self.schema_of(scope)].ast.interfaces;
        let is_module = interfaces
            .iter()
            .any(|it| it.kind == InterfaceKind::Use && it.items.is_empty());
        let item = is_module.then(|| self.within_reach(scope, name))??;
        let sources = interfaces.iter();
        let mut sources = sources.flat_map(|it| self.schemas_by_name.get(&self.symbol(&it.schema)));
        let is_withheld = item.named().is_some()
            && sources.any(|&it| self.lookup(it.into(), self.symbol(name)).is_some());
        (!is_withheld).then_some(item)
    }

    /// The entity after `\`, which published schemas take from among their implicit imports.
    pub fn group_entity(&self, scope: ScopeId, name: &Ident) -> Option<EntityId> {
        if self.lookup_item(scope, self.symbol(name)).is_none()
            && let Some(item @ Item::Entity(id)) = self.within_reach(scope, name)
            && self.program[self.schema_of(scope)].knows(Named::Entity(id))
        {
            self.forgive(scope, name, item);
            return Some(id);
        }
        self.expect_entity(scope, name)
    }

    pub fn forgive(&self, scope: ScopeId, name: &Ident, item: Item) {
        self.refer(scope, name.span, Target::Item(item));
        self.forgiven
            .borrow_mut()
            .push((self.schema_of(scope), item));
        let message = format!("`{name}` is used but not imported");
        let diagnostic = self.diagnostic(Code::MissingImport, scope, name.span, message);
        self.report.add(self.with_import_advice(diagnostic, item));
    }

    pub(super) fn with_import_advice(&self, diagnostic: Diagnostic, item: Item) -> Diagnostic {
        let schema = &self.program[self.program.location_of(item).schema].name;
        let name = self.program.name_of(item);
        let help = format!("import it with `REFERENCE FROM {schema} ({name});`");
        self.with_declaration(diagnostic.with_help(help), item)
    }
}
