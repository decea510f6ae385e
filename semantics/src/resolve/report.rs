//! The wording that diagnostics share, and the text and remarks that rows keep.

use express_parser::{Diagnostic, Documentation, SourceFile, Span, ast::Ident};
use rustc_hash::FxHashMap;

use super::{Resolver, ScopeId};
use crate::diagnose::Code;
use crate::graph::{CYCLE_SHOWN, Cut, Reason};
use crate::ir::AggregateKind;
use crate::*;

impl Resolver<'_> {
    pub fn file(&self, scope: ScopeId) -> &SourceFile {
        &self.loaded.files[self.file_index(scope)].source
    }

    fn file_index(&self, scope: ScopeId) -> usize {
        let annex = self.enclosing(scope).find_map(|it| it.annex);
        annex.unwrap_or(self.files[self.schema_of(scope).index()])
    }

    pub fn text(&self, scope: ScopeId, span: Span) -> String {
        self.file(scope).slice(span).to_owned()
    }

    pub fn location(&self, scope: ScopeId, span: Span) -> Location {
        let schema = self.schema_of(scope);
        Location { schema, span }
    }

    /// The remark on something that is not a rule, and so is not in a report on a model.
    pub fn doc_for_authors(&self, scope: ScopeId, name: &Ident, span: Span) -> Option<String> {
        (!self.loaded.is_known_sound).then(|| self.doc(scope, name, span))?
    }

    /// The remark on the item at `span`.
    pub fn doc(&self, scope: ScopeId, name: &Ident, span: Span) -> Option<String> {
        let file = &self.remarks[self.file_index(scope)];
        if !file.has_tags {
            return Documentation::without_tags(&file.source, &file.remarks)
                .get(&[name.as_str()], span);
        }
        let annotations = file.annotations();
        annotations.written_text(annotations.outline().named_at(name.span)?)
    }

    pub fn diagnostic(
        &self,
        code: Code,
        scope: ScopeId,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        code.at(self.file(scope), span, message)
    }

    pub fn complain(&self, code: Code, scope: ScopeId, span: Span, message: impl Into<String>) {
        self.report.add(self.diagnostic(code, scope, span, message));
    }

    /// A diagnostic for text that breaks a clause of the standard.
    pub fn breach(
        &self,
        code: Code,
        clause: &str,
        scope: ScopeId,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        let diagnostic = self.diagnostic(code, scope, span, message);
        diagnostic.with_label(format!("ISO 10303-11, {clause}"))
    }

    pub fn forbid(
        &self,
        code: Code,
        clause: &str,
        scope: ScopeId,
        span: Span,
        message: impl Into<String>,
    ) {
        self.report
            .add(self.breach(code, clause, scope, span, message));
    }

    pub fn with_note(&self, diagnostic: Diagnostic, note: &str, at: Location) -> Diagnostic {
        diagnostic.with_related(note, self.file(at.schema.into()), at.span)
    }

    pub fn with_declaration(&self, diagnostic: Diagnostic, item: Item) -> Diagnostic {
        let note = format!("`{}` is declared here", self.program.name_of(item));
        self.with_note(diagnostic, &note, self.program.location_of(item))
    }

    pub fn with_attribute(&self, diagnostic: Diagnostic, attribute: AttributeId) -> Diagnostic {
        let attribute = &self.program[attribute];
        let owner = &self.program[attribute.owner].name;
        let note = format!("`{owner}.{}` is declared here", attribute.name);
        self.with_note(diagnostic, &note, attribute.location)
    }

    pub fn repeated(&self, code: Code, scope: ScopeId, name: &Ident, first: Span) {
        let verb = match code {
            Code::Repeated => "written",
            _ => "declared",
        };
        let message = format!("`{name}` is {verb} twice");
        let diagnostic = self.diagnostic(code, scope, name.span, message);
        let note = format!("first {verb} here");
        self.report
            .add(diagnostic.with_related(note, self.file(scope), first));
    }

    /// The names without their repetitions, which are reported.
    pub fn distinct<'n>(
        &self,
        code: Code,
        scope: ScopeId,
        names: impl IntoIterator<Item = &'n Ident>,
    ) -> Vec<&'n Ident> {
        let mut names: Vec<_> = names.into_iter().collect();
        if names.len() > 1 {
            let mut seen = FxHashMap::default();
            seen.reserve(names.len());
            names.retain(|name| {
                let first = *seen.entry(self.symbol(name)).or_insert(name.span);
                if first != name.span {
                    self.repeated(code, scope, name, first);
                }
                first == name.span
            });
        }
        names
    }

    /// Reports the edges that were cut from a graph whose nodes are the given items.
    pub fn report_cuts(&self, code: Code, cuts: &[Cut], item: impl Fn(usize) -> Item) {
        let mut too_deep = false;
        for cut in cuts {
            let name = |node| self.program.name_of(item(node));
            let at = self.program.location_of(item(cut.to));
            match &cut.reason {
                Reason::Cycle(nodes) => {
                    let mut path: Vec<_> = nodes.iter().map(|&node| name(node)).collect();
                    path.extend((nodes.len() == CYCLE_SHOWN).then_some("..."));
                    path.push(name(cut.to));
                    let message = match code {
                        Code::CyclicSubtype => format!("`{}` is its own supertype", path[0]),
                        _ => format!("`{}` is defined in terms of itself", path[0]),
                    };
                    let mut diagnostic = self
                        .diagnostic(code, at.schema.into(), at.span, message)
                        .with_label(path.join(" -> "));
                    if cut.from != cut.to {
                        let last = self.program.location_of(item(cut.from));
                        diagnostic = self.with_note(diagnostic, "the cycle closes here", last);
                    }
                    self.report.add(diagnostic);
                }
                Reason::TooDeep if std::mem::replace(&mut too_deep, true) => {}
                Reason::TooDeep => self.too_deep(at, name(cut.to)),
            }
        }
    }

    pub fn too_deep(&self, at: Location, name: &str) {
        let limit = self.max_depth;
        let message =
            format!("a chain of declarations through `{name}` exceeds the limit of {limit}");
        self.report.add(
            self.diagnostic(Code::DepthLimit, at.schema.into(), at.span, message)
                .with_help(
                    "raise the limit with `--max-declaration-depth`, or \
                    `Checker::max_declaration_depth` in a program",
                ),
        );
    }

    pub fn kind_of(&self, item: Item) -> &'static str {
        match item {
            Item::Entity(_) => "an entity",
            Item::Type(_) => "a type",
            Item::Constant(_) => "a constant",
            Item::Function(id) => match self.program[id].kind {
                FunctionKind::Function => "a function",
                FunctionKind::Procedure => "a procedure",
            },
        }
    }

    /// A type as EXPRESS writes it, without bounds or widths.
    pub fn describe(&self, mut ty: &Type) -> String {
        let mut text = String::new();
        loop {
            let (word, element) = match ty {
                Type::Integer => ("INTEGER", None),
                Type::Real => ("REAL", None),
                Type::Number => ("NUMBER", None),
                Type::Boolean => ("BOOLEAN", None),
                Type::Logical => ("LOGICAL", None),
                Type::String(_) => ("STRING", None),
                Type::Binary(_) => ("BINARY", None),
                Type::Generic => ("GENERIC", None),
                Type::GenericEntity => ("GENERIC_ENTITY", None),
                Type::Named(named) => (self.program.name_of(*named), None),
                Type::GenericAggregate(element) => ("AGGREGATE", Some(&**element)),
                Type::Aggregate(aggregate) => {
                    let word = match aggregate.kind {
                        AggregateKind::Array => "ARRAY",
                        AggregateKind::List => "LIST",
                        AggregateKind::Bag => "BAG",
                        AggregateKind::Set => "SET",
                    };
                    (word, Some(&aggregate.element))
                }
            };
            text += word;
            let Some(element) = element else { return text };
            text += " OF ";
            ty = element;
        }
    }
}
