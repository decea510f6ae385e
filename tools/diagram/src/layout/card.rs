//! A box with all that moves with it. Here it faces right; in a right column it is mirrored.
//!
//! ```text
//!    (3,1 (2))                    caps
//!   ┌────o─────┐ owner
//!   │   part   ├───────────────   ports, whose lines go on to the channel
//!   └┰──┬─┬────┘
//!    ┃  │ │ id
//!    ┃  │ └──────o STRING         leaves: at the side if there is room, or else on a comb
//!    ┃  │   mass
//!    ┃  └────────o REAL
//!    ┃                            stems of trunks
//! ```

use super::drawing::Drawing;
use super::roles::{Role, Roles};
use super::rows::{Comb, LABEL_INSET, Leaves, Row, UNLIMITED, share};
use crate::figure::{BoxShape, End};
use crate::geometry::{Rect, Size, point, rect};
use crate::metrics::{Lettering, even};

/// From the outer side of a box to its first vertical line.
pub(super) const STEM_INSET: i32 = 10;
pub(super) const STEM_PITCH: i32 = 12;
const CAP_GAP: i32 = 18;
const LOOP_HEIGHT: i32 = 12;
/// Leaves that would make a box taller than this go on a comb, unless they are very many.
const TALLEST_SIDE: i32 = 100;
const MOST_TEETH: usize = 12;
/// A lone leaf that is no taller than this faces the middle of its box.
const TALLEST_CENTRED: i32 = 40;

#[derive(Debug, Default)]
pub(super) struct Card {
    pub drawing: Drawing,
    /// The box itself. Its `x` is 0.
    pub frame: Rect,
    pub size: Size,
    /// In no order yet. The branch on which the box hangs is among them, and takes no room.
    pub ports: Vec<Port>,
    /// Where the room of the first port starts.
    pub ports_top: i32,
    pub breaks: usize,
}

/// Where a line through the channel meets the inner side of a box.
#[derive(Debug)]
pub(super) struct Port {
    pub edge: usize,
    pub end: End,
    pub row: Row,
    pub above: i32,
    pub below: i32,
}

impl Card {
    /// Lays a card out within `room` units across if it can. Its box is at least `least` wide.
    pub(super) fn new(roles: &Roles<'_>, node: usize, room: i32, least: i32) -> Self {
        let figure = roles.figure;
        let (lettering, ports, loops) = letter(roles, node, room);
        let rows = ports
            .iter()
            .map(|it| &it.row)
            .chain(loops.iter().map(|it| &it.1));
        let mut card = Self {
            breaks: lettering.name.breaks + rows.map(Row::breaks).sum::<usize>(),
            ports,
            ..Self::default()
        };
        let stems = roles.trunks_of[node].len() as i32;
        card.frame.width = lettering.width.max(least).max(stems * STEM_PITCH - 4);
        card.frame.height = lettering.height;

        let mut edges = Vec::from_iter(roles.at(node, Role::Leaf));
        let mut beside = Leaves::new(figure, &edges, UNLIMITED);
        if card.has_room_beside(roles, node, &beside, room) {
            edges.clear();
        } else {
            beside = Leaves::default();
        }
        let comb = Comb::new(figure, edges, STEM_INSET + stems * STEM_PITCH);
        card.frame.width = card.frame.width.max(comb.least_box_width());
        card.add_caps(roles, node, room);
        card.add_side(roles, node, beside, &loops);
        card.breaks += comb.draw(figure, card.frame, room, &mut card.drawing);
        card.drawing.boxes.push((node, card.frame, lettering));

        let size = card.drawing.size();
        let labels = card
            .ports
            .iter()
            .map(|it| it.row.width())
            .filter(|&it| it > 0)
            .max();
        let labels_end = labels.map_or(0, |it| card.frame.width + LABEL_INSET + it);
        card.size = Size {
            width: size.width.max(labels_end),
            height: even(size.height),
        };
        card
    }

    fn has_room_beside(&self, roles: &Roles<'_>, node: usize, leaves: &Leaves, room: i32) -> bool {
        let has_wires = self.ports.len() > usize::from(roles.parents[node] > 0);
        let (levels, height) = leaves.levels();
        // The leaf of a type has no label, and would be lost among the lines that arrive.
        (!has_wires || roles.figure.nodes[node].shape == BoxShape::Entity)
            && self.frame.width + LABEL_INSET + leaves.width() <= room
            && (height <= TALLEST_SIDE || levels.len() > MOST_TEETH)
    }

    /// Makes the box tall enough for its leaves, loops and ports, and draws the first two.
    fn add_side(&mut self, roles: &Roles<'_>, node: usize, leaves: Leaves, loops: &[(usize, Row)]) {
        let (levels, leaves_height) = leaves.levels();
        let loop_height = |row: &Row| row.above() + LOOP_HEIGHT + row.below();
        let mut side = leaves_height
            + loops.iter().map(|it| loop_height(&it.1)).sum::<i32>()
            + self.ports.iter().map(|it| it.above + it.below).sum::<i32>();
        if roles.parents[node] > 0 {
            side -= Row::default().above() + Row::default().below();
        }
        self.frame.height = self.frame.height.max(side + 4);
        let frame = self.frame;
        let mut y = frame.y + even((frame.height - side) / 2);
        if let [level] = levels[..]
            && side == leaves_height
            && side <= TALLEST_CENTRED
        {
            y = (frame.y + frame.height / 2 - level).max(frame.y - 4);
        }
        let lead_in = |y| vec![point(frame.width, y)];
        leaves.draw(
            roles.figure,
            point(frame.width + LABEL_INSET, y),
            lead_in,
            &mut self.drawing,
        );
        y += leaves_height;
        for (edge, row) in loops {
            self.add_loop(*edge, row, y + row.above());
            y += loop_height(row);
        }
        self.ports_top = y;
    }

