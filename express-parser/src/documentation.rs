use std::collections::HashMap;

use crate::ast::{Remark, RemarkKind};
use crate::remarks::NamePath;
use crate::{SourceFile, Span};

/// Finds the remarks that describe a schema, declaration, attribute, rule or enumeration item.
///
/// It gives the main text as it is written. [`Annotations`](crate::remarks::Annotations) also gives
/// notes, examples and links.
///
/// ```
/// use express_parser::{Documentation, SourceFile, parse};
///
/// let file = SourceFile::new("a.exp", "SCHEMA a;\n-- A length.\nTYPE t = REAL; END_TYPE;\nEND_SCHEMA;");
/// let parsed = parse(&file);
/// let documentation = Documentation::new(&file, &parsed.remarks);
/// let span = parsed.schemas[0].declarations[0].span();
/// assert_eq!(documentation.get(&["a", "t"], span).as_deref(), Some("A length."));
/// ```
#[derive(Debug)]
pub struct Documentation<'a> {
    file: &'a SourceFile,
    remarks: &'a [Remark],
    by_tag: HashMap<String, Vec<&'a Remark>>,
}

impl<'a> Documentation<'a> {
    /// Indexes the remarks that parsing `file` gave.
    pub fn new(file: &'a SourceFile, remarks: &'a [Remark]) -> Self {
        let mut by_tag = HashMap::<_, Vec<_>>::new();
        for remark in remarks {
            let path = remark.tag.as_ref().and_then(|tag| NamePath::parse(tag, 0));
            if let Some(path) = path.filter(|it| it.role.is_none()) {
                let names = path.steps.iter().map(|it| it.name.to_ascii_lowercase());
                let key = Vec::from_iter(names).join(".");
                by_tag.entry(key).or_default().push(remark);
            }
        }
        Self {
            by_tag,
            ..Self::without_tags(file, remarks)
        }
    }

    /// One that finds remarks only by where they stand.
    #[doc(hidden)]
    pub fn without_tags(file: &'a SourceFile, remarks: &'a [Remark]) -> Self {
        let by_tag = HashMap::new();
        Self {
            file,
            remarks,
            by_tag,
        }
    }

    /// The description of the item at `span`, whose `path` is its name after those of the schema
    /// and the declarations around it.
    ///
    /// It is the first of these that has any words, without delimiters or common indentation:
    ///
    /// 1. the remarks tagged with the path. A tag may leave out the schema, and within the item
    ///    or next to it may be the bare name;
    /// 2. the remarks on the lines directly before the item;
    /// 3. a remark after the item on its last line, or at the end of its first.
    ///
    /// The text is the author's: escape it for wherever it goes.
    pub fn get(&self, path: &[&str], span: Span) -> Option<String> {
        if self.remarks.is_empty() {
            return None;
        }
        let name = path.last().copied().unwrap_or_default();
        self.words(self.tagged(path, span))
            .or_else(|| self.beside(name, span))
    }

    pub(crate) fn beside(&self, name: &str, span: Span) -> Option<String> {
        let describes = |remark: &&Remark| {
            remark
                .tag
                .as_ref()
                .is_none_or(|tag| tag.eq_ignore_ascii_case(name))
        };
        let words_of = |remarks: &[Remark]| self.words(remarks.iter().filter(describes));
        words_of(self.before(span))
            .or_else(|| {
                words_of(self.after(span)).filter(|words| !words.eq_ignore_ascii_case(name))
            })
            .or_else(|| words_of(self.after_heading(span)))
    }

