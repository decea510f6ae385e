//! The horizontal lines of a card, each with its labels, and the leaves at their ends.

use super::drawing::Drawing;
use crate::figure::{End, Figure};
use crate::geometry::{Point, Rect, point, rect};
use crate::metrics::{Lettering, Paragraph, even};

/// From a box to a label by it. A circle fits between.
pub(super) const LABEL_INSET: i32 = 10;
const TOOTH_PITCH: i32 = 6;
/// A width at which no text is broken.
pub(super) const UNLIMITED: i32 = 1 << 24;

/// The text that a line has at one place.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub label: Paragraph,
    pub inverses: Paragraph,
}

/// Lines that end in leaves, one below the other.
#[derive(Default)]
pub(super) struct Leaves {
    /// Each with the index of its edge.
    rows: Vec<(usize, Row, Lettering)>,
}

/// Lines that leave the bottom of a box, and turn towards their leaves.
pub(super) struct Comb {
    edges: Vec<usize>,
    /// The `x` of each line. The lowest leaf has the outermost, so that no two cross.
    teeth: Vec<i32>,
    end: i32,
}

impl Row {
    /// The text of an edge at one end, or at both if they are close.
    pub(super) fn new(figure: &Figure, edge: usize, end: Option<End>, limit: i32) -> Self {
        let edge = &figure.edges[edge];
        let unless = |other: End, texts: &[String]| {
            Paragraph::of(texts.iter().filter(|_| end != Some(other)), limit)
        };
        Self {
            label: unless(End::To, &edge.label),
            inverses: unless(End::From, &edge.inverses),
        }
    }

    pub(super) fn width(&self) -> i32 {
        self.label.width().max(self.inverses.width())
    }

    pub(super) fn above(&self) -> i32 {
        (self.label.height() + 2).max(6)
    }

    pub(super) fn below(&self) -> i32 {
        match self.inverses.height() {
            0 => 6,
            // It must not seem to belong to the next label.
            height => height + 10,
        }
    }

    pub(super) fn breaks(&self) -> usize {
        self.label.breaks + self.inverses.breaks
    }

    pub(super) fn write(&self, start: Point, drawing: &mut Drawing) {
        drawing.write_above(&self.label, start);
        drawing.write_below(&self.inverses, start);
    }
}

/// How much of `room` goes to labels that want `wanted`, beside boxes that want `others`.
pub(super) fn share(room: i32, wanted: i32, others: i32) -> i32 {
    wanted.min((room - others).max(room * 9 / 20))
}

impl Leaves {
    pub(super) fn new(figure: &Figure, edges: &[usize], room: i32) -> Self {
        let row = |edge, limit| Row::new(figure, edge, None, limit);
        let leaf = |edge: usize, limit| figure.nodes[figure.edges[edge].to].lettering(limit);
        let whole = edges
            .iter()
            .map(|&it| (it, row(it, UNLIMITED), leaf(it, UNLIMITED)));
        let mut leaves = Self {
            rows: whole.collect(),
        };
        if leaves.width() > room {
            let limit = share(room, leaves.reach(), leaves.widest_leaf()) - LABEL_INSET - 2;
            leaves
                .rows
                .iter_mut()
                .for_each(|it| it.1 = row(it.0, limit));
            let limit = room - leaves.reach();
            leaves
                .rows
                .iter_mut()
                .for_each(|it| it.2 = leaf(it.0, limit));
        }
        leaves
    }

    /// From the start of the labels to the leaves.
    fn reach(&self) -> i32 {
        self.rows.iter().map(|it| it.1.width()).max().unwrap_or(0) + LABEL_INSET + 2
    }

    fn widest_leaf(&self) -> i32 {
        self.rows.iter().map(|it| it.2.width).max().unwrap_or(0)
    }

    pub(super) fn width(&self) -> i32 {
        self.reach() + self.widest_leaf()
    }

    pub(super) fn breaks(&self) -> usize {
        self.rows
            .iter()
            .map(|it| it.1.breaks() + it.2.name.breaks)
            .sum()
    }

    /// How far down each line is, and the height of them all.
    pub(super) fn levels(&self) -> (Vec<i32>, i32) {
        let (mut levels, mut labels_end, mut leaves_end) = (Vec::new(), 0, -4);
        for (_, row, leaf) in &self.rows {
            let y = (labels_end + row.above()).max(leaves_end + 4 + leaf.height / 2);
            (labels_end, leaves_end) = (y + row.below(), y + leaf.height / 2);
            levels.push(y);
        }
        (levels, even(labels_end.max(leaves_end)))
    }

    /// Draws with the labels from `corner` on. `lead_in` gives the start of each line, up
    /// to the level of its row.
    pub(super) fn draw(
        self,
        figure: &Figure,
        corner: Point,
        mut lead_in: impl FnMut(i32) -> Vec<Point>,
        drawing: &mut Drawing,
    ) {
        let (x, (levels, _)) = (corner.x + self.reach(), self.levels());
        for ((edge, row, leaf), level) in self.rows.into_iter().zip(levels) {
            let y = corner.y + level;
            let mut points = lead_in(y);
            points.push(point(x, y));
            drawing.routes.push((edge, points));
            drawing.write_above(&row.label, point(corner.x, y));
            drawing.write_below(
                &row.inverses,
                point(x - LABEL_INSET - row.inverses.width(), y),
            );
            let frame = rect(x, y - leaf.height / 2, leaf.width, leaf.height);
            drawing.boxes.push((figure.edges[edge].to, frame, leaf));
        }
    }
}

impl Comb {
    pub(super) fn new(figure: &Figure, edges: Vec<usize>, start: i32) -> Self {
        let (mut teeth, mut end) = (Vec::new(), start);
        for &edge in edges.iter().rev() {
            let clearance = 2 * i32::from(figure.edges[edge].circle == Some(End::From));
            teeth.push(end + clearance);
            end += TOOTH_PITCH + 2 * clearance;
        }
        Self { edges, teeth, end }
    }

    pub(super) fn least_box_width(&self) -> i32 {
        self.teeth.last().map_or(0, |it| it + LABEL_INSET)
    }

    /// Draws it below `frame`, and gives the number of line breaks that `room` has caused.
    pub(super) fn draw(
        mut self,
        figure: &Figure,
        frame: Rect,
        room: i32,
        drawing: &mut Drawing,
    ) -> usize {
        let leaves = Leaves::new(figure, &self.edges, room - self.end);
        let breaks = leaves.breaks();
        let lead_in = |y| {
            let x = self.teeth.pop().unwrap_or_default();
            vec![point(x, frame.bottom()), point(x, y)]
        };
        leaves.draw(
            figure,
            point(self.end + 2, frame.bottom() + 4),
            lead_in,
            drawing,
        );
        breaks
    }
}
