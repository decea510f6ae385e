//! Gives every box and line its place.
//!
//! Diagrams run from left to right, which suits long names. `dagre` puts boxes and labels in
//! columns and gives them their heights. Lines then cross each column horizontally, and change
//! height only in the channels between columns, so no line meets a box or a label.

mod channel;
mod cluster;
mod layers;
mod ports;

use crate::figure::Figure;
use channel::{Channel, Crossing};
use layers::Layers;

/// The distance between horizontal lines. It leaves room for one line of text.
const PITCH: i32 = 22;
const MARGIN: i32 = 16;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct EdgePath {
    /// Its ends and its corners.
    pub points: Vec<Point>,
    /// Where on the line its label starts.
    pub label: Point,
}

/// One box for each node of a figure, and one route for each edge.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub width: i32,
    pub height: i32,
    pub boxes: Vec<Rect>,
    pub routes: Vec<EdgePath>,
}

impl Layout {
    pub(crate) fn of(figure: &Figure) -> Self {
        let clusters = cluster::clusters(figure);
        let mut layers = Layers::of(figure, &clusters);
        ports::attach(&mut layers);
        let (top, bottom) = layers.extent();
        let channels = channels(&layers);
        let mut lefts = vec![MARGIN];
        for (width, channel) in layers.widths.iter().zip(&channels) {
            lefts.push(lefts[lefts.len() - 1] + width + channel.width());
        }
        let plan = Grid {
            layers: &layers,
            channels,
            lefts,
            shift: MARGIN - top,
        };
        let mut layout = Self {
            width: plan.lefts[layers.widths.len()] + MARGIN,
            height: bottom - top + 2 * MARGIN,
            boxes: vec![Rect::default(); figure.nodes.len()],
            routes: vec![EdgePath::default(); figure.edges.len()],
        };
        for (block, cluster) in clusters.iter().enumerate() {
            cluster.place(figure, plan.rect(block), &mut layout);
        }
        for (index, wire) in layers.wires.iter().enumerate() {
            let (route, whole) = (plan.route(index), &mut layout.routes[wire.edge]);
            match whole.points.is_empty() {
                true => *whole = route,
                // The second wire of a loop is its way back.
                false => whole.points.extend(route.points.into_iter().rev()),
            }
            keep_corners(&mut whole.points);
        }
        layout
    }
}

/// The channel to the right of each column.
fn channels(layers: &Layers) -> Vec<Channel> {
    let mut crossings = vec![Vec::new(); layers.widths.len()];
    for (index, wire) in layers.wires.iter().enumerate() {
        for (step, pair) in wire.stops.windows(2).enumerate() {
            let left = usize::from(pair[1].column < pair[0].column);
            crossings[pair[left].column].push(Crossing {
                wire: index,
                trunk: wire.trunk.filter(|_| step == 0),
                left: pair[left].y,
                right: pair[1 - left].y,
            });
        }
    }
    crossings.iter().map(|it| Channel::new(it)).collect()
}

struct Grid<'a> {
    layers: &'a Layers,
    channels: Vec<Channel>,
    /// Where each column starts.
    lefts: Vec<i32>,
    /// What moves the highest thing down to the margin.
    shift: i32,
}

impl Grid<'_> {
    fn rect(&self, block: usize) -> Rect {
        let block = &self.layers.blocks[block];
        Rect {
            x: self.lefts[block.column],
            y: block.y - block.height / 2 + self.shift,
            width: block.extent.box_width,
            height: block.height,
        }
    }

    fn route(&self, index: usize) -> EdgePath {
        let wire = &self.layers.wires[index];
        let side = |block, is_right: bool| {
            let rect = self.rect(block);
            rect.x + if is_right { rect.width } else { 0 }
        };
        let goes_right = wire.goes_right();
        let mut points = vec![(side(wire.from, goes_right), wire.stops[0].y)];
        for pair in wire.stops.windows(2) {
            let column = pair[0].column.min(pair[1].column);
            let start = self.lefts[column] + self.layers.widths[column];
            let mut corners = self.channels[column].corners(index);
            if !goes_right {
                corners.reverse();
            }
            points.extend(corners.into_iter().map(|(x, y)| (start + x, y)));
        }
        points.push((
            side(wire.to, !goes_right),
            wire.stops[wire.stops.len() - 1].y,
        ));
        let shifted = |(x, y)| Point {
            x,
            y: y + self.shift,
        };
        let label = wire.stops[wire.label_stop];
        EdgePath {
            points: points.into_iter().map(shifted).collect(),
            label: shifted((self.lefts[label.column], label.y)),
        }
    }
}

fn keep_corners(points: &mut Vec<Point>) {
    let mut corners: Vec<Point> = Vec::new();
    for &point in points.iter() {
        if let [.., a, b] = corners[..]
            && (a.x == b.x && b.x == point.x || a.y == b.y && b.y == point.y)
        {
            corners.pop();
        }
        corners.push(point);
    }
    *points = corners;
}
