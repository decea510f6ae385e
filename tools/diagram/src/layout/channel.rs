//! Gives the lines between two columns their vertical tracks, so that few cross.
//!
//! Of two lines whose heights overlap, one is to the left of the other. That alone decides how
//! often they cross: the left one's track is crossed by each leg that the right one sends to the
//! left column, and the other way round. So lines are put in one order from left to right, each
//! at its cheapest place, and then lines that do not overlap share a track.

/// Two legs that are closer than this look like one line.
const NEAR: i32 = 5;
/// What it costs for two legs to run along each other, in crossings.
const CLASH: u32 = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Side {
    #[default]
    Left,
    Right,
}

/// Where a line enters the channel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Leg {
    pub side: Side,
    pub y: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    legs: [Leg; 2],
    top: i32,
    bottom: i32,
    /// How much it minds being crossed.
    weight: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Channel {
    /// The track of each wire, from the left.
    pub tracks: Vec<i32>,
    pub track_count: i32,
    pub crossings: u32,
    pub clashes: u32,
}

impl Wire {
    pub(super) fn new(legs: [Leg; 2], weight: u32) -> Self {
        let (top, bottom) = (legs[0].y.min(legs[1].y), legs[0].y.max(legs[1].y));
        Self {
            legs,
            top,
            bottom,
            weight,
        }
    }

    pub(super) fn length(&self) -> i32 {
        self.bottom - self.top
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.top < other.bottom + 2 * NEAR && other.top < self.bottom + 2 * NEAR
    }

    /// The crossings when this wire has a track to the left of the other's.
    fn cost_before(&self, other: &Self) -> u32 {
        let mut cost = 0;
        let weight = self.weight * other.weight;
        for leg in &other.legs {
            if matches!(leg.side, Side::Left) && self.top < leg.y && leg.y < self.bottom {
                cost += weight;
            }
        }
        for leg in &self.legs {
            if matches!(leg.side, Side::Right) {
                if other.top < leg.y && leg.y < other.bottom {
                    cost += weight;
                }
                for facing in &other.legs {
                    if matches!(facing.side, Side::Left) && (facing.y - leg.y).abs() < NEAR {
                        cost += CLASH;
                    }
                }
            }
        }
        cost
    }
}

impl Channel {
    pub(super) fn new(wires: &[Wire]) -> Self {
        let mut by_length = Vec::from_iter(0..wires.len());
        by_length.sort_by_key(|&it| wires[it].length());
        let mut order: Vec<usize> = Vec::with_capacity(wires.len());
        for index in by_length {
            let wire = &wires[index];
            let (mut cost, mut least, mut best) = (0_i64, 0, 0);
            for (place, &other) in order.iter().enumerate() {
                let other = &wires[other];
                if wire.overlaps(other) {
                    cost += i64::from(other.cost_before(wire)) - i64::from(wire.cost_before(other));
                }
                if cost < least {
                    (least, best) = (cost, place + 1);
                }
            }
            order.insert(best, index);
        }
        let mut channel = Self {
            tracks: vec![0; wires.len()],
            ..Self::default()
        };
        for (place, &index) in order.iter().enumerate() {
            let mut track = 0;
            for &left in &order[..place] {
                if wires[left].overlaps(&wires[index]) {
                    let cost = wires[left].cost_before(&wires[index]);
                    channel.crossings += cost % CLASH;
                    channel.clashes += cost / CLASH;
                    track = track.max(channel.tracks[left] + 1);
                }
            }
            channel.tracks[index] = track;
            channel.track_count = channel.track_count.max(track + 1);
        }
        channel
    }
}
