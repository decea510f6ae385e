//! Gives every box and line its place.
//!
//! A box with its attributes is a card. The cards of one inheritance tree form an outline, in
//! which subtypes are below. Trees that are joined by lines form a panel of two columns. Panels and
//! loose boxes are then packed. Each part has room of its own, so no line meets a box or a label.

mod card;
mod channel;
mod drawing;
mod outline;
mod pack;
mod panel;
mod roles;
mod rows;
mod search;

use std::cmp::Reverse;

use crate::figure::Figure;
use crate::geometry::{Point, Shift, Size};
use card::{Card, STEM_INSET};
pub(crate) use drawing::Drawing;
use outline::{BRANCH_LENGTH, Outline};
use pack::Skyline;
use panel::Panel;
use roles::Roles;
use search::{Arranged, Search};

const PANEL_GAP: i32 = 24;
const LOOSE_GAP: i32 = 12;
/// However deep a card stands in its tree, it may be this wide.
const NARROWEST_CARD: i32 = 190;
/// A page with more crossings than this is split. One with a thick line counts twice.
const MOST_CROSSINGS: u32 = 10;
/// A picture without pages is made for a window of this width.
const WINDOW: i32 = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub size: Size,
    pub drawing: Drawing,
}

/// How long to look for a good arrangement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Until it fits, to learn how much a page holds.
    Trial,
    /// Until no lines cross, for the thousands of pictures of a site.
    Brief,
    Full,
}

/// A layout that is not drawn yet.
struct Plan {
    cards: Vec<Card>,
    panels: Vec<(Arranged, Point)>,
    size: Size,
    crossings: u32,
    breaks: usize,
    cost: i64,
}

impl Effort {
    fn tries(self, choices: usize, work: usize) -> usize {
        match self {
            Self::Trial => (6 * choices).min(6_000 / work),
            Self::Brief => (12 * choices).min(20_000 / work),
            Self::Full => (20 * choices * choices).min(200_000 / work),
        }
    }

    fn is_content(self, panel: &Panel, room: Size) -> bool {
        let allowed = match self {
            Self::Trial => MOST_CROSSINGS,
            Self::Brief => 0,
            Self::Full => return false,
        };
        panel.size.excess(room) == 0
            && panel.channel.clashes == 0
            && panel.channel.crossings <= allowed
    }
}

impl Layout {
    /// One picture, as large as it needs to be.
    pub(crate) fn whole(figure: &Figure, effort: Effort) -> Self {
        let roles = Roles::new(figure);
        let room = Size {
            width: 1 << 24,
            height: 1 << 24,
        };
        let mut plan = Plan::new(&roles, room, WINDOW / 2, effort);
        // Names stay on one line if the window has room.
        if plan.breaks > 0 {
            let wide = Plan::new(&roles, room, WINDOW * 3 / 4, effort);
            if wide.widest() <= plan.widest().max(WINDOW) {
                plan = wide;
            }
        }
        let sizes = || plan.panels.iter().map(|it| it.0.panel.size);
        let area: i64 = sizes()
            .map(|it| i64::from(it.width + PANEL_GAP) * i64::from(it.height + PANEL_GAP))
            .sum();

        let width = ((2 * area).isqrt() as i32)
            .max(plan.widest())
            .max(WINDOW * 2 / 3);
        plan.pack(&roles, Size { width, ..room });
        plan.draw(&roles)
    }

    /// Whether the figure has a tidy layout within `room`.
    pub(crate) fn fits(figure: &Figure, room: Size, effort: Effort) -> bool {
        let roles = Roles::new(figure);
        let mut widths = card_widths(room).into_iter();
        widths.any(|width| Plan::packed(&roles, room, width, effort).is_tidy(room))
    }

    /// The best layout for `room`. It is larger only if none was found that fits.
    pub(crate) fn within(figure: &Figure, room: Size) -> Self {
        let roles = Roles::new(figure);
        let rank = |plan: &Plan| (plan.size.excess(room), plan.cost);
        let mut best = Plan::packed(&roles, room, card_widths(room)[0], Effort::Trial);
        for effort in [Effort::Full, Effort::Trial] {
            for width in card_widths(room) {
                let is_settled =
                    effort == Effort::Trial || best.breaks == 0 && width > card_widths(room)[0];
                if is_settled && best.is_tidy(room) {
                    break;
                }
                let plan = Plan::packed(&roles, room, width, effort);
                best = std::cmp::min_by_key(best, plan, rank);
            }
        }
        best.draw(&roles)
    }
}

