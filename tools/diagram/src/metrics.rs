//! The sizes of text and boxes, in pixels.

use crate::figure::{BoxShape, Node};

pub(crate) const NAME_SIZE: i32 = 13;
pub(crate) const SMALL_SIZE: i32 = 11;
pub(crate) const LINE_HEIGHT: i32 = 14;
/// The width of the strip at the side of a simple type, an enumeration or a select.
pub(crate) const STRIP: i32 = 6;
pub(crate) const CIRCLE_RADIUS: i32 = 4;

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

/// The SVG holds each text to this width, so it is right in any font.
pub(crate) fn text_width(text: &str, size: i32) -> i32 {
    let advance = |c: char| ADVANCES.get((c as usize).wrapping_sub(32)).copied();
    let advances = text.chars().map(|c| f64::from(advance(c).unwrap_or(1000)));
    (advances.sum::<f64>() * f64::from(size) / 1000.0).ceil() as i32
}

impl Node {
    /// Each line of its text, with the size of its font.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (&str, i32)> {
        let size = match self.shape {
            BoxShape::Simple | BoxShape::Note => SMALL_SIZE,
            _ => NAME_SIZE,
        };
        let qualifier = self.qualifier.as_deref().map(|it| (it, SMALL_SIZE));
        let name = (self.shape != BoxShape::Junction).then_some((&*self.name, size));
        let alias = self.alias.as_deref().map(|it| (it, SMALL_SIZE));
        qualifier.into_iter().chain(name).chain(alias)
    }

    /// The least width and height that hold its text. Both are even.
    pub(crate) fn least_size(&self) -> (i32, i32) {
        let (across, down) = match self.shape {
            BoxShape::Schema => (24, 34),
            BoxShape::Entity => (24, 18),
            BoxShape::Simple => (12 + STRIP, 4),
            BoxShape::Defined => (20, 10),
            BoxShape::Enumeration | BoxShape::Select => (20 + STRIP, 10),
            BoxShape::Used | BoxShape::Referenced => (32, 18),
            BoxShape::Junction => (8, 8),
            BoxShape::Note => (12, 4),
        };
        let widths = self.lines().map(|(text, size)| text_width(text, size));
        let width = widths.max().unwrap_or(0) + across;
        let height = self.lines().count() as i32 * LINE_HEIGHT + down;
        (width + width % 2, height)
    }
}
