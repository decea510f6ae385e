//! What is placed as one piece: a box, a chain of supertypes above it, and its simple types below.
//!
//! These would each take a column, or cross other lines, if they were placed on their own.

use std::collections::VecDeque;

use super::{EdgePath, Layout, PITCH, Point, Rect};
use crate::figure::{BoxShape, Figure, Stroke};
use crate::metrics::{SMALL_SIZE, text_width};

/// The distance between the lines that hang from a box.
const TOOTH: i32 = 7;
const INSET: i32 = 12;

pub(super) struct Cluster {
    pub node: usize,
    /// The edges to the supertypes above, from the nearest up.
    stacked: Vec<usize>,
    /// The edges to the simple types below.
    hanging: Vec<usize>,
}

/// How much room a cluster takes.
#[derive(Clone, Copy, Default)]
pub(super) struct ClusterSize {
    /// Of the main box.
    pub box_width: i32,
    pub width: i32,
    pub above: i32,
    pub below: i32,
}

/// Every node is in one cluster.
pub(super) fn clusters(figure: &Figure) -> Vec<Cluster> {
    let count = figure.nodes.len();
    let (mut incident, mut hanging) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let mut is_attached = vec![false; count];
    for (index, edge) in figure.edges.iter().enumerate() {
        incident[edge.from].push(index);
        incident[edge.to].push(index);
        if figure.nodes[edge.to].shape == BoxShape::Simple {
            hanging[edge.from].push(index);
            is_attached[edge.to] = true;
        }
    }
    // Of two chains that reach one subtype, the longer arrives later and wins.
    let mut above = vec![None; count];
    let mut pending = VecDeque::from_iter(0..count);
    while let Some(node) = pending.pop_front() {
        let mut others = incident[node].iter().filter(|&&it| Some(it) != above[node]);
        if let (Some(&index), None) = (others.next(), others.next())
            && let edge = &figure.edges[index]
            && edge.from == node
            && edge.stroke == Stroke::Thick
            && !matches!(
                figure.nodes[edge.to].shape,
                BoxShape::Junction | BoxShape::Note
            )
            && above[edge.to] != Some(index)
        {
            above[edge.to] = Some(index);
            pending.push_back(edge.to);
        }
    }
    for &index in above.iter().flatten() {
        is_attached[figure.edges[index].from] = true;
    }
    let cluster = |(node, hanging): (usize, Vec<usize>)| {
        let stacked = std::iter::successors(above[node], |&it| above[figure.edges[it].from]);
        Cluster {
            node,
            stacked: stacked.collect(),
            hanging,
        }
    };
    let hosts = hanging
        .into_iter()
        .enumerate()
        .filter(|it| !is_attached[it.0]);
    hosts.map(cluster).collect()
}

impl Cluster {
    pub(super) fn edges(&self) -> impl Iterator<Item = usize> {
        self.stacked.iter().chain(&self.hanging).copied()
    }

    pub(super) fn extent(&self, figure: &Figure) -> ClusterSize {
        let size = |node: usize| figure.nodes[node].least_size();
        let stacked = self.stacked.iter().map(|&it| size(figure.edges[it].from));
        let widths = stacked.clone().map(|it| it.0).chain([size(self.node).0]);
        let (label, simple) = self.offsets(figure);
        let box_width = widths.fold(label, i32::max);
        let hanging = self
            .hanging
            .iter()
            .map(|&it| simple + size(figure.edges[it].to).0);
        ClusterSize {
            box_width,
            width: hanging.fold(box_width, i32::max),
            above: stacked.map(|it| it.1 + PITCH).sum(),
            below: self.hanging.len() as i32 * PITCH + if self.hanging.is_empty() { 0 } else { 8 },
        }
    }

    /// How far from the left the labels and the simple types start.
    fn offsets(&self, figure: &Figure) -> (i32, i32) {
        let labels = self.hanging.iter().flat_map(|&it| &figure.edges[it].label);
        let widest = labels.map(|it| text_width(it, SMALL_SIZE)).max();
        let label = INSET + self.hanging.len() as i32 * TOOTH;
        (label, label + widest.unwrap_or(0) + 14)
    }

    /// Places everything, given the main box.
    pub(super) fn place(&self, figure: &Figure, main: Rect, layout: &mut Layout) {
        layout.boxes[self.node] = main;
        let mut top = main.y;
        for &index in &self.stacked {
            let node = figure.edges[index].from;
            let (x, height) = (main.x + main.width / 2, figure.nodes[node].least_size().1);
            layout.routes[index].points = vec![Point { x, y: top - PITCH }, Point { x, y: top }];
            top -= PITCH + height;
            layout.boxes[node] = Rect {
                y: top,
                height,
                ..main
            };
        }
        let (label, simple) = self.offsets(figure);
        let bottom = main.y + main.height;
        for (row, &index) in (1..).zip(&self.hanging) {
            let node = figure.edges[index].to;
            let (width, height) = figure.nodes[node].least_size();
            let (tooth, x, y) = (
                main.x + label - row * TOOTH,
                main.x + simple,
                bottom + row * PITCH - 1,
            );
            layout.boxes[node] = Rect {
                x,
                y: y - height / 2,
                width,
                height,
            };
            let points = [(tooth, bottom), (tooth, y), (x, y)].map(|(x, y)| Point { x, y });
            layout.routes[index] = EdgePath {
                points: points.to_vec(),
                label: Point {
                    x: main.x + label,
                    y,
                },
            };
        }
    }
}
