//! What remarks say: paragraphs, lists, notes, examples and links.

use express_semantics::remarks::{AsideKind, Block, Description, Entry, Inline, Link};
use express_semantics::{LinkSubject, Location};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{anchor, headed, table};
use crate::address::Page;

const MAX_SUMMARY: usize = 160;

impl PageWriter<'_> {
    /// The text, notes and examples on whatever is declared at this place.
    pub(super) fn remark(&self, location: Location) -> Html {
        self.blocks(&self.program.description(location).blocks)
    }

    pub(super) fn blocks(&self, blocks: &[Block]) -> Html {
        html! { @for block in blocks { (self.block(block)) } }
    }

    /// The names that a function, procedure or rule declares and its remarks describe.
    pub(super) fn inner_names(&self) -> Html {
        let rows = |entries: &[Entry]| {
            let row = |it: &Entry| html! { tr { td { code { (it.name) } } td { (self.blocks(&it.blocks)) } } };
            table(&[], entries.iter().map(row))
        };
        html! {
            (headed("Parameters", rows(&self.description.parameters)))
            (headed("Local names", rows(&self.description.locals)))
        }
    }

    fn block(&self, block: &Block) -> Html {
        let items =
            |items: &[Vec<Block>]| html! { @for item in items { li { (self.blocks(item)) } } };
        match block {
            Block::Paragraph(pieces) => html! { p { (self.pieces(pieces)) } },
            Block::Title(pieces) => html! { p.title { (self.pieces(pieces)) } },
            Block::Bullets(list) => html! { ul.prose { (items(list)) } },
            Block::Numbered(list) => html! { ol.prose { (items(list)) } },
            Block::Listing(text) => html! { pre { (text) } },
            Block::Table(rows) => html! {
                div.scroll { table.prose {
                    @for (index, row) in rows.iter().enumerate() {
                        tr { @for cell in row {
                            @if index == 0 { th { (self.pieces(cell)) } } @else { td { (self.pieces(cell)) } }
                        } }
                    }
                } }
            },
            Block::Aside(aside) => {
                let class = match aside.kind {
                    AsideKind::Note => "note",
                    AsideKind::Example => "example",
                    AsideKind::Figure => "figure",
                    _ => "other",
                };
                html! { aside class=(class) { strong.label { (aside.label) } " " div { (self.blocks(&aside.blocks)) } } }
            }
            other => html! { p { (other.to_plain_text()) } },
        }
    }

    fn pieces(&self, pieces: &[Inline]) -> Html {
        html! {
            @for piece in pieces {
                @match piece {
                    Inline::Strong(inner) => { strong { (self.pieces(inner)) } }
                    Inline::Emphasis(inner) => { em { (self.pieces(inner)) } }
                    Inline::Subscript(text) => { sub { (text) } }
                    Inline::Superscript(text) => { sup { (text) } }
                    Inline::Code(text) => { code { (text) } }
                    Inline::Link(link) => @match self.link_href(link) {
                        Some(href) => { a href=(href) { (link.text) } }
                        None => { span title=(link.path) { (link.text) } }
                    },
                    other => { (other.to_plain_text()) }
                }
            }
        }
    }

    fn link_href(&self, link: &Link) -> Option<String> {
        let target = self.program.link_target(link)?;
        let page = self.href(match target.subject {
            LinkSubject::Schema(id) => Page::Schema(id),
            LinkSubject::Item(item) => item.into(),
            LinkSubject::Rule(id) => Page::Rule(id),
            LinkSubject::Constraint(id) => Page::Constraint(id),
            _ => return None,
        })?;
        Some(match target.member {
            Some(member) => format!("{page}#{}", anchor(&member)),
            None => page,
        })
    }
}

/// The first sentence of a description, on one line.
pub(crate) fn summary(description: &Description) -> String {
    let paragraph = description.first_paragraph().unwrap_or_default();
    let mut summary = String::new();
    for word in paragraph.split_whitespace() {
        if summary.ends_with('.') && word.starts_with(char::is_uppercase) {
            break;
        }
        if summary.len() + word.len() > MAX_SUMMARY {
            summary.push('…');
            break;
        }
        summary.extend([if summary.is_empty() { "" } else { " " }, word]);
    }
    summary
}
