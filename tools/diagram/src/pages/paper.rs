//! Sizes of paper.

use crate::geometry::Size;
use crate::metrics::SMALL_SIZE;

/// The size of the smallest text on paper, in points.
pub(super) const SMALLEST_POINTS: f64 = 8.0;
pub(crate) const MILLIMETRES_PER_UNIT: f64 = SMALLEST_POINTS / SMALL_SIZE as f64 * 25.4 / 72.0;

/// A size of paper, and which way it is turned. Each margin is 20 mm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Paper {
    /// In tenths of a millimetre.
    sides: [u16; 2],
}

impl Paper {
    /// 210 mm by 297 mm, upright.
    pub const A4: Self = Self {
        sides: [2100, 2970],
    };
    /// 8.5 by 11 inches, upright.
    pub const LETTER: Self = Self {
        sides: [2159, 2794],
    };

    pub(crate) const MARGIN: f64 = 20.0;

    /// The same paper, with its long side across.
    #[must_use]
    pub fn landscape(self) -> Self {
        let [a, b] = self.sides;
        Self {
            sides: [a.max(b), a.min(b)],
        }
    }

    pub(crate) fn millimetres(self) -> [f64; 2] {
        self.sides.map(|it| f64::from(it) / 10.0)
    }

    /// What is within the margins, in units.
    pub(super) fn field(self) -> Size {
        let units = |side: f64| ((side - 2.0 * Self::MARGIN) / MILLIMETRES_PER_UNIT) as i32;
        let [width, height] = self.millimetres().map(units);
        Size { width, height }
    }
}
