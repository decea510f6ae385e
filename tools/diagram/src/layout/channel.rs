//! The gap between two columns, where each line that changes height has a vertical track.

use std::collections::BTreeMap;

use crate::figure::Trunk;

/// The space at each side, which has room for a circle or the mark of a trunk.
const SIDE: i32 = 18;
const TRACK: i32 = 9;
/// Lines nearer than this look like one.
const NEAR: i32 = 4;
/// How many crossings are better than two lines that run together.
const OVERLAP_COST: usize = 1000;

/// One wire's way through a channel.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub wire: usize,
    pub trunk: Option<Trunk>,
    /// Its height at the left.
    pub left: i32,
    /// Its height at the right.
    pub right: i32,
}

/// The crossings that share a track.
struct Net {
    crossings: Vec<Crossing>,
    top: i32,
    bottom: i32,
}

pub(super) struct Channel {
    tracks: i32,
    /// For each wire, its corners from left to right as a track and a height.
    corners: BTreeMap<usize, Vec<(i32, i32)>>,
}

impl Channel {
    pub(super) fn new(crossings: &[Crossing]) -> Self {
        let nets = ordered(nets(crossings));
        let mut tracks: Vec<i32> = Vec::new();
        for net in &nets {
            let before = nets.iter().zip(&tracks).filter(|it| it.0.touches(net));
            tracks.push(before.map(|it| it.1 + 1).max().unwrap_or(0));
        }
        let mut channel = Self {
            tracks: tracks.iter().map(|it| it + 1).max().unwrap_or(0),
            corners: BTreeMap::new(),
        };
        for (index, (net, &track)) in nets.iter().zip(&tracks).enumerate() {
            for &Crossing {
                wire, left, right, ..
            } in &net.crossings
            {
                let mut later = nets[index + 1..].iter().flat_map(|it| &it.crossings);
                let mut corners = vec![(track, left), (track, right)];
                // Two lines that swap heights run together in either order, so one steps aside.
                if later.any(|it| is_near(it.left, right)) {
                    let aside = right + 2 * NEAR * if left < right { -1 } else { 1 };
                    corners[1].1 = aside;
                    corners.extend([(channel.tracks, aside), (channel.tracks, right)]);
                    channel.tracks += 1;
                }
                channel.corners.insert(wire, corners);
            }
        }
        if !crossings.is_empty() {
            channel.tracks = channel.tracks.max(1);
        }
        channel
    }

    pub(super) fn width(&self) -> i32 {
        match self.tracks {
            0 => 0,
            tracks => 2 * SIDE + (tracks - 1) * TRACK,
        }
    }

    /// From left to right, measured from the channel's left side.
    pub(super) fn corners(&self, wire: usize) -> Vec<(i32, i32)> {
        let corners = self.corners.get(&wire).into_iter().flatten();
        corners
            .map(|&(track, y)| (SIDE + track * TRACK, y))
            .collect()
    }
}

fn is_near(a: i32, b: i32) -> bool {
    (a - b).abs() < NEAR
}

/// The nets that have a bend.
fn nets(crossings: &[Crossing]) -> Vec<Net> {
    let mut groups: BTreeMap<_, Vec<Crossing>> = BTreeMap::new();
    for crossing in crossings {
        let key = crossing.trunk.ok_or(crossing.wire);
        groups.entry(key).or_default().push(*crossing);
    }
    let nets = groups.into_values().filter_map(|crossings| {
        let heights = crossings.iter().flat_map(|it| [it.left, it.right]);
        let (top, bottom) = (heights.clone().min()?, heights.max()?);
        (top < bottom).then_some(Net {
            crossings,
            top,
            bottom,
        })
    });
    nets.collect()
}

/// Puts each net in turn where it meets the fewest of those before it.
fn ordered(mut nets: Vec<Net>) -> Vec<Net> {
    nets.sort_by_key(|net| (net.top, net.bottom));
    let mut order: Vec<Net> = Vec::new();
    for net in nets {
        let mut cost: usize = order.iter().map(|other| net.cost_left_of(other)).sum();
        let mut best = (cost, 0);
        for (index, other) in order.iter().enumerate() {
            cost = cost - net.cost_left_of(other) + other.cost_left_of(&net);
            best = best.min((cost, index + 1));
        }
        order.insert(best.1, net);
    }
    order
}

impl Net {
    fn touches(&self, other: &Self) -> bool {
        self.top < other.bottom + TRACK && other.top < self.bottom + TRACK
    }

    fn cost_left_of(&self, other: &Self) -> usize {
        if !self.touches(other) {
            return 0;
        }
        let leaving = self.crossings.iter().map(|it| it.right);
        let arriving = other.crossings.iter().map(|it| it.left);
        let overlaps = leaving
            .clone()
            .filter(|&y| arriving.clone().any(|it| is_near(y, it)));
        overlaps.count() * OVERLAP_COST
            + leaving
                .filter(|y| (other.top..=other.bottom).contains(y))
                .count()
            + arriving
                .filter(|y| (self.top..=self.bottom).contains(y))
                .count()
    }
}
