//! Packs rectangles into a given width: each goes as high as it can, and then as far left.

use crate::geometry::{Point, Size, point};

pub(super) struct Skyline {
    width: i32,
    /// From each `x` to the next, the room is free below `y`.
    steps: Vec<Point>,
    /// Of all that has been placed.
    pub size: Size,
}

impl Skyline {
    pub(super) fn new(width: i32) -> Self {
        Self {
            width,
            steps: vec![Point::default()],
            size: Size::default(),
        }
    }

    /// Whatever comes next goes below all that is there.
    pub(super) fn level(&mut self) {
        let y = self.steps.iter().map(|it| it.y).max().unwrap_or(0);
        self.steps = vec![point(0, y)];
    }

    /// Gives the corner of a new rectangle, and keeps `gap` free to its right and below it.
    pub(super) fn place(&mut self, size: Size, gap: i32) -> Point {
        let span = size.width + gap;
        let corners = self.steps.iter().enumerate().map(|(index, step)| {
            let covered = self.steps[index..]
                .iter()
                .take_while(|it| it.x < step.x + span);
            point(step.x, covered.map(|it| it.y).max().unwrap_or(0))
        });
        let corners = corners.filter(|it| it.x == 0 || it.x + size.width <= self.width);
        let corner = corners.min_by_key(|it| (it.y, it.x)).unwrap_or_default();
        let end = corner.x + span;
        let first = self.steps.partition_point(|it| it.x < corner.x);
        let last = self.steps.partition_point(|it| it.x <= end);
        let raised = [
            point(corner.x, corner.y + size.height + gap),
            point(end, self.steps[last - 1].y),
        ];
        self.steps.splice(first..last, raised);
        self.size.width = self.size.width.max(corner.x + size.width);
        self.size.height = self.size.height.max(corner.y + size.height);
        corner
    }
}