/// The widths to try for cards: for as many columns as the page holds, and then for fewer.
fn card_widths(room: Size) -> Vec<i32> {
    let columns = (1..=(room.width / 310).max(1)).rev();
    let mut widths = Vec::from_iter(columns.map(|count| (room.width - 44 * (count - 1)) / count));
    widths.insert(widths.len() - 1, room.width * 3 / 5);
    widths
}

impl Plan {
    fn new(roles: &Roles<'_>, room: Size, card_width: i32, effort: Effort) -> Self {
        let nodes = Vec::from_iter(0..roles.figure.nodes.len());
        let cards = cards(roles, &nodes, card_width, room);
        let arrange = |nodes: &Vec<usize>| {
            (
                Search::new(roles, &cards, nodes, room).run(effort),
                Point::default(),
            )
        };
        let panels = Vec::from_iter(roles.connected(&nodes, |_| true).iter().map(arrange));
        let breaks = cards.iter().map(|it| it.breaks).sum();
        Self {
            crossings: panels.iter().map(|it| it.0.panel.channel.crossings).sum(),
            cost: panels.iter().map(|it| it.0.cost).sum::<i64>() + 100 * breaks as i64,
            size: Size::default(),
            cards,
            panels,
            breaks,
        }
    }

    fn packed(roles: &Roles<'_>, room: Size, card_width: i32, effort: Effort) -> Self {
        let mut plan = Self::new(roles, room, card_width, effort);
        plan.pack(roles, room);
        plan
    }

    /// Loose boxes form a table below the rest. If that is too tall, they fill the gaps.
    fn pack(&mut self, roles: &Roles<'_>, room: Size) {
        let is_loose = |it: &Arranged| roles.edges_at[it.first_node()].is_empty();
        self.panels.sort_by_key(|(it, _)| match is_loose(it) {
            true => (true, false, Reverse(0)),
            false => (
                false,
                it.panel.size.width <= room.width / 2,
                Reverse(it.panel.size.height),
            ),
        });
        let first_loose = self.panels.partition_point(|it| !is_loose(&it.0));
        for has_table in [true, false] {
            let mut skyline = Skyline::new(room.width);
            for (index, (arranged, corner)) in self.panels.iter_mut().enumerate() {
                if has_table && index == first_loose {
                    skyline.level();
                }
                let gap = if index < first_loose {
                    PANEL_GAP
                } else {
                    LOOSE_GAP
                };
                *corner = skyline.place(arranged.panel.size, gap);
            }
            self.size = skyline.size;
            if self.size.excess(room) == 0 {
                break;
            }
        }
    }

    fn widest(&self) -> i32 {
        self.panels
            .iter()
            .map(|it| it.0.panel.size.width)
            .max()
            .unwrap_or(0)
    }

    fn is_tidy(&self, room: Size) -> bool {
        self.size.excess(room) == 0 && self.crossings <= MOST_CROSSINGS
    }

    fn draw(&self, roles: &Roles<'_>) -> Layout {
        let mut drawing = Drawing::default();
        for (arranged, corner) in &self.panels {
            drawing.append(&arranged.draw(roles, &self.cards), Shift::to(*corner));
        }
        Layout {
            size: self.size,
            drawing,
        }
    }
}

/// A card for each node that has one. With its indentation it is `width` wide at most, if it can be.
fn cards(roles: &Roles<'_>, nodes: &[usize], width: i32, room: Size) -> Vec<Card> {
    let mut cards = Vec::from_iter(nodes.iter().map(|_| Card::default()));
    // Empty cards of a usual width show how far each is indented.
    cards
        .iter_mut()
        .for_each(|it| it.frame.width = 2 * STEM_INSET + BRANCH_LENGTH);
    let roots = nodes
        .iter()
        .copied()
        .filter(|&it| roles.has_card[it] && roles.parents[it] == 0);
    let outline = Outline::new(roles, &cards, &Vec::from_iter(roots), &roles.trunks);

    // Loose boxes are equally wide, so that they line up.
    let is_loose = |node: usize| roles.edges_at[node].is_empty();
    let loose_room = width.min((room.width.min(WINDOW) - LOOSE_GAP) / 2);
    let loose = nodes.iter().filter(|&&it| is_loose(it));
    let loose_width = loose
        .map(|&it| roles.figure.nodes[it].lettering(loose_room).width)
        .max();
    for (node, corner, _) in outline.cards {
        cards[node] = match is_loose(node) {
            true => Card::new(roles, node, loose_room, loose_width.unwrap_or(0)),
            false => Card::new(roles, node, (width - corner.x).max(NARROWEST_CARD), 0),
        };
    }
    cards
}
