//! Chooses the column and order of each tree in a panel, and the order of each trunk's branches.
//!
//! It starts with each tree across from those that it is joined to, and then tries small changes.
//! It keeps one that is a little worse at first, and only better ones at the end. The changes come
//! from a fixed seed, so the result is always the same.

use std::cmp::Reverse;

use fastrand::Rng;

use super::Effort;
use super::card::Card;
use super::drawing::Drawing;
use super::outline::Outline;
use super::panel::{Columns, Panel};
use super::roles::{Role, Roles};
use crate::geometry::Size;

/// What a crossing costs. A unit of height costs 3.
const CROSSING: i64 = 900;
const LONGEST_PAD: i32 = 40;

pub(super) struct Search<'a> {
    roles: &'a Roles<'a>,
    cards: &'a [Card],
    room: Size,
    /// The tree of each node.
    tree_of: Vec<usize>,
    roots: Vec<Vec<usize>>,
    trunks: Vec<Vec<usize>>,
    columns: Columns,
    /// Extra room above each tree, which makes some line straight.
    pads: Vec<i32>,
    outlines: Vec<Outline>,
}

/// The best panel that a search found.
pub(super) struct Arranged {
    pub panel: Panel,
    outlines: Vec<Outline>,
    pub cost: i64,
}

/// A list whose order is free.
#[derive(Clone, Copy)]
enum Siblings {
    Roots { tree: usize },
    Branches { tree: usize, trunk: usize },
}

impl<'a> Search<'a> {
    pub(super) fn new(
        roles: &'a Roles<'a>,
        cards: &'a [Card],
        nodes: &[usize],
        room: Size,
    ) -> Self {
        let mut roots = roles.connected(nodes, |role| role == Role::Branch);
        let mut tree_of = vec![0; cards.len()];
        for (tree, nodes) in roots.iter_mut().enumerate() {
            nodes.iter().for_each(|&node| tree_of[node] = tree);
            nodes.retain(|&node| roles.parents[node] == 0);
        }
        let outline = |roots: &Vec<usize>| Outline::new(roles, cards, roots, &roles.trunks);
        Self {
            roles,
            cards,
            room,
            tree_of,
            pads: vec![0; roots.len()],
            outlines: roots.iter().map(outline).collect(),
            roots,
            trunks: Vec::new(),
            columns: Columns::default(),
        }
    }

    pub(super) fn run(mut self, effort: Effort) -> Arranged {
        let wires = self.first_columns();
        if wires > 0 {
            self.trunks.clone_from(&self.roles.trunks);
            // A try takes time for each card, and for each pair of wires.
            let work = 20 + self.cards.len() + wires * wires / 4;
            self.shuffle(effort, work);
            if effort != Effort::Trial {
                self.straighten(effort.tries(wires, work));
            }
        }
        let (mut panel, cost) = self.judge();
        panel.part_clashes(self.roles);
        Arranged {
            panel,
            outlines: self.outlines,
            cost,
        }
    }

    /// Leaves the best arrangement that it comes across.
    fn shuffle(&mut self, effort: Effort, work: usize) {
        let (panel, mut cost) = self.judge();
        if effort.is_content(&panel, self.room) {
            return;
        }
        let state = |it: &Self| (it.columns.clone(), it.trunks.clone(), it.outlines.clone());
        let (mut best, mut least) = (state(self), cost);
        let siblings = self.siblings();
        let choices = self.outlines.len() + siblings.len();
        let tries = effort.tries(choices, work) as i64;
        let mut rng = Rng::with_seed(10303);
        for left in (0..tries).rev() {
            let columns = self.columns.clone();
            let reordered = siblings.get(pick(&mut rng, choices)).map(|&list| {
                let old = self.list(list).clone();
                let moved = self.list(list).remove(pick(&mut rng, old.len()));
                self.list(list).insert(pick(&mut rng, old.len()), moved);
                (list, old, self.redo_outline(list))
            });
            if reordered.is_none() {
                self.move_tree(&mut rng);
            }
            let (panel, new_cost) = self.judge();
            if effort.is_content(&panel, self.room) {
                return;
            } else if new_cost <= cost + CROSSING * left / tries {
                cost = new_cost;
                if cost < least {
                    (best, least) = (state(self), cost);
                }
            } else if let Some((list, old, (tree, outline))) = reordered {
                (*self.list(list), self.outlines[tree]) = (old, outline);
            } else {
                self.columns = columns;
            }
        }
        (self.columns, self.trunks, self.outlines) = best;
    }

    /// Moves trees down where a straight line is worth the room.
    fn straighten(&mut self, tries: usize) {
        let (mut panel, mut cost) = self.judge();
        let mut next = 0;
        for _ in 0..tries {
            let short = panel.detours().filter(|it| it.1 <= LONGEST_PAD).nth(next);
            let Some((tree, drop)) = short else { return };
            self.pads[tree] += drop;
            match self.judge() {
                better if better.1 < cost => ((panel, cost), next) = (better, 0),
                _ => (self.pads[tree], next) = (self.pads[tree] - drop, next + 1),
            }
        }
    }

