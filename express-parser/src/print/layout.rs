//! Line breaking, after Oppen: a flat list of texts, possible breaks and nested groups.

use std::borrow::Cow;

const STEP: usize = 2;
/// How far into its line a group may start and still have its later lines aligned with it.
const ALIGNMENT_REACH: usize = 16;
/// A [`Break::Lead`] that would gain no more columns than this is not taken.
const SMALL_GAIN: usize = 6;
/// Keeps the output linear in the input, however deep the nesting.
const DEEPEST_INDENT: usize = 120;

pub(super) enum LayoutItem<'a> {
    Text(Cow<'a, str>),
    /// Text, set off by a space, that does not count when deciding what fits.
    Remark(&'a str),
    Space,
    Break {
        kind: Break,
        space: bool,
    },
    /// This many line ends, or as many as are already pending.
    Lines(usize),
    Begin(Indent),
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Break {
    /// Taken if its group does not fit on the line.
    Together,
    /// Taken if what follows, up to the group's next break, does not fit.
    Fill,
    /// As `Fill`, but only where it makes real room.
    Lead,
}

/// Where a group's later lines start.
#[derive(Clone, Copy)]
pub(super) enum Indent {
    /// One step in from the enclosing group.
    Nested,
    /// One step in from the line that the group starts on.
    Hanging,
    /// Under the group's first character, if that is near the start of its line.
    Aligned,
}

#[derive(Clone, Copy, Default)]
struct Group {
    indent: usize,
    /// The innermost alignment, which hanging lines must stay to the right of.
    floor: usize,
    fits: bool,
}

pub(super) fn render(items: &[LayoutItem<'_>], width: usize) -> String {
    let sizes = sizes(items);
    let mut page = PrintedText::default();
    let mut group = Group::default();
    let mut outer = Vec::new();
    for (item, &size) in items.iter().zip(&sizes) {
        let column = page.column + usize::from(page.space);
        let fits = size != usize::MAX && column + size <= width;
        match *item {
            LayoutItem::Text(ref text) => page.write(text),
            LayoutItem::Remark(text) => {
                page.add_space();
                page.write(text);
            }
            LayoutItem::Space => page.add_space(),
            LayoutItem::Lines(count) => page.end_lines(count, group.indent),
            LayoutItem::Break { kind, space } => {
                let taken = match kind {
                    _ if group.fits => false,
                    Break::Together => true,
                    Break::Fill => !fits,
                    Break::Lead => !fits && column > group.indent + SMALL_GAIN,
                };
                if taken {
                    page.end_lines(1, group.indent);
                } else if space {
                    page.add_space();
                }
            }
            LayoutItem::Begin(indent) => {
                outer.push(group);
                let margin = page.indent.max(group.floor);
                let (indent, floor) = match indent {
                    Indent::Nested => (group.indent + STEP, group.floor),
                    Indent::Aligned if column <= margin + ALIGNMENT_REACH => (column, column),
                    Indent::Hanging | Indent::Aligned => (margin + STEP, group.floor),
                };
                group = Group {
                    indent: indent.min(DEEPEST_INDENT),
                    floor,
                    fits: fits || group.fits,
                };
            }
            LayoutItem::End => group = outer.pop().unwrap_or_default(),
        }
    }
    page.text
}

/// For each group and break, the width from it to the next break outside it; `usize::MAX` if a line
/// must end on the way.
fn sizes(items: &[LayoutItem<'_>]) -> Vec<usize> {
    /// Widths are measured back from the end; `None` stands for a line end in between.
    #[derive(Clone, Copy)]
    struct Ends {
        group: Option<usize>,
        segment: Option<usize>,
    }
    let mut sizes = vec![0; items.len()];
    let (mut position, mut next_break) = (0, 0);
    let mut ends = Ends {
        group: Some(0),
        segment: Some(0),
    };
    let mut outer = Vec::new();
    for (item, size) in items.iter().zip(&mut sizes).rev() {
        match *item {
            LayoutItem::Text(ref text) => position += text.chars().count(),
            LayoutItem::Remark(_) => {}
            LayoutItem::Space => position += 1,
            LayoutItem::Break { space, .. } => {
                position += usize::from(space);
                *size = ends.segment.map_or(usize::MAX, |end| position - end);
                (next_break, ends.segment) = (position, Some(position));
            }
            LayoutItem::Lines(_) => {
                (next_break, ends) = (
                    position,
                    Ends {
                        group: None,
                        segment: Some(position),
                    },
                )
            }
            LayoutItem::End => {
                outer.push(ends);
                ends = Ends {
                    group: Some(next_break),
                    segment: Some(next_break),
                };
            }
            LayoutItem::Begin(_) => {
                *size = ends.group.map_or(usize::MAX, |end| position - end);
                let around = outer.pop().unwrap_or(ends);
                ends = if ends.group.is_some() {
                    around
                } else {
                    Ends {
                        group: None,
                        segment: None,
                    }
                };
            }
        }
    }
    sizes
}

/// White space is held back until text follows, so no line ends in it.
#[derive(Default)]
struct PrintedText {
    text: String,
    indent: usize,
    column: usize,
    line_ends: usize,
    space: bool,
}

impl PrintedText {
    fn add_space(&mut self) {
        self.space = self.line_ends == 0 && !self.text.is_empty();
    }

    fn end_lines(&mut self, count: usize, indent: usize) {
        self.line_ends = if self.text.is_empty() {
            0
        } else {
            self.line_ends.max(count)
        };
        (self.indent, self.column, self.space) = (indent, indent, false);
    }

    fn write(&mut self, text: &str) {
        if self.line_ends > 0 {
            self.text.extend(std::iter::repeat_n('\n', self.line_ends));
            self.text.extend(std::iter::repeat_n(' ', self.indent));
        } else if self.space {
            self.text.push(' ');
            self.column += 1;
        }
        (self.line_ends, self.space) = (0, false);
        self.text.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.column + text.chars().count(),
        };
    }
}
