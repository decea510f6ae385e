//! The sizes of text and boxes, in units. A unit is a pixel on a screen, and 8/11 pt on paper.

use crate::figure::{BoxShape, Node};

pub(crate) const NAME_SIZE: i32 = 12;
pub(crate) const SMALL_SIZE: i32 = 11;
pub(crate) const LINE_HEIGHT: i32 = 14;
/// From the top of a line of text to its baseline.
pub(crate) const ASCENT: i32 = 11;
/// The width of the strip at the side of a simple type, an enumeration or a select.
pub(crate) const STRIP: i32 = 6;
pub(crate) const CIRCLE_RADIUS: i32 = 4;
/// A run of letters that is wider than this is broken anywhere.
const WIDEST_WORD: i32 = 200;

/// The advances of printable ASCII in Helvetica and Arial, in thousandths of an em.
#[rustfmt::skip]
const ADVANCES: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
    556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
    1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
    667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
    333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
    556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/// One line of text.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub words: String,
    pub size: i32,
    /// The SVG holds the text to this width, so it is right in any font.
    pub width: i32,
}

/// Lines of text, one below the other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Paragraph {
    pub lines: Vec<Text>,
    /// How many of the lines exist only because a longer one was broken.
    pub breaks: usize,
}

/// The text of a box, and the least size that holds it. Both sides are even.
#[derive(Clone, Debug)]
pub(crate) struct Lettering {
    pub name: Paragraph,
    pub alias: Paragraph,
    pub width: i32,
    pub height: i32,
}

fn advance(c: char) -> i64 {
    let known = ADVANCES.get((c as usize).wrapping_sub(32));
    known.map_or(1000, |&it| i64::from(it))
}

fn scaled(advances: i64, size: i32) -> i32 {
    ((advances * i64::from(size) + 999) / 1000) as i32
}

pub(crate) fn even(length: i32) -> i32 {
    length + (length & 1)
}

impl Text {
    pub(crate) fn new(words: &str, size: i32) -> Self {
        Self {
            words: words.to_owned(),
            size,
            width: scaled(words.chars().map(advance).sum(), size),
        }
    }
}

impl Paragraph {
    pub(crate) fn of<'t>(texts: impl IntoIterator<Item = &'t String>, limit: i32) -> Self {
        let mut paragraph = Self::default();
        for text in texts {
            paragraph.push(text, SMALL_SIZE, limit);
        }
        paragraph
    }

    /// Adds `text` in as few lines as `limit` allows, and makes those about equally long.
    pub(crate) fn push(&mut self, text: &str, size: i32, limit: i32) {
        let whole = Text::new(text, size);
        if whole.width <= limit {
            return self.lines.push(whole);
        }
        let mut words = words(text, size);
        let count = line_starts(&words, limit).len();
        // A name stays whole if breaking at spaces takes no more lines.
        let names = between_spaces(text, &words);
        if names.iter().all(|it| it.1 <= limit) && line_starts(&names, limit).len() == count {
            words = names;
        }
        let even_limits = (whole.width / count as i32..limit).step_by(8);
        let starts = (even_limits.map(|limit| line_starts(&words, limit)))
            .find(|starts| starts.len() == count)
            .unwrap_or_else(|| line_starts(&words, limit));
        let ends = starts[1..].iter().copied().chain([text.len()]);
        let lines = starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| &text[start..end]);
        (self.lines).extend(lines.map(|line| Text::new(line.trim_end(), size)));
        self.breaks += count - 1;
    }

    pub(crate) fn width(&self) -> i32 {
        self.lines.iter().map(|it| it.width).max().unwrap_or(0)
    }

    pub(crate) fn height(&self) -> i32 {
        self.lines.len() as i32 * LINE_HEIGHT
    }
}

/// The offset and width of each part that stays on one line: `shape_|aspect`, `Ifc|Wall`.
fn words(text: &str, size: i32) -> Vec<(usize, i32)> {
    let mut words = Vec::new();
    let (mut start, mut advances, mut previous) = (0, 0, '(');
    for (offset, c) in text.char_indices() {
        let follows_mark = matches!(previous, '_' | ' ' | '.') && c != ' ';
        let is_hump = previous.is_ascii_lowercase() && c.is_ascii_uppercase();
        // A name does not start in the middle of a line if that leaves `Ifc` behind.
        let may_break = follows_mark || is_hump && offset - start > 4;
        if may_break || scaled(advances, size) > WIDEST_WORD {
            words.push((start, scaled(advances, size)));
            (start, advances) = (offset, 0);
        }
        advances += advance(c);
        previous = c;
    }
    words.push((start, scaled(advances, size)));
    words
}

fn between_spaces(text: &str, words: &[(usize, i32)]) -> Vec<(usize, i32)> {
    let mut names: Vec<(usize, i32)> = Vec::new();
    for &(offset, width) in words {
        match names.last_mut().filter(|_| !text[..offset].ends_with(' ')) {
            Some(name) => name.1 += width,
            None => names.push((offset, width)),
        }
    }
    names
}

fn line_starts(words: &[(usize, i32)], limit: i32) -> Vec<usize> {
    let (mut starts, mut used) = (vec![0], 0);
    for &(offset, width) in words {
        if used > 0 && used + width > limit {
            starts.push(offset);
            used = 0;
        }
        used += width;
    }
    starts
}

impl Node {
    /// Its text, broken into lines so that the box is no wider than `limit` if it can be.
    pub(crate) fn lettering(&self, limit: i32) -> Lettering {
        let (size, across, down) = match self.shape {
            BoxShape::Schema | BoxShape::Entity => (NAME_SIZE, 16, 12),
            BoxShape::Simple => (SMALL_SIZE, 10 + STRIP, 4),
            BoxShape::Defined => (NAME_SIZE, 16, 8),
            BoxShape::Enumeration | BoxShape::Select => (NAME_SIZE, 16 + STRIP, 8),
            BoxShape::Used | BoxShape::Referenced => (SMALL_SIZE, 20, 10),
            BoxShape::Junction => (SMALL_SIZE, 8, 8),
            BoxShape::Note => (SMALL_SIZE, 12, 4),
            BoxShape::OntoOtherPage(_) | BoxShape::OntoThisPage => (SMALL_SIZE, 16, 4),
            BoxShape::Continuation => (SMALL_SIZE, 16, 8),
        };
        let limit = limit - across;
        let mut name = Paragraph::of(&self.qualifier, limit);
        if self.shape != BoxShape::Junction {
            name.push(&self.name, size, limit);
        }
        let alias = Paragraph::of(&self.alias, limit);
        let height = name.height() + alias.height() + down;
        Lettering {
            width: even(name.width().max(alias.width()) + across),
            height: match self.shape {
                BoxShape::Schema => 2 * (height - 6),
                _ => height,
            },
            name,
            alias,
        }
    }
}
