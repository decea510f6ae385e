//! Trees that are joined by lines, in two columns that face each other across a channel.
//!
//! Trunks are at the outer sides and every other line runs inwards, so none meets a stem.

use super::card::Card;
use super::channel::{Channel, Leg, Side, Wire};
use super::drawing::Drawing;
use super::outline::Outline;
use super::roles::Roles;
use super::rows::LABEL_INSET;
use crate::figure::{End, Stroke};
use crate::geometry::{Point, Shift, Size, point};
use crate::metrics::{Paragraph, SMALL_SIZE};

const TREE_GAP: i32 = 24;
const TRACK_PITCH: i32 = 8;
/// From a column to the nearest track. A circle fits between.
const CHANNEL_EDGE: i32 = 14;

/// The trees of the left and of the right column, from the top.
pub(super) type Columns = [Vec<usize>; 2];

#[derive(Clone, Debug, Default)]
pub(super) struct Panel {
    /// The side and top of each tree.
    trees: Vec<Leg>,
    links: Vec<Link>,
    pub channel: Channel,
    widths: [i32; 2],
    pub size: Size,
}

/// A line through the channel.
#[derive(Clone, Copy, Debug)]
struct Link {
    edge: usize,
    ends: [Terminal; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Terminal {
    tree: usize,
    /// Within the tree: on the side of a box, or on a stem.
    at: Point,
}

impl Panel {
    /// `pads` has the extra room above each tree.
    pub(super) fn new(
        roles: &Roles<'_>,
        cards: &[Card],
        outlines: &[Outline],
        columns: &Columns,
        pads: &[i32],
    ) -> Self {
        let mut panel = Self {
            trees: vec![Leg::default(); outlines.len()],
            ..Self::default()
        };
        let mut heights = [0; 2];
        for side in [Side::Left, Side::Right] {
            let (column, mut y) = (side as usize, 0);
            for &tree in &columns[column] {
                y += pads[tree];
                panel.trees[tree] = Leg { side, y };
                panel.widths[column] = panel.widths[column].max(outlines[tree].size.width);
                heights[column] = y + outlines[tree].size.height;
                y = heights[column] + TREE_GAP;
            }
        }
        panel.size.height = heights[0].max(heights[1]);
        panel.connect(roles, cards, outlines);
        let shorter = usize::from(heights[1] <= heights[0]);
        panel.align(&columns[shorter], panel.size.height - heights[shorter]);
        panel.route(roles);
        panel
    }

    fn leg(&self, terminal: Terminal) -> Leg {
        let tree = self.trees[terminal.tree];
        Leg {
            y: tree.y + terminal.at.y,
            ..tree
        }
    }

    /// Finds the links, and orders the ports of each box by where their lines go.
    fn connect(&mut self, roles: &Roles<'_>, cards: &[Card], outlines: &[Outline]) {
        let mut ends = vec![[Terminal::default(); 2]; roles.of.len()];
        let mut ported = Vec::new();
        for (tree, outline) in outlines.iter().enumerate() {
            for branch in outline.branches.iter().filter(|it| it.end.is_none()) {
                let at = point(branch.start.x, branch.y);
                ends[branch.edge][End::From as usize] = Terminal { tree, at };
            }
            for &(node, corner, hung_on) in &outline.cards {
                let card = &cards[node];
                let at = point(corner.x + card.frame.width, corner.y + card.ports_top);
                let first = ported.len();
                for port in card.ports.iter().filter(|it| Some(it.edge) != hung_on) {
                    ends[port.edge][port.end as usize] = Terminal { tree, at };
                    ported.push((first, port));
                }
            }
        }
        // Lines that go up this column come first and the nearest leads, so that they nest. Then
        // come those that go across, and those that go down.
        ported.sort_by_cached_key(|&(card, port)| {
            let own = self.leg(ends[port.edge][port.end as usize]);
            let far = self.leg(ends[port.edge][1 - port.end as usize]);
            let edge = port.edge as i32;
            match (own.side == far.side, far.y < own.y) {
                (true, true) => (card, 0, -far.y, -edge),
                (false, _) => (card, 1, far.y, edge),
                (true, false) => (card, 2, -far.y, edge),
            }
        });
        for ports in ported.chunk_by(|a, b| a.0 == b.0) {
            let mut used = 0;
            for (_, port) in ports {
                ends[port.edge][port.end as usize].at.y += used + port.above;
                used += port.above + port.below;
            }
        }
        let arriving = ported.iter().filter(|it| it.1.end == End::To);
        self.links = (arriving.map(|it| Link {
            edge: it.1.edge,
            ends: ends[it.1.edge],
        }))
        .collect();
    }

    /// Moves the trees of the shorter column down by up to `slack`, to face what they are joined to.
    ///
    /// Each tree takes the median of the distances that would make one of its lines straight. Where
    /// that would put it above the tree before, the two move as one, by the median of both.
    fn align(&mut self, column: &[usize], slack: i32) {
        let mut wishes = vec![Vec::new(); self.trees.len()];
        for link in &self.links {
            let [a, b] = link.ends.map(|it| self.leg(it));
            if a.side != b.side {
                wishes[link.ends[0].tree].push(b.y - a.y);
                wishes[link.ends[1].tree].push(a.y - b.y);
            }
        }
        let mut runs: Vec<(usize, Vec<i32>, i32)> = Vec::new();
        for (mut first, &tree) in column.iter().enumerate() {
            let mut pooled = std::mem::take(&mut wishes[tree]);
            loop {
                pooled.sort_unstable();
                let median = pooled.get(pooled.len().saturating_sub(1) / 2);
                let distance = median.map_or(0, |&it| it.clamp(0, slack));
                match runs.pop_if(|before| before.2 > distance) {
                    Some(before) => {
                        first = before.0;
                        pooled.extend(before.1);
                    }
                    None => break runs.push((first, pooled, distance)),
                }
            }
        }
        let mut end = column.len();
        for (first, _, distance) in runs.into_iter().rev() {
            column[first..end]
                .iter()
                .for_each(|&tree| self.trees[tree].y += distance);
            end = first;
        }
    }

    fn wires(&self, roles: &Roles<'_>) -> Vec<Wire> {
        let wire = |link: &Link| {
            let is_thick = roles.figure.edges[link.edge].stroke == Stroke::Thick;
            Wire::new(
                [self.leg(link.ends[0]), self.leg(link.ends[1])],
                1 + u32::from(is_thick),
            )
        };
        self.links.iter().map(wire).collect()
    }

    fn route(&mut self, roles: &Roles<'_>) {
        self.channel = Channel::new(&self.wires(roles));
        let tracks = (self.channel.track_count - 1) * TRACK_PITCH;
        self.size.width = match (self.links.is_empty(), self.widths.contains(&0)) {
            (true, _) => 0,
            (false, true) => CHANNEL_EDGE + tracks,
            (false, false) => 2 * CHANNEL_EDGE + tracks,
        } + self.widths[0]
            + self.widths[1];
    }

    /// Moves the right column down a little if lines from both columns would run along each other.
    /// Every leg is at an even height, so an odd distance parts them all.
    pub(super) fn part_clashes(&mut self, roles: &Roles<'_>) {
        if self.channel.clashes == 0 {
            return;
        }
        let moved = [5, 7, 9, 11, 13, 15, 17].map(|distance| {
            let mut panel = self.clone();
            let right = panel.trees.iter_mut().filter(|it| it.side == Side::Right);
            right.for_each(|it| it.y += distance);
            panel.size.height += distance;
            panel.route(roles);
            panel
        });
        if let Some(best) = moved.into_iter().min_by_key(|it| it.channel.clashes) {
            *self = best;
        }
    }

    /// For each line that is not straight: the tree at its upper end, and how far it goes down.
    pub(super) fn detours(&self) -> impl Iterator<Item = (usize, i32)> {
        self.links.iter().filter_map(|link| {
            let drop = self.leg(link.ends[1]).y - self.leg(link.ends[0]).y;
            (drop != 0).then_some((link.ends[usize::from(drop < 0)].tree, drop.abs()))
        })
    }

    pub(super) fn draw(&self, roles: &Roles<'_>, cards: &[Card], outlines: &[Outline]) -> Drawing {
        let shift = |tree: usize, at: Point| {
            let Leg { side, y } = self.trees[tree];
            let is_mirrored = side == Side::Right;
            // The trees of the right column are flush with the channel.
            let outer = self.size.width - self.widths[1] + outlines[tree].size.width;
            let corner = Shift {
                to: point(if is_mirrored { outer } else { 0 }, y),
                is_mirrored,
            };
            Shift {
                to: corner.point(at),
                is_mirrored,
            }
        };
        let mut drawing = Drawing::default();
        let mut stem_starts = vec![None; roles.of.len()];
        for (tree, outline) in outlines.iter().enumerate() {
            for &(node, corner, _) in &outline.cards {
                drawing.append(&cards[node].drawing, shift(tree, corner));
            }
            let mut trunks = Drawing::default();
            for branch in &outline.branches {
                let fork = point(branch.start.x, branch.y);
                if let Some(mark) = roles.figure.edges[branch.edge]
                    .mark()
                    .filter(|_| branch.is_first)
                {
                    let mut text = Paragraph::default();
                    text.push(mark, SMALL_SIZE, i32::MAX);
                    trunks.write_above(&text, point(fork.x + 5, fork.y - 1));
                }
                match branch.end {
                    Some(end) => trunks
                        .routes
                        .push((branch.edge, vec![branch.start, fork, end])),
                    None => stem_starts[branch.edge] = Some(shift(tree, branch.start).to),
                }
            }
            drawing.append(&trunks, shift(tree, Point::default()));
        }
        let first_track = self.widths[0] + if self.widths[0] > 0 { CHANNEL_EDGE } else { 0 };
        for (link, track) in self.links.iter().zip(&self.channel.tracks) {
            let [from, to] = link.ends.map(|it| shift(it.tree, it.at));
            let x = first_track + track * TRACK_PITCH;
            let mut points = Vec::from_iter(stem_starts[link.edge]);
            points.push(from.to);
            if from.to.y != to.to.y {
                points.extend([point(x, from.to.y), point(x, to.to.y)]);
            }
            points.push(to.to);
            drawing.routes.push((link.edge, points));
            let edge = &roles.figure.edges[link.edge];
            for (node, shift) in [(edge.from, from), (edge.to, to)] {
                if let Some(port) = cards[node].ports.iter().find(|it| it.edge == link.edge) {
                    let mut labels = Drawing::default();
                    port.row.write(point(LABEL_INSET, 0), &mut labels);
                    drawing.append(&labels, shift);
                }
            }
        }
        drawing.routes.iter_mut().for_each(|it| it.1.dedup());
        drawing
    }
}
