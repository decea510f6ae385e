//! What a name is: its declaration, its remarks and, for an entity, all its attributes.

use express_semantics::remarks::{Description, Link};
use express_semantics::{AttributeId, AttributeKind, EntityId, Item, Location, Program};
use lsp_types::{Contents, Hover, MarkupContent, MarkupKind};

use super::Pointed;
use super::signature::{attribute_type, signature};
use crate::analysis::{Analysis, Mention, Symbol};
use crate::workspace::FileKind;

/// An attribute of a SELECT can have hundreds of declarations.
const MOST_MEANINGS: usize = 4;

struct Page {
    kind: MarkupKind,
    paragraphs: Vec<String>,
}

impl Page {
    fn code(&mut self, text: &str) {
        self.paragraphs.push(match self.kind {
            MarkupKind::Markdown => {
                let longest = text.split(|it| it != '`').map(str::len).max();
                let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
                format!("{fence}express\n{text}\n{fence}")
            }
            _ => text.into(),
        });
    }

    fn name(&self, name: &str) -> String {
        match self.kind {
            MarkupKind::Markdown => format!("`{name}`"),
            _ => name.into(),
        }
    }
}

pub(crate) fn hover(pointed: &Pointed, kind: MarkupKind) -> Hover {
    let (analysis, program) = (&*pointed.analysis, pointed.analysis.program());
    let paragraphs = Vec::new();
    let mut page = Page { kind, paragraphs };
    for mention in pointed.mentions.iter().take(MOST_MEANINGS) {
        let symbol = mention.symbol;
        page.code(&signature(analysis, &pointed.file, symbol));
        if let Some(heading) = symbol.heading(program)
            && !matches!(symbol, Symbol::Schema(_))
        {
            let schema = page.name(&program[heading.location.schema].name);
            page.paragraphs.push(format!("In schema {schema}."));
        }
        let description = description(pointed, mention).filter(|it| !it.is_empty());
        page.paragraphs.extend(description.map(|it| {
            match page.kind {
                MarkupKind::Markdown => it
                    .to_markdown(|link| address(analysis, link))
                    .trim_end()
                    .into(),
                _ => it.first_paragraph().unwrap_or_default(),
            }
        }));
        if let Symbol::Item(Item::Entity(id)) = symbol {
            list_attributes(&mut page, program, id);
        }
    }
    if let Some(more @ 1..) = pointed.mentions.len().checked_sub(MOST_MEANINGS) {
        page.paragraphs.push(format!(
            "It can also be an attribute of other entities: {more} more."
        ));
    }
    let value = page.paragraphs.join("\n\n");
    Hover {
        contents: Contents::MarkupContent(MarkupContent::new(page.kind, value)),
        range: Some(pointed.file.positions().range(pointed.span())),
    }
}

/// A redeclared attribute that has no remark gets that of the attribute which it redeclares.
fn description(pointed: &Pointed, mention: &Mention) -> Option<Description> {
    let program = pointed.analysis.program();
    match mention.symbol {
        Symbol::Local(span) if pointed.file.kind == FileKind::Listing => {
            let schema = mention.namespace?;
            Some(program.description(Location { schema, span }))
        }
        Symbol::Attribute(id) => {
            let chain = program.redeclared(id);
            (chain.map(|it| program.description(program[it].location))).find(|it| !it.is_empty())
        }
        symbol => {
            let heading = symbol.heading(program)?;
            Some(program.rule_description(heading.location, heading.kind))
        }
    }
}

fn address(analysis: &Analysis, link: &Link) -> Option<String> {
    let Location { schema, span } = analysis.program().link_target(link)?.location;
    let file = analysis.file(&analysis.program()[schema].source);
    let uri = file.uri.0.replace('(', "%28").replace(')', "%29");
    Some(format!("{uri}#L{}", file.source.position(span.start).line))
}

fn list_attributes(page: &mut Page, program: &Program, entity: EntityId) {
    let row = |id: AttributeId| {
        let (attribute, mut notes) = (&program[id], Vec::new());
        let first_owner = program[attribute.original].owner;
        if first_owner != entity {
            notes.push(format!("from {}", program[first_owner].name));
        }
        if attribute.redeclares.is_some() {
            notes.push(format!("redeclared in {}", program[attribute.owner].name));
        }
        match (&attribute.kind, &program[attribute.original].kind) {
            (AttributeKind::Derived(_), AttributeKind::Explicit) => {
                notes.push("derived, so written as *".into())
            }
            (AttributeKind::Derived(_), _) => notes.push("derived".into()),
            (AttributeKind::Inverse(_), _) => notes.push("inverse".into()),
            (AttributeKind::Explicit, _) => {}
        }
        let mut text = format!("{} : {}", attribute.name, attribute_type(program, id));
        if !notes.is_empty() {
            text += &format!("  -- {}", notes.join(", "));
        }
        text
    };
    let layout = Vec::from_iter(program[entity].layout.iter().map(|it| it.in_force));
    let numbered = layout
        .iter()
        .enumerate()
        .map(|(at, &id)| format!("{} {}", at + 1, row(id)));
    let others = program[entity]
        .visible
        .iter()
        .filter(|it| !layout.contains(it));
    for (title, rows) in [
        ("Attributes, in Part 21 order:", Vec::from_iter(numbered)),
        (
            "Attributes that a Part 21 file does not hold:",
            others.map(|&it| row(it)).collect(),
        ),
    ] {
        if !rows.is_empty() {
            page.paragraphs.push(title.into());
            page.code(&rows.join("\n"));
        }
    }
}
