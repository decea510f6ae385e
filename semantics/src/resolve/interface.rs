//! USE and REFERENCE.
//!
//! Imports may be cyclic, so names are passed along until nothing changes. Each schema logs the
//! names that it gains, and each import reads only the part of that log which is new to it.

use std::collections::hash_map;

use express_parser::ast;

use super::scope::ScopeEntry;
use super::{Meaning, Resolver, ScopeId, Symbol};
use crate::diagnose::{Code, Suggest};
use crate::graph::{self, Reason};
use crate::*;

struct Import<'a> {
    ast: &'a ast::Interface,
    into: usize,
    /// `None` when there is no such schema, or it is too deep.
    from: Option<usize>,
    /// How much of the log of `from` has been read.
    read: usize,
}

impl Import<'_> {
    fn interface(&self) -> Interface {
        match self.ast.kind {
            ast::InterfaceKind::Use => Interface::Used,
            ast::InterfaceKind::Reference => Interface::Referenced,
        }
    }

    /// Whether the standard lets this import take the entry.
    fn may_take(&self, entry: &ScopeEntry) -> bool {
        entry.interface != Interface::Referenced
            && (self.interface() == Interface::Referenced || is_usable(entry.meaning))
    }
}

fn is_usable(meaning: Meaning) -> bool {
    !matches!(meaning, Meaning::Item(item) if item.named().is_none())
}

impl<'a> Resolver<'a> {
    pub(super) fn resolve_interfaces(&mut self) {
        let mut imports = self.imports_in_order();
        let mut logs: Vec<Vec<Symbol>> = self.scopes[..self.program.schemas.len()]
            .iter()
            .map(|scope| scope.entries.keys().copied().collect())
            .collect();
        self.propagate(&mut imports, &mut logs);

        // What is still missing never comes. It is passed on as broken, to be reported only once.
        for import in &imports {
            for item in &import.ast.items {
                self.check_listed(import, item);
            }
        }
        for import in &imports {
            for item in &import.ast.items {
                let name = item.alias.as_ref().unwrap_or(&item.name);
                let symbol = self.symbol(name);
                if !self.scopes[import.into].entries.contains_key(&symbol) {
                    let entry = ScopeEntry {
                        meaning: Meaning::Broken,
                        interface: import.interface(),
                        name: name.as_str().into(),
                        span: name.span,
                    };
                    self.offer(import, symbol, entry, &mut logs);
                }
            }
        }
        self.propagate(&mut imports, &mut logs);
    }

    /// Every import, those of a schema after those of the schemas that it imports.
    fn imports_in_order(&mut self) -> Vec<Import<'a>> {
        let asts: Vec<&'a ast::Schema> = self.loaded.units.values().map(|it| &*it.ast).collect();
        let source = |this: &Self, interface: &ast::Interface| {
            let found = this.schemas_by_name.get(&this.symbol(&interface.schema));
            found.map(|schema| schema.index())
        };
        let mut edges: Vec<Vec<usize>> = asts
            .iter()
            .map(|ast| {
                ast.interfaces
                    .iter()
                    .flat_map(|it| source(self, it))
                    .collect()
            })
            .collect();
        let order = graph::order(&edges, self.loaded.import_depth);
        let too_deep = order.cuts.iter();
        let too_deep = too_deep.filter(|cut| matches!(cut.reason, Reason::TooDeep));
        for (count, cut) in too_deep.enumerate() {
            edges[cut.from].retain(|&to| to != cut.to);
            if count == 0 {
                let limit = self.loaded.import_depth;
                let message = format!("a chain of imports exceeds the limit of {limit}");
                let span = asts[cut.from].name.span;
                self.report.add(
                    self.diagnostic(Code::DepthLimit, ScopeId(cut.from), span, message)
                        .with_help("raise the limit with `--max-import-depth`, or `Checker::max_import_depth` in a program"),
                );
            }
        }

