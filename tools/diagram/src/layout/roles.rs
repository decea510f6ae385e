//! Decides how each line is drawn, and which boxes therefore belong together.

use std::collections::BTreeMap;

use crate::figure::{BoxShape, Edge, Figure, Stroke};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// To a box that has no other line, and so stands by the owner.
    Leaf,
    /// From a supertype or page reference that has no other line, and so stands just above.
    Cap,
    /// From a box to itself.
    Loop,
    /// From a trunk to a box that hangs on it. A box hangs on the last of its branches, and the
    /// others reach it through the channel.
    Branch,
    /// From a trunk through the channel.
    Spur,
    /// From the side of a box through the channel.
    Wire,
}

pub(super) struct Roles<'f> {
    pub figure: &'f Figure,
    pub of: Vec<Role>,
    /// The edges at each node.
    pub edges_at: Vec<Vec<usize>>,
    /// The edges of each trunk.
    pub trunks: Vec<Vec<usize>>,
    /// The trunks of each node.
    pub trunks_of: Vec<Vec<usize>>,
    /// How many branches lead to each node.
    pub parents: Vec<usize>,
    /// Whether a node has a card, and is not a leaf or a cap on that of another.
    pub has_card: Vec<bool>,
}

impl<'f> Roles<'f> {
    pub(super) fn new(figure: &'f Figure) -> Self {
        let count = figure.nodes.len();
        let mut roles = Self {
            figure,
            of: Vec::new(),
            edges_at: vec![Vec::new(); count],
            trunks: Vec::new(),
            trunks_of: vec![Vec::new(); count],
            parents: vec![0; count],
            has_card: vec![true; count],
        };
        for (index, edge) in figure.edges.iter().enumerate() {
            roles.edges_at[edge.from].push(index);
            if edge.to != edge.from {
                roles.edges_at[edge.to].push(index);
            }
        }
        roles.of = figure.edges.iter().map(|it| roles.first_role(it)).collect();
        let mut trunks = BTreeMap::new();
        for (index, edge) in figure.edges.iter().enumerate() {
            match roles.of[index] {
                Role::Leaf => roles.has_card[edge.to] = false,
                Role::Cap => roles.has_card[edge.from] = false,
                Role::Branch | Role::Spur => {
                    roles.parents[edge.to] += usize::from(roles.of[index] == Role::Branch);
                    // Members come first, as attributes do.
                    let key = (edge.from, edge.stroke, edge.trunk);
                    trunks.entry(key).or_insert_with(Vec::new).push(index);
                }
                Role::Loop | Role::Wire => {}
            }
        }
        for ((node, ..), edges) in trunks {
            roles.trunks_of[node].push(roles.trunks.len());
            roles.trunks.push(edges);
        }
        roles.hang_members();
        roles
    }

    fn first_role(&self, edge: &Edge) -> Role {
        let nodes = &self.figure.nodes;
        let is_lone = |node: usize| self.edges_at[node].len() == 1 && !nodes[node].is_focus;
        let is_plain_thick = edge.stroke == Stroke::Thick && edge.mark().is_none();
        if nodes[edge.from].shape == BoxShape::OntoThisPage || is_plain_thick && is_lone(edge.from)
        {
            return Role::Cap;
        }
        // A line to one member alone needs no trunk.
        let siblings = self.edges_at[edge.from]
            .iter()
            .filter(|&&it| self.figure.edges[it].trunk == edge.trunk);
        let trunk = edge
            .trunk
            .filter(|_| edge.stroke == Stroke::Thick || siblings.take(2).count() == 2);
        match (trunk, edge.stroke) {
            (Some(_), Stroke::Thick) => Role::Branch,
            (Some(_), _) => Role::Spur,
            (None, _) if edge.from == edge.to => Role::Loop,
            (None, _) if is_lone(edge.to) => Role::Leaf,
            (None, _) => Role::Wire,
        }
    }

    /// A member of a SELECT hangs on its trunk, unless it is part of another tree.
    fn hang_members(&mut self) {
        for (role, edge) in self.of.iter_mut().zip(&self.figure.edges) {
            let is_free = self.parents[edge.to] == 0 && self.trunks_of[edge.to].is_empty();
            if *role == Role::Spur && is_free {
                *role = Role::Branch;
                self.parents[edge.to] = 1;
            }
        }
    }

    /// The edges at a node that have this role.
    pub(super) fn at(&self, node: usize, role: Role) -> impl Iterator<Item = usize> {
        (self.edges_at[node].iter().copied()).filter(move |&it| self.of[it] == role)
    }

    /// Splits `nodes` into the sets that are joined by edges for which `joins` holds.
    pub(super) fn connected(&self, nodes: &[usize], joins: fn(Role) -> bool) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; self.figure.nodes.len()];
        let mut sets = Vec::new();
        for &first in nodes {
            let (mut set, mut pending) = (Vec::new(), vec![first]);
            while let Some(node) = pending.pop() {
                if self.has_card[node] && !std::mem::replace(&mut is_seen[node], true) {
                    set.push(node);
                    for &index in self.edges_at[node].iter().filter(|&&it| joins(self.of[it])) {
                        let edge = &self.figure.edges[index];
                        pending.push(edge.from + edge.to - node);
                    }
                }
            }
            set.sort_unstable();
            sets.extend((!set.is_empty()).then_some(set));
        }
        sets
    }
}
