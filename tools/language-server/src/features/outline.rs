//! The symbols of a document, and of the workspace. Both need only a parse.

use express_mapping::compiler::editing as mapping;
use express_parser::ast::{self, Declaration, DeclarationKind, UnderlyingType};
use express_semantics::Span;
use lsp_types::{BaseSymbolInformation, DocumentSymbol, SymbolInformation, SymbolKind};

use crate::workspace::{File, FileKind, Reading, Workspace};

/// An editor shows only the first few, and asks again as the user types.
const MOST_MATCHES: usize = 500;

struct Entry {
    name: Span,
    whole: Span,
    kind: SymbolKind,
    /// The type of an attribute, or the result of a function.
    detail: Option<Span>,
    children: Vec<Entry>,
}

impl Entry {
    fn new(name: &ast::Ident, whole: Span, kind: SymbolKind) -> Self {
        Self::at(name.span, whole, kind)
    }

    fn at(name: Span, whole: Span, kind: SymbolKind) -> Self {
        Self {
            name,
            whole: whole.to(name),
            kind,
            detail: None,
            children: Vec::new(),
        }
    }

    fn typed(self, ty: &ast::Type) -> Self {
        let detail = Some(ty.span);
        Self { detail, ..self }
    }

    /// An editor rejects an empty name, which mending can leave.
    fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children
            .extend(children.into_iter().filter(|it| !it.name.is_empty()));
        self.children.sort_by_key(|it| it.name);
        self
    }
}

fn entries(file: &File) -> Vec<Entry> {
    if file.kind == FileKind::Mapping {
        let outlines = mapping::outline(&file.source).into_iter();
        let entries = outlines.map(|it| {
            let whole = it
                .attributes
                .iter()
                .fold(it.entity, |whole, &it| whole.to(it));
            let attributes = it
                .attributes
                .iter()
                .map(|&it| Entry::at(it, it, SymbolKind::Field));
            Entry::at(it.entity, whole, SymbolKind::Class).with(attributes)
        });
        return entries.collect();
    }
    let schemas = file.tree(Reading::Mended).schemas.iter();
    let entries = schemas.map(|schema| {
        let constants = schema.constants.iter();
        Entry::new(&schema.name, schema.span, SymbolKind::Module)
            .with(
                constants
                    .map(|it| Entry::new(&it.name, it.span, SymbolKind::Constant).typed(&it.ty)),
            )
            .with(schema.declarations.iter().map(of_declaration))
    });
    entries.collect()
}

fn of_declaration(declaration: &Declaration) -> Entry {
    let kind = match declaration.kind() {
        DeclarationKind::Entity => SymbolKind::Class,
        DeclarationKind::Type => SymbolKind::Struct,
        DeclarationKind::Function | DeclarationKind::Procedure => SymbolKind::Function,
        DeclarationKind::Rule | DeclarationKind::SubtypeConstraint => SymbolKind::Event,
        DeclarationKind::Constant => SymbolKind::Constant,
    };
    let mut entry = Entry::new(declaration.name(), declaration.span(), kind);
    match declaration {
        Declaration::Entity(entity) => entry.with(of_entity(entity)),
        Declaration::Type(ty) => {
            match &ty.underlying {
                UnderlyingType::Concrete(it) => entry = entry.typed(it),
                UnderlyingType::Select(_) => entry.kind = SymbolKind::Interface,
                UnderlyingType::Enumeration(it) => {
                    entry.kind = SymbolKind::Enum;
                    let items = it.items.iter();
                    entry =
                        entry.with(items.map(|it| Entry::new(it, it.span, SymbolKind::EnumMember)));
                }
            }
            entry.with(labelled(&ty.where_rules))
        }
        Declaration::Function(it) => entry.typed(&it.result).with(nested(&it.body)),
        Declaration::Procedure(it) => entry.with(nested(&it.body)),
        Declaration::Rule(it) => entry.with(nested(&it.body)).with(labelled(&it.where_rules)),
        Declaration::SubtypeConstraint(_) | Declaration::Broken(_) => entry,
    }
}

fn nested(body: &ast::Algorithm) -> Vec<Entry> {
    body.declarations.iter().map(of_declaration).collect()
}

fn labelled(rules: &[ast::DomainRule]) -> impl Iterator<Item = Entry> {
    (rules.iter()).filter_map(|it| Some(Entry::new(it.label.as_ref()?, it.span, SymbolKind::Event)))
}