        let mut imports = Vec::new();
        for into in order.nodes {
            let imported = graph::reachable(&edges, [into]).into_iter();
            self.program.schemas[into].imported = imported.map(SchemaId::new).collect();
            // A name that is asked for wins over one that merely comes along.
            let (whole, listed): (Vec<_>, Vec<_>) =
                (asts[into].interfaces.iter()).partition(|it| it.items.is_empty());
            imports.extend(listed.into_iter().chain(whole).map(|ast| Import {
                ast,
                into,
                from: source(self, ast).filter(|from| edges[into].contains(from)),
                read: 0,
            }));
        }
        imports
    }

    fn propagate(&mut self, imports: &mut [Import], logs: &mut [Vec<Symbol>]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for import in &mut *imports {
                let is_whole = import.ast.items.is_empty();
                if is_whole && import.from.is_none_or(|from| self.scopes[from].incomplete) {
                    changed |= !std::mem::replace(&mut self.scopes[import.into].incomplete, true);
                }
                let Some(from) = import.from else { continue };
                let unread = import.read..logs[from].len();
                if unread.is_empty() {
                    continue;
                }
                import.read = unread.end;
                changed = true;
                if is_whole {
                    for position in unread {
                        self.take_unlisted(import, from, logs[from][position], logs);
                    }
                }
                for item in &import.ast.items {
                    self.take_listed(import, from, item, logs);
                }
            }
        }
    }

    fn take_unlisted(
        &mut self,
        import: &Import,
        from: usize,
        symbol: Symbol,
        logs: &mut [Vec<Symbol>],
    ) {
        let entry = &self.scopes[from].entries[&symbol];
        if import.may_take(entry) {
            let entry = ScopeEntry {
                interface: import.interface(),
                span: import.ast.schema.span,
                ..entry.clone()
            };
            self.offer(import, symbol, entry, logs);
        }
    }

    fn take_listed(
        &mut self,
        import: &Import,
        from: usize,
        item: &ast::InterfaceItem,
        logs: &mut [Vec<Symbol>],
    ) {
        let Some(entry) = self.scopes[from].entries.get(&self.symbol(&item.name)) else {
            return;
        };
        let local = item.alias.as_ref().unwrap_or(&item.name);
        let entry = ScopeEntry {
            meaning: entry.meaning,
            interface: match is_usable(entry.meaning) {
                true => import.interface(),
                false => Interface::Referenced,
            },
            name: match &item.alias {
                Some(alias) => alias.as_str().into(),
                None => entry.name.clone(),
            },
            span: local.span,
        };
        self.offer(import, self.symbol(local), entry, logs);
    }

    fn offer(
        &mut self,
        import: &Import,
        symbol: Symbol,
        new: ScopeEntry,
        logs: &mut [Vec<Symbol>],
    ) {
        let old = match self.scopes[import.into].entries.entry(symbol) {
            hash_map::Entry::Occupied(occupied) => occupied.into_mut(),
            hash_map::Entry::Vacant(vacant) => {
                vacant.insert(new);
                return logs[import.into].push(symbol);
            }
        };
        if old.meaning == new.meaning && new.interface < old.interface {
            old.interface = new.interface;
            logs[import.into].push(symbol);
        } else if let (Meaning::Item(kept), Meaning::Item(lost)) = (old.meaning, new.meaning)
            && kept != lost
        {
            let first = old.span;
            let scope = ScopeId(import.into);
            let home = |item| &self.program[self.program.location_of(item).schema].name;
            let (code, outcome) = match import.ast.items.is_empty() {
                true => (Code::ImportClash, "is hidden by"),
                false => (Code::DuplicateName, "has the same name as"),
            };
            let message = format!(
                "`{}` from `{}` {outcome} the one from `{}`",
                new.name,
                home(lost),
                home(kept)
            );
            self.report.add(
                self.diagnostic(code, scope, new.span, message)
                    .with_related("the name is already in use here", self.file(scope), first)
                    .with_help("import one of them under another name, with AS"),
            );
        }
    }

    fn check_listed(&self, import: &Import, item: &ast::InterfaceItem) {
        let Some(from) = import.from else { return };
        let (scope, name, schema) = (ScopeId(import.into), &item.name, &import.ast.schema);
        match self.scopes[from].entries.get(&self.symbol(name)) {
            Some(entry) if import.may_take(entry) => {}
            Some(entry) => {
                let Meaning::Item(item) = entry.meaning else {
                    return;
                };
                let message = match entry.interface {
                    Interface::Referenced => {
                        format!(
                            "`{name}` cannot be imported from `{schema}`, which has it only by REFERENCE FROM"
                        )
                    }
                    _ => format!(
                        "`{name}` is {}, so it must be imported with REFERENCE FROM, not USE FROM",
                        self.kind_of(item)
                    ),
                };
                let diagnostic = self.diagnostic(Code::BadImport, scope, name.span, message);
                self.report.add(self.with_declaration(diagnostic, item));
            }
            None if self.scopes[from].incomplete || self.fails_to_import(from, name) => {}
            None => {
                let message = format!("schema `{schema}` has nothing named `{name}`");
                let diagnostic = self.diagnostic(Code::UnknownImport, scope, name.span, message);
                let elsewhere = self.declared_anywhere(scope, name.as_str()).next();
                self.report.add(match elsewhere {
                    Some(item) => self.with_declaration(diagnostic, item),
                    None => {
                        let names = self.names_in(ScopeId(from), |_| true);
                        diagnostic.or_similar(name, self.report.closest(name.as_str(), names))
                    }
                });
            }
        }
    }

    /// Whether a schema that lacks `name` asks for it in a list whose failure is reported anyway.
    /// That takes a source which does not import the schema in turn, or a ring would be silent.
    fn fails_to_import(&self, schema: usize, name: &ast::Ident) -> bool {
        let interfaces = &self.program.schemas[schema].ast.interfaces;
        interfaces.iter().any(|interface| {
            let source = self.schemas_by_name.get(&self.symbol(&interface.schema));
            let lists =
                |it: &ast::InterfaceItem| it.alias.as_ref().unwrap_or(&it.name).is(&name.text);
            interface.items.iter().any(lists)
                && source
                    .is_none_or(|&it| !self.program[it].imported.contains(&SchemaId::new(schema)))
        })
    }
}