    /// Fills the columns, from the tree with most wires outwards. Gives the number of wires.
    fn first_columns(&mut self) -> usize {
        let count = self.outlines.len();
        let mut neighbours = vec![Vec::new(); count];
        let mut wires = 0;
        for (tree, outline) in self.outlines.iter().enumerate() {
            for &(node, _, hung_on) in &outline.cards {
                for port in self.cards[node]
                    .ports
                    .iter()
                    .filter(|it| Some(it.edge) != hung_on)
                {
                    let edge = &self.roles.figure.edges[port.edge];
                    let other = self.tree_of[edge.from + edge.to - node];
                    neighbours[tree].push(other);
                    if self.roles.of[port.edge] == Role::Spur {
                        neighbours[other].push(tree);
                    }
                    wires += usize::from(edge.to == node);
                }
            }
        }
        let hub = (0..count)
            .min_by_key(|&it| Reverse((neighbours[it].len(), self.outlines[it].cards.len())));
        let mut queue = Vec::from_iter(hub.map(|it| (it, 0)));
        let mut is_queued = Vec::from_iter((0..count).map(|it| Some(it) == hub));
        let (mut heights, mut next) = ([0, 0], 0);
        while let Some(&(tree, wanted)) = queue.get(next) {
            let height = self.outlines[tree].size.height + 20;
            let is_full = heights[wanted] + height > self.room.height;
            let column = if is_full && heights[1 - wanted] < heights[wanted] {
                1 - wanted
            } else {
                wanted
            };
            heights[column] += height;
            self.columns[column].push(tree);
            for &other in &neighbours[tree] {
                if !std::mem::replace(&mut is_queued[other], true) {
                    queue.push((other, 1 - column));
                }
            }
            next += 1;
        }
        wires
    }

    fn siblings(&self) -> Vec<Siblings> {
        let mut lists = Vec::new();
        for (tree, outline) in self.outlines.iter().enumerate() {
            lists.extend((self.roots[tree].len() > 1).then_some(Siblings::Roots { tree }));
            for &trunk in outline
                .cards
                .iter()
                .flat_map(|it| &self.roles.trunks_of[it.0])
            {
                // A long list is chosen more often.
                let weight = self.trunks[trunk].len() / 2;
                lists.extend((0..weight).map(|_| Siblings::Branches { tree, trunk }));
            }
        }
        lists
    }

    fn list(&mut self, siblings: Siblings) -> &mut Vec<usize> {
        match siblings {
            Siblings::Roots { tree } => &mut self.roots[tree],
            Siblings::Branches { trunk, .. } => &mut self.trunks[trunk],
        }
    }

    /// Gives the tree of the list, and its outline as it was.
    fn redo_outline(&mut self, siblings: Siblings) -> (usize, Outline) {
        let (Siblings::Roots { tree } | Siblings::Branches { tree, .. }) = siblings;
        let outline = Outline::new(self.roles, self.cards, &self.roots[tree], &self.trunks);
        (tree, std::mem::replace(&mut self.outlines[tree], outline))
    }

    /// Moves a tree, exchanges two, or exchanges the columns.
    fn move_tree(&mut self, rng: &mut Rng) {
        let [(column, place), (other_column, other_place)] = [(); 2].map(|()| {
            let index = pick(rng, self.outlines.len());
            index
                .checked_sub(self.columns[0].len())
                .map_or((0, index), |it| (1, it))
        });
        match pick(rng, 16) {
            0 => self.columns.swap(0, 1),
            1..6 => {
                let tree = self.columns[column][place];
                self.columns[column][place] =
                    std::mem::replace(&mut self.columns[other_column][other_place], tree);
            }
            _ => {
                let tree = self.columns[column].remove(place);
                let column = &mut self.columns[pick(rng, 2)];
                column.insert(pick(rng, column.len() + 1), tree);
            }
        }
        if self.columns[0].is_empty() {
            self.columns.swap(0, 1);
        }
    }

    fn judge(&self) -> (Panel, i64) {
        let panel = Panel::new(
            self.roles,
            self.cards,
            &self.outlines,
            &self.columns,
            &self.pads,
        );
        // A very short step looks like a slip of the pen.
        let detours: i32 = panel
            .detours()
            .map(|(_, drop)| drop + if drop < 10 { 140 } else { 80 })
            .sum();
        let excess = i64::from(panel.size.excess(self.room));
        // A tree reads best with its trunk at the left.
        let mirrored: usize = self.columns[1]
            .iter()
            .map(|&it| self.outlines[it].branches.len())
            .sum();
        // Siblings keep the order of the schema, unless another is better.
        let swapped = self
            .trunks
            .iter()
            .map(|it| it.windows(2).filter(|it| it[0] > it[1]).count());
        let cost = CROSSING * i64::from(panel.channel.crossings + 4 * panel.channel.clashes)
            + i64::from(detours + 3 * panel.size.height + panel.size.width)
            + 60 * mirrored as i64
            + 30 * swapped.sum::<usize>() as i64
            + if excess > 0 {
                10 * CROSSING + 50 * excess
            } else {
                0
            };
        (panel, cost)
    }
}

/// The same on every platform, whatever the width of `usize`.
fn pick(rng: &mut Rng, count: usize) -> usize {
    rng.u32(..count as u32) as usize
}

impl Arranged {
    pub(super) fn first_node(&self) -> usize {
        self.outlines[0].cards[0].0
    }

    pub(super) fn draw(&self, roles: &Roles<'_>, cards: &[Card]) -> Drawing {
        self.panel.draw(roles, cards, &self.outlines)
    }
}
