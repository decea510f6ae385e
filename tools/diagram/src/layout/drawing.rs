//! Boxes, lines and labels that have their places.

use crate::geometry::{Point, Rect, Shift, Size, point, rect};
use crate::metrics::{LINE_HEIGHT, Lettering, Paragraph, Text};

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    /// Each with the index of its node.
    pub boxes: Vec<(usize, Rect, Lettering)>,
    /// The ends and corners of a line, with the index of its edge.
    pub routes: Vec<(usize, Vec<Point>)>,
    pub labels: Vec<(Rect, Text)>,
}

impl Drawing {
    pub(super) fn append(&mut self, other: &Self, shift: Shift) {
        for (node, frame, lettering) in &other.boxes {
            self.boxes
                .push((*node, shift.rect(*frame), lettering.clone()));
        }
        for (edge, points) in &other.routes {
            self.routes
                .push((*edge, points.iter().map(|&it| shift.point(it)).collect()));
        }
        for (frame, text) in &other.labels {
            self.labels.push((shift.rect(*frame), text.clone()));
        }
    }

    /// Writes on top of a horizontal line, from `start` on.
    pub(super) fn write_above(&mut self, paragraph: &Paragraph, start: Point) {
        self.write(paragraph, point(start.x, start.y - paragraph.height() - 1));
    }

    pub(super) fn write_below(&mut self, paragraph: &Paragraph, start: Point) {
        self.write(paragraph, point(start.x, start.y + 1));
    }

    fn write(&mut self, paragraph: &Paragraph, corner: Point) {
        for (text, row) in paragraph.lines.iter().zip(0..) {
            let frame = rect(
                corner.x,
                corner.y + row * LINE_HEIGHT,
                text.width,
                LINE_HEIGHT,
            );
            self.labels.push((frame, text.clone()));
        }
    }

    /// From the origin to its furthest parts.
    pub(super) fn size(&self) -> Size {
        let mut size = Size::default();
        let mut reach = |x: i32, y: i32| {
            (size.width, size.height) = (size.width.max(x), size.height.max(y));
        };
        self.boxes
            .iter()
            .for_each(|it| reach(it.1.right(), it.1.bottom()));
        self.labels
            .iter()
            .for_each(|it| reach(it.0.right(), it.0.bottom()));
        self.routes
            .iter()
            .flat_map(|it| &it.1)
            .for_each(|it| reach(it.x, it.y));
        size
    }
}