    fn add_loop(&mut self, edge: usize, row: &Row, y: i32) {
        let (near, start) = (self.frame.width, self.frame.width + LABEL_INSET);
        let (far, back) = (start + row.width().max(8) + 6, y + LOOP_HEIGHT);
        let points = vec![
            point(near, y),
            point(far, y),
            point(far, back),
            point(near, back),
        ];
        self.drawing.routes.push((edge, points));
        self.drawing.write_above(&row.label, point(start, y));
        self.drawing.write_below(&row.inverses, point(start, back));
    }

    /// Puts the caps side by side if their lines reach the box, or else on steps, and moves the
    /// box below them.
    fn add_caps(&mut self, roles: &Roles<'_>, node: usize, room: i32) {
        let figure = roles.figure;
        // The line from a supertype may come down at the outer side.
        let start = if roles.parents[node] > 0 {
            STEM_INSET + STEM_PITCH
        } else {
            0
        };
        let edges = Vec::from_iter(roles.at(node, Role::Cap));
        let limit = room - start - (edges.len() as i32 - 1) * (STEM_PITCH + 4);
        let cap = |&edge: &usize| figure.nodes[figure.edges[edge].from].lettering(limit.max(120));
        let caps = Vec::from_iter(edges.iter().map(cap));
        let Some(last) = caps.last() else { return };
        let end = start + caps.iter().map(|it| it.width + 8).sum::<i32>() - 8;
        let is_row = end <= room && end - last.width + 2 * STEM_INSET <= self.frame.width + 24;
        let heights = caps.iter().map(|it| it.height);
        self.frame.y = match is_row {
            true => heights.max().unwrap_or(0) + CAP_GAP,
            false => heights.map(|it| it + 6).sum::<i32>() - 6 + CAP_GAP,
        };
        let is_in_chain = start == 0 && caps.len() == 1 && !roles.trunks_of[node].is_empty();
        let (mut x, mut y) = (start, 0);
        for (edge, cap) in edges.into_iter().zip(caps) {
            self.frame.width = self.frame.width.max(x + 2 * STEM_INSET);
            let frame;
            let line_x = if is_row {
                frame = rect(
                    x,
                    self.frame.y - CAP_GAP - cap.height,
                    cap.width,
                    cap.height,
                );
                x += cap.width + 8;
                match is_in_chain {
                    true => STEM_INSET,
                    false => frame.x + cap.width.min(self.frame.width - frame.x) / 2,
                }
            } else {
                frame = rect(x, y, cap.width, cap.height);
                (x, y) = (x + STEM_PITCH + 4, y + cap.height + 6);
                frame.x + STEM_INSET
            };
            let points = vec![point(line_x, frame.bottom()), point(line_x, self.frame.y)];
            self.drawing.routes.push((edge, points));
            self.breaks += cap.name.breaks;
            self.drawing
                .boxes
                .push((figure.edges[edge].from, frame, cap));
        }
    }

    /// The `x` of a trunk's stem. The first of `count` trunks is the innermost.
    pub(super) fn stem(&self, index: usize, count: usize) -> i32 {
        STEM_INSET.min(self.frame.width / 2) + (count - 1 - index) as i32 * STEM_PITCH
    }
}

/// Shares `room` between the name in a box and the labels of its ports and loops.
fn letter(roles: &Roles<'_>, node: usize, room: i32) -> (Lettering, Vec<Port>, Vec<(usize, Row)>) {
    let figure = roles.figure;
    let rows = |limit| {
        let (mut ports, mut loops, mut widest) = (Vec::new(), Vec::new(), 0);
        for &edge in &roles.edges_at[node] {
            let end = if figure.edges[edge].to == node {
                End::To
            } else {
                End::From
            };
            match (roles.of[edge], end) {
                (Role::Loop, _) => {
                    let row = Row::new(figure, edge, None, limit);
                    widest = widest.max(row.width() + 6);
                    loops.push((edge, row));
                }
                (Role::Wire, _) | (Role::Branch | Role::Spur, End::To) => {
                    let row = Row::new(figure, edge, Some(end), limit);
                    widest = widest.max(row.width());
                    let (mut above, below) = (row.above(), row.below());
                    // Lines between the same two boxes are as far apart at both, to run straight.
                    if end == End::To && has_twin(roles, edge) {
                        above = Row::new(figure, edge, Some(End::From), UNLIMITED).above();
                    }
                    ports.push(Port {
                        edge,
                        end,
                        row,
                        above,
                        below,
                    });
                }
                _ => {}
            }
        }
        (ports, loops, widest)
    };
    let name = figure.nodes[node].lettering(UNLIMITED);
    let (ports, loops, widest) = rows(UNLIMITED);
    let room = room - if widest > 0 { LABEL_INSET } else { 0 };
    if name.width + widest <= room || figure.nodes[node].shape == BoxShape::Junction {
        return (name, ports, loops);
    }
    let (ports, loops, widest) = rows(share(room, widest, name.width));
    (figure.nodes[node].lettering(room - widest), ports, loops)
}

fn has_twin(roles: &Roles<'_>, edge: usize) -> bool {
    let edges = &roles.figure.edges;
    let mut wires = roles.at(edges[edge].from, Role::Wire);
    wires.any(|it| it != edge && edges[it].to == edges[edge].to)
}