fn of_entity(entity: &ast::Entity) -> impl Iterator<Item = Entry> {
    let attribute = |name: &ast::AttributeName, whole, ty, kind| {
        Entry::new(name.local_name(), whole, kind).typed(ty)
    };
    let explicit = entity.explicit.iter().flat_map(move |group| {
        (group.names.iter()).map(move |it| attribute(it, group.span, &group.ty, SymbolKind::Field))
    });
    let computed = (entity.derived.iter().map(|it| (&it.name, it.span, &it.ty)))
        .chain(entity.inverse.iter().map(|it| (&it.name, it.span, &it.ty)));
    let unique = entity.unique_rules.iter();
    explicit
        .chain(
            computed.map(move |(name, whole, ty)| attribute(name, whole, ty, SymbolKind::Property)),
        )
        .chain(
            unique
                .filter_map(|it| Some(Entry::new(it.label.as_ref()?, it.span, SymbolKind::Event))),
        )
        .chain(labelled(&entity.where_rules))
}

#[expect(deprecated, reason = "the field has to be filled in")]
fn as_tree(file: &File, entry: Entry) -> DocumentSymbol {
    let children = entry.children.into_iter().map(|it| as_tree(file, it));
    DocumentSymbol {
        name: file.slice(entry.name).into(),
        detail: entry
            .detail
            .map(|it| express_semantics::text::on_one_line(file.slice(it))),
        kind: entry.kind,
        tags: None,
        deprecated: None,
        range: file.positions().range(entry.whole),
        selection_range: file.positions().range(entry.name),
        children: Some(children.collect()),
    }
}

pub(crate) fn tree(file: &File) -> Vec<DocumentSymbol> {
    entries(file)
        .into_iter()
        .map(|it| as_tree(file, it))
        .collect()
}

/// An entry without its children, and the name of the one around it.
struct Row<'f> {
    file: &'f File,
    name: Span,
    kind: SymbolKind,
    container: Option<Span>,
}

fn rows(file: &File) -> Vec<Row<'_>> {
    let mut pending = Vec::from_iter(entries(file).into_iter().rev().map(|it| (it, None)));
    let mut rows = Vec::new();
    while let Some((
        Entry {
            name,
            kind,
            children,
            ..
        },
        container,
    )) = pending.pop()
    {
        rows.push(Row {
            file,
            name,
            kind,
            container,
        });
        pending.extend(children.into_iter().rev().map(|it| (it, Some(name))));
    }
    rows
}

#[expect(deprecated, reason = "the field has to be filled in")]
fn information(row: Row<'_>) -> SymbolInformation {
    SymbolInformation {
        deprecated: None,
        location: row.file.location(row.name),
        base_symbol_information: BaseSymbolInformation {
            name: row.file.slice(row.name).into(),
            kind: row.kind,
            tags: None,
            container_name: row.container.map(|it| row.file.slice(it).into()),
        },
    }
}

/// For an editor that cannot show a tree.
pub(crate) fn list(file: &File) -> Vec<SymbolInformation> {
    rows(file).into_iter().map(information).collect()
}

/// How well a name fits a query. The best comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Start,
    Inside,
    /// The letters come in order, with others between them.
    Scattered,
}

/// `query` is in lower case.
fn fit(name: &str, query: &str) -> Option<Fit> {
    let mut letters = name.bytes().map(|it| it.to_ascii_lowercase());
    query
        .bytes()
        .all(|wanted| letters.any(|it| it == wanted))
        .then_some(())?;
    Some(match name.to_ascii_lowercase().find(query) {
        Some(0) if name.len() == query.len() => Fit::Whole,
        Some(0) => Fit::Start,
        Some(_) => Fit::Inside,
        None => Fit::Scattered,
    })
}

pub(crate) fn search(workspace: &Workspace, query: &str) -> Vec<SymbolInformation> {
    let query = query.trim().to_ascii_lowercase();
    let listings = workspace.files().filter(|it| it.kind == FileKind::Listing);
    let rows = listings.flat_map(|it| rows(it));
    let mut found =
        Vec::from_iter(rows.filter_map(|it| Some((fit(it.file.slice(it.name), &query)?, it))));
    fn rank<'a>((fit, row): &'a (Fit, Row<'_>)) -> impl Ord + use<'a> {
        let is_member = matches!(
            row.kind,
            SymbolKind::Field | SymbolKind::Property | SymbolKind::EnumMember | SymbolKind::Event
        );
        (
            fit,
            is_member,
            row.name.range().len(),
            row.file.path().as_os_str(),
            row.name,
        )
    }
    found.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)));
    (found
        .into_iter()
        .take(MOST_MATCHES)
        .map(|it| information(it.1)))
    .collect()
}
