//! Decides which boxes share a page.
//!
//! First each inheritance tree is cut, from its leaves up, into groups that fit a page. A type that
//! only one box uses counts as part of that box's tree. Then each page takes the next group, and
//! fills up with the groups to which it has most lines.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::cut::{Numbering, Source};
use crate::figure::{BoxShape, Stroke};
use crate::geometry::Size;
use crate::layout::{Effort, Layout};

/// No page holds more boxes than this, so more are not tried.
const MOST_ANCHORS: usize = 160;
/// A page is full once this many groups have not fitted.
const MOST_MISSES: usize = 5;
/// A box that more lines than this lead to, such as `label`, has no reason to be near any of them.
const HUB: usize = 10;

struct Grouping<'s> {
    source: &'s Source,
    numbering: Numbering,
    room: Size,
}

/// The anchors of each page. There is at least one page.
pub(super) fn pages(source: &Source, room: Size) -> Vec<Vec<usize>> {
    let (order, children) = forest(source);
    let grouping = Grouping {
        source,
        numbering: Numbering::guessed(source, &order),
        room,
    };
    let is_small = source.figure.edges.len() <= MOST_ANCHORS / 2;
    if order.is_empty() || is_small && grouping.fits(&order, Effort::Full) {
        return vec![order];
    }
    let mut pages = grouping.fill(&grouping.groups(&order, &children));
    // References are numbered in this order, which is about that on the page.
    let places = BTreeMap::from_iter(order.iter().zip(0..));
    pages
        .iter_mut()
        .for_each(|page| page.sort_by_key(|it| places[it]));
    pages
}

/// The box with which a node would best share a page.
fn parent(source: &Source, node: usize) -> Option<usize> {
    let edges = source.edges_to[node]
        .iter()
        .map(|&it| &source.figure.edges[it]);
    let mut edges = edges.filter(|it| source.is_anchor[it.from] && it.from != node);
    if let Some(edge) = edges.clone().find(|it| it.stroke == Stroke::Thick) {
        return Some(edge.from);
    }
    let user = edges.next()?.from;
    (source.figure.nodes[node].shape != BoxShape::Entity && edges.all(|it| it.from == user))
        .then_some(user)
}

/// The anchors with each before its children, and the children of each.
fn forest(source: &Source) -> (Vec<usize>, Vec<Vec<usize>>) {
    let count = source.figure.nodes.len();
    let anchors = || (0..count).filter(|&it| source.is_anchor[it]);
    let (mut children, mut roots) = (vec![Vec::new(); count], Vec::new());
    for node in anchors() {
        parent(source, node)
            .map_or(&mut roots, |it| &mut children[it])
            .push(node);
    }
    let (mut order, mut is_seen) = (Vec::new(), vec![false; count]);
    // Boxes that only use each other have no root.
    for root in roots.into_iter().chain(anchors()) {
        let mut pending = Vec::from_iter((!is_seen[root]).then_some(root));
        while let Some(node) = pending.pop() {
            is_seen[node] = true;
            order.push(node);
            children[node].retain(|&it| !is_seen[it]);
            pending.extend(children[node].iter().rev());
        }
    }
    (order, children)
}

impl Grouping<'_> {
    fn fits(&self, anchors: &[usize], effort: Effort) -> bool {
        anchors.len() <= MOST_ANCHORS
            && Layout::fits(
                &self.source.page(anchors, &self.numbering),
                self.room,
                effort,
            )
    }

    /// Adds `more` to `anchors` if the two fit one page.
    fn join(&self, anchors: &mut Vec<usize>, more: &[usize]) -> bool {
        let joined = [&anchors[..], more].concat();
        let fits = self.fits(&joined, Effort::Trial);
        if fits {
            *anchors = joined;
        }
        fits
    }

    fn groups(&self, order: &[usize], children: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let is_junction = |node: usize| self.source.figure.nodes[node].shape == BoxShape::Junction;
        let mut headed_by = vec![Vec::new(); children.len()];
        for &node in order.iter().rev().filter(|&&it| !is_junction(it)) {
            let (mut group, mut below, mut pending) =
                (vec![node], Vec::new(), children[node].clone());
            while let Some(child) = pending.pop() {
                if is_junction(child) {
                    group.push(child);
                    pending.extend(&children[child]);
                } else {
                    below.push(child);
                }
            }
            below.sort_by_key(|&it| (headed_by[it].len(), self.source.edges_from[it].len(), it));
            // As many of the smallest as fit, found by halving.
            let with = |count: usize| {
                let added = below[..count].iter().flat_map(|&it| &headed_by[it]);
                Vec::from_iter(group.iter().chain(added).copied())
            };
            let fits = |count: usize| count == 0 || self.fits(&with(count), Effort::Trial);
            let count = match fits(below.len()) {
                true => below.len(),
                false => Vec::from_iter(1..below.len()).partition_point(|&it| fits(it)),
            };
            headed_by[node] = with(count);
            below[..count].iter().for_each(|&it| headed_by[it].clear());
        }
        let groups = order.iter().map(|&it| std::mem::take(&mut headed_by[it]));
        groups.filter(|it| !it.is_empty()).collect()
    }

    fn fill(&self, groups: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let source = self.source;
        let mut group_of = vec![usize::MAX; source.figure.nodes.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&node| group_of[node] = index);
        }
        let mut waiting = BTreeSet::from_iter(0..groups.len());
        let mut pages = Vec::new();
        while let Some(first) = waiting.pop_first() {
            let (mut page, mut missed) = (groups[first].clone(), Vec::new());
            while missed.len() < MOST_MISSES {
                let is_open = |group: &usize| waiting.contains(group) && !missed.contains(group);
                let mut lines = BTreeMap::new();
                for &node in &page {
                    for &index in source.edges_from[node].iter().chain(&source.edges_to[node]) {
                        let edge = &source.figure.edges[index];
                        let other = group_of[edge.from + edge.to - node];
                        if source.edges_to[edge.to].len() <= HUB && is_open(&other) {
                            *lines.entry(other).or_insert(0) += 1;
                        }
                    }
                }
                // The last tries are for the groups that come next, related or not.
                let related = lines
                    .into_iter()
                    .min_by_key(|it| Reverse(it.1))
                    .map(|it| it.0);
                let related = related.filter(|_| missed.len() + 2 < MOST_MISSES);
                let Some(next) = related.or_else(|| waiting.iter().copied().find(is_open)) else {
                    break;
                };
                if self.join(&mut page, &groups[next]) {
                    waiting.remove(&next);
                } else {
                    missed.push(next);
                }
            }
            pages.push(page);
        }
        pages
    }
}
