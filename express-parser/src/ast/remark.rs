use super::Text;
use crate::{SourceFile, Span};

/// A comment. Remarks are kept beside the tree, in the order of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Which delimiters it has.
    pub kind: RemarkKind,
    /// The dotted name in `(*"schema.entity" ... *)`, without its quotes. Annotated EXPRESS adds
    /// parts such as `wr:WR1` and `__note`.
    pub tag: Option<Text>,
    /// What follows the tag, without the delimiters.
    pub body: Span,
    /// The whole remark, without the line break that ends a tail remark.
    pub span: Span,
}

impl Remark {
    /// The words of the remark, given the file that it came from.
    pub fn text<'a>(&self, file: &'a SourceFile) -> &'a str {
        file.slice(self.body)
    }
}

/// The two ways to write a remark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RemarkKind {
    /// `(* ... *)`, which nests.
    Embedded,
    /// `--` to the end of the line.
    Tail,
}
