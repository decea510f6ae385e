//! Sets cards out like an outline: each subtype below its supertypes, with trunks at the outer side.
//!
//! ```text
//!   vehicle
//!    ┃1
//!    ┣━o car
//!    ┃    ┗━━━━━━━━━━┓     `amphibian` has two supertypes. It hangs on the later one,
//!    ┗━o boat        ┃     and the other branch goes down the channel.
//!         o          ┃
//!        amphibian o━┛
//! ```

use std::collections::BTreeMap;

use super::card::{Card, STEM_INSET};
use super::roles::{Role, Roles};
use crate::geometry::{Point, Size, point};
use crate::metrics::even;

/// From a stem to the boxes that hang on it. A mark and a circle fit between.
pub(super) const BRANCH_LENGTH: i32 = 22;
const SIBLING_GAP: i32 = 8;
/// The length of the line to an only subtype.
const DROP: i32 = 22;
const SPUR_GAP: i32 = 12;
const MARK_HEIGHT: i32 = 20;
/// A branch meets a tall box near its top.
const LOWEST_ENTRY: i32 = 20;
const ROOT_GAP: i32 = 20;

/// The places of one tree's parts, relative to its own corner.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    /// The corner of each card, with its node and the edge on which it hangs.
    pub cards: Vec<(usize, Point, Option<usize>)>,
    pub branches: Vec<Branch>,
    pub size: Size,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub edge: usize,
    /// Where the stem leaves its box.
    pub start: Point,
    /// Where the branch leaves the stem.
    pub y: i32,
    /// Where it meets its box, unless it goes on to the channel.
    pub end: Option<Point>,
    pub is_first: bool,
}

/// A branch that is still to be drawn.
struct Bud {
    edge: usize,
    start: Point,
    is_first: bool,
    /// The `x` of its box, if the box has no other branch.
    only_at: Option<i32>,
}

/// Goes down a tree, and adds each part below all that it has added before.
struct Descent<'a> {
    roles: &'a Roles<'a>,
    cards: &'a [Card],
    trunks: &'a [Vec<usize>],
    outline: Outline,
    buds: Vec<Bud>,
    /// How many branches have reached each box that has several.
    arrived: BTreeMap<usize, usize>,
}

impl Outline {
    /// `trunks` has the edges of each trunk of the figure, in the order to draw them.
    pub(super) fn new(
        roles: &Roles<'_>,
        cards: &[Card],
        roots: &[usize],
        trunks: &[Vec<usize>],
    ) -> Self {
        let mut descent = Descent {
            roles,
            cards,
            trunks,
            outline: Self::default(),
            buds: Vec::new(),
            arrived: BTreeMap::new(),
        };
        let mut top = 0;
        for &root in roots {
            descent.add_card(root, point(0, top), None);
            while let Some(bud) = descent.buds.pop() {
                descent.add_branch(&bud);
            }
            top = descent.outline.size.height + ROOT_GAP;
        }
        descent.outline
    }
}

impl Descent<'_> {
    fn add_card(&mut self, node: usize, corner: Point, hung_on: Option<usize>) {
        let (card, size) = (&self.cards[node], &mut self.outline.size);
        size.width = size.width.max(corner.x + card.size.width);
        size.height = corner.y + card.size.height;
        self.outline.cards.push((node, corner, hung_on));
        let own = &self.roles.trunks_of[node];
        for (index, &trunk) in own.iter().enumerate().rev() {
            let x = corner.x + card.stem(index, own.len());
            let is_only = own.len() == 1 && self.trunks[trunk].len() == 1;
            for (place, &edge) in self.trunks[trunk].iter().enumerate().rev() {
                self.buds.push(Bud {
                    edge,
                    start: point(x, corner.y + card.frame.bottom()),
                    is_first: place == 0,
                    only_at: is_only.then_some(corner.x),
                });
            }
        }
    }

    /// Whether the box at the end of this edge hangs on it.
    fn arrive(&mut self, edge: usize) -> bool {
        let node = self.roles.figure.edges[edge].to;
        match (self.roles.of[edge], self.roles.parents[node]) {
            (Role::Branch, 1) => true,
            (Role::Branch, parents) => {
                let arrived = self.arrived.entry(node).or_default();
                *arrived += 1;
                *arrived == parents
            }
            _ => false,
        }
    }

    fn add_branch(&mut self, bud: &Bud) {
        let &Bud {
            edge,
            start,
            is_first,
            ..
        } = bud;
        let line = &self.roles.figure.edges[edge];
        let (frame, floor) = (self.cards[line.to].frame, self.outline.size.height);
        let is_marked = is_first && line.mark().is_some();
        let highest = floor + if is_marked { MARK_HEIGHT } else { SPUR_GAP };
        let (y, end) = if !self.arrive(edge) {
            let size = &mut self.outline.size;
            (size.width, size.height) = (size.width.max(start.x + BRANCH_LENGTH), highest);
            (highest, None)
        } else if let Some(x) = bud
            .only_at
            .filter(|_| !is_marked && frame.width > STEM_INSET)
        {
            let top = (floor + SIBLING_GAP).max(start.y + DROP);
            self.add_card(line.to, point(x, top), Some(edge));
            (top + frame.y, Some(point(start.x, top + frame.y)))
        } else {
            let entry = frame.y + (frame.height / 2).min(LOWEST_ENTRY);
            let corner = point(
                start.x + BRANCH_LENGTH,
                even(highest - entry).max(floor + SIBLING_GAP),
            );
            self.add_card(line.to, corner, Some(edge));
            (corner.y + entry, Some(point(corner.x, corner.y + entry)))
        };
        self.outline.branches.push(Branch {
            edge,
            start,
            y,
            end,
            is_first,
        });
    }
}
