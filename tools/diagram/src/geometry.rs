//! Points and rectangles, with y growing downwards.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

/// Moves things so that their origin is at `to`. Mirrored, they extend to the left of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub to: Point,
    pub is_mirrored: bool,
}

pub(crate) fn point(x: i32, y: i32) -> Point {
    Point { x, y }
}

pub(crate) fn rect(x: i32, y: i32, width: i32, height: i32) -> Rect {
    Rect {
        x,
        y,
        width,
        height,
    }
}

impl Size {
    /// By how much it is too wide and too tall for `room`, in all.
    pub(crate) fn excess(self, room: Self) -> i32 {
        (self.width - room.width).max(0) + (self.height - room.height).max(0)
    }
}

impl Rect {
    pub(crate) fn right(self) -> i32 {
        self.x + self.width
    }

    pub(crate) fn bottom(self) -> i32 {
        self.y + self.height
    }
}

impl Shift {
    pub(crate) fn to(to: Point) -> Self {
        Self {
            to,
            is_mirrored: false,
        }
    }

    pub(crate) fn point(self, at: Point) -> Point {
        let x = if self.is_mirrored { -at.x } else { at.x };
        point(self.to.x + x, self.to.y + at.y)
    }

    pub(crate) fn rect(self, it: Rect) -> Rect {
        let left = if self.is_mirrored { it.right() } else { it.x };
        let Point { x, y } = self.point(point(left, it.y));
        Rect { x, y, ..it }
    }
}