    fn tagged(&self, path: &[&str], span: Span) -> Vec<&'a Remark> {
        let mut found = Vec::new();
        if self.by_tag.is_empty() {
            return found;
        }
        for omitted in 0..path.len() {
            let tag = path[omitted..].join(".").to_ascii_lowercase();
            let remarks = self.by_tag.get(&tag).into_iter().flatten().copied();
            found.extend(remarks.filter(|remark| omitted <= 1 || span.to(remark.span) == span));
        }
        found.sort_by_key(|remark| remark.span);
        found
    }

    fn before(&self, span: Span) -> &'a [Remark] {
        let end = self
            .remarks
            .partition_point(|remark| remark.span.end <= span.start);
        let (mut first, mut next) = (end, span.start);
        while let Some(remark) = self.remarks[..first].last() {
            let gap = self.file.slice(Span::new(remark.span.end, next));
            let is_adjacent = gap.trim_start().is_empty()
                && gap.replace("\r\n", "\n").matches(['\n', '\r']).count() <= 1;
            // Tail remarks continue one another, whereas an embedded one is complete.
            let continues = first == end
                || (remark.kind, self.remarks[first].kind) == (RemarkKind::Tail, RemarkKind::Tail);
            if !(is_adjacent && continues && self.starts_line(remark.span.start)) {
                break;
            }
            (first, next) = (first - 1, remark.span.start);
        }
        &self.remarks[first..end]
    }

    fn after(&self, span: Span) -> &'a [Remark] {
        // After `(a, b);` a remark is about the type, unless `b` has the line to itself.
        let closes_list = |c| matches!(c, ')' | ';') && self.starts_line(span.start);
        self.next_remark(span.end, |gap| {
            gap.chars()
                .all(|c| matches!(c, ' ' | '\t' | ',') || closes_list(c))
        })
    }

    fn after_heading(&self, span: Span) -> &'a [Remark] {
        // Punctuation means that the line has gone on to members, which the remark may be about.
        let is_heading = |line: &str| {
            !line
                .trim_end()
                .trim_end_matches(';')
                .contains([';', ':', ',', '('])
        };
        self.next_remark(span.start, |gap| {
            gap.len() < span.range().len() && !gap.contains(['\n', '\r']) && is_heading(gap)
        })
    }

    /// The first remark from `offset` on, if the text up to it is acceptable.
    fn next_remark(&self, offset: u32, accepts: impl Fn(&str) -> bool) -> &'a [Remark] {
        let index = self
            .remarks
            .partition_point(|remark| remark.span.start < offset);
        match self.remarks.get(index) {
            Some(remark) if accepts(self.file.slice(Span::new(offset, remark.span.start))) => {
                &self.remarks[index..=index]
            }
            _ => &[],
        }
    }

    fn starts_line(&self, offset: u32) -> bool {
        let before = self
            .file
            .slice(Span::new(0, offset))
            .trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    pub(crate) fn words(&self, remarks: impl IntoIterator<Item = &'a Remark>) -> Option<String> {
        let text = text_of(self.file, remarks);
        let text = Vec::from_iter(text.lines().filter(|line| !is_ruler(line))).join("\n");
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }
}

/// The bodies of remarks, without their common indentation. Each embedded remark starts a paragraph.
pub(crate) fn text_of<'a>(
    file: &SourceFile,
    remarks: impl IntoIterator<Item = &'a Remark>,
) -> String {
    let mut lines = Vec::new();
    for remark in remarks {
        let text = crate::encoding::with_line_feeds(remark.text(file));
        match remark.kind {
            RemarkKind::Tail => lines.push(
                text.strip_prefix(' ')
                    .unwrap_or(&text)
                    .trim_end()
                    .to_owned(),
            ),
            RemarkKind::Embedded => {
                lines.push(String::new());
                lines.extend(unindented(&text));
            }
        }
    }
    lines.join("\n")
}

fn unindented(text: &str) -> impl Iterator<Item = String> {
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later_lines = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let common = later_lines.map(indentation).min().unwrap_or(0);
    text.lines().enumerate().map(move |(number, line)| {
        let cut = if number == 0 {
            indentation(line)
        } else {
            common.min(indentation(line))
        };
        line[cut..].trim_end().to_owned()
    })
}

/// A line of dashes or stars, drawn for the eye.
fn is_ruler(line: &str) -> bool {
    line.len() >= 3 && line.chars().all(|c| matches!(c, '-' | '*' | '=' | ' '))
}
