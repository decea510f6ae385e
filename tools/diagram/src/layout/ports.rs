//! Where each line meets its boxes, chosen so that it bends as little as it can.

use std::collections::BTreeMap;

use super::PITCH;
use super::layers::{Block, Layers, Wire};

/// The least distance from a line to a corner of its box.
const INSET: i32 = 9;
/// The least distance from a line to a box or line that it passes.
const CLEARANCE: i32 = 12;
/// How far a port may stray from its place to spare its line a tiny step.
const SLACK: i32 = 2;

/// One stop of one wire.
type WireEnd = (usize, usize);

pub(super) fn attach(layers: &mut Layers) {
    place_ports(layers);
    for _ in 0..2 {
        straighten(layers);
        place_ports(layers);
        slide(layers);
    }
}

fn place_ports(Layers { blocks, wires, .. }: &mut Layers) {
    // By block and side, and then by trunk or else by wire.
    let mut sides: BTreeMap<_, BTreeMap<_, Vec<WireEnd>>> = BTreeMap::new();
    for (index, wire) in wires.iter().enumerate() {
        let ends = [
            (wire.from, wire.goes_right(), wire.trunk.ok_or(index), 0),
            (
                wire.to,
                !wire.goes_right(),
                Err(index),
                wire.stops.len() - 1,
            ),
        ];
        for (block, is_right, port, stop) in ends {
            let side = sides.entry((block, is_right)).or_default();
            side.entry(port).or_default().push((index, stop));
        }
    }
    for ((block, _), ports) in sides {
        let block = &blocks[block];
        let mut ports: Vec<_> = (ports.into_values())
            .map(|ends| (wish(block, wires, &ends), ends))
            .collect();
        ports.sort();
        let heights = spread(block, ports.iter().map(|it| it.0).collect());
        for (y, (wish, ends)) in heights.into_iter().zip(ports) {
            let is_near = (y - wish).abs() <= SLACK && !block.is_point;
            let y = if is_near { wish } else { y };
            for (wire, stop) in ends {
                wires[wire].stops[stop].y = y;
            }
        }
    }
}

/// The height at which a port would need no bend: for a trunk, that of its nearest branch.
fn wish(block: &Block, wires: &[Wire], ends: &[WireEnd]) -> i32 {
    let next = |&(wire, stop): &WireEnd| wires[wire].stops[if stop == 0 { 1 } else { stop - 1 }].y;
    let nearest = ends.iter().map(next).min_by_key(|y| (y - block.y).abs());
    nearest.unwrap_or(block.y)
}

/// Moves ascending heights as little as it takes to have them apart and on the block.
fn spread(block: &Block, mut heights: Vec<i32>) -> Vec<i32> {
    let reach = if block.is_point {
        0
    } else {
        block.height / 2 - INSET
    };
    let pitch = PITCH.min(2 * reach / (heights.len() as i32 - 1).max(1));
    let mut least = block.y - reach;
    for y in &mut heights {
        *y = least.max(*y);
        least = *y + pitch;
    }
    let mut most = block.y + reach;
    for y in heights.iter_mut().rev() {
        *y = most.min(*y);
        most = *y - pitch;
    }
    heights
}

/// Moves each block up or down, if there is room and that straightens more lines than it bends.
fn slide(Layers { blocks, wires, .. }: &mut Layers) {
    for index in 0..blocks.len() {
        let block = &blocks[index];
        let mut obstacles: Vec<_> = (blocks.iter().enumerate())
            .filter(|(other, it)| *other != index && it.column == block.column)
            .map(|(_, it)| (it.top(), it.bottom()))
            .collect();
        let mut ends = Vec::new();
        for (at, wire) in wires.iter().enumerate() {
            let last = wire.stops.len() - 1;
            let passing = (1..last).filter(|&stop| wire.stops[stop].column == block.column);
            let room = |stop: usize| (wire.stops[stop].y - wire.headroom(stop), wire.stops[stop].y);
            obstacles.extend(passing.map(room));
            ends.extend((wire.from == index).then_some((at, 0, wire.stops[1].y)));
            ends.extend((wire.to == index).then_some((at, last, wire.stops[last - 1].y)));
        }
        let fits = |step: i32| {
            obstacles.iter().all(|&(top, bottom)| match top < block.y {
                true => block.top() + step >= bottom + CLEARANCE,
                false => block.bottom() + step <= top - CLEARANCE,
            })
        };
        let steps = Vec::from_iter(
            ends.iter()
                .map(|&(wire, stop, y)| y - wires[wire].stops[stop].y),
        );
        let straightened = |step: i32| steps.iter().filter(|&&it| it == step).count();
        let best = (steps
            .iter()
            .copied()
            .filter(|&step| step == 0 || fits(step)))
        .max_by_key(|&step| (straightened(step), -step.abs()))
        .unwrap_or(0);
        blocks[index].y += best;
        for (wire, stop, _) in ends {
            wires[wire].stops[stop].y += best;
        }
    }
}

/// Brings the stops of each wire level with one of its ends, as far as there is room.
fn straighten(layers: &mut Layers) {
    let mut stops = vec![Vec::new(); layers.widths.len()];
    for (index, wire) in layers.wires.iter().enumerate() {
        for stop in 1..wire.stops.len() - 1 {
            stops[wire.stops[stop].column].push((index, stop));
        }
    }
    let mut blocks = vec![Vec::new(); layers.widths.len()];
    for block in &layers.blocks {
        blocks[block.column].push(block);
    }
    let wires = &mut layers.wires;
    let can_move = |wires: &[Wire], (wire, stop): WireEnd, y: i32| {
        let here = wires[wire].stops[stop];
        let gap = |(wire, stop): WireEnd| CLEARANCE.max(wires[wire].headroom(stop) + 5);
        let clears_blocks = blocks[here.column]
            .iter()
            .all(|block| match block.y < here.y {
                true => y >= block.bottom() + CLEARANCE.max(wires[wire].headroom(stop) + 4),
                false => y <= block.top() - CLEARANCE,
            });
        let mut others = stops[here.column].iter().filter(|it| it.0 != wire);
        clears_blocks
            && others.all(|&other| match wires[other.0].stops[other.1].y {
                above if above < here.y => y - above >= gap((wire, stop)),
                below => below - y >= gap(other),
            })
    };
    // One wire's move can make room for another's.
    for index in (0..wires.len()).chain((0..wires.len()).rev()) {
        let last = wires[index].stops.len() - 1;
        let is_level =
            |wires: &[Wire], a: usize, b: usize| wires[index].stops[a].y == wires[index].stops[b].y;
        let backwards = (1..last).rev().map(|stop| (stop, stop + 1));
        for (stop, leader) in backwards {
            let y = wires[index].stops[leader].y;
            if !can_move(wires, (index, stop), y) {
                break;
            }
            wires[index].stops[stop].y = y;
        }
        for stop in 1..last {
            let y = wires[index].stops[stop - 1].y;
            if is_level(wires, stop, last) || !can_move(wires, (index, stop), y) {
                break;
            }
            wires[index].stops[stop].y = y;
        }
    }
}
