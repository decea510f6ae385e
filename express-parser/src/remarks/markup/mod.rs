//! Reads the body of a remark. Whatever is not understood as markup stays text.

mod blocks;
mod inline;
mod table;

use super::Block;

/// Markup that nests deeper than this is left as text, so that no reader of the tree runs out of stack.
const MAX_DEPTH: usize = 8;

/// The body of a tagged remark, in the part of AsciiDoc that published schemas use.
pub(super) fn asciidoc(text: &str) -> Vec<Block> {
    blocks::read(&Vec::from_iter(text.lines()), 0)
}

/// The body of a remark without a tag. It has paragraphs, links and `names`, and no other markup.
pub(super) fn plain(text: &str) -> Vec<Block> {
    let lines = Vec::from_iter(text.lines().map(str::trim));
    let paragraphs = lines
        .split(|line| line.is_empty())
        .filter(|it| !it.is_empty());
    paragraphs
        .map(|it| Block::Paragraph(inline::plain(&it.join("\n"))))
        .collect()
}
