//! Columns and heights, from `dagre`.

use std::collections::BTreeSet;

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::acyclic::greedy_fas;
use dagre::{Acyclicer, EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::PITCH;
use super::cluster::{Cluster, ClusterSize};
use crate::figure::{BoxShape, Edge, Figure, Stroke, Trunk};
use crate::metrics::{LINE_HEIGHT, SMALL_SIZE, text_width};

/// The space above and below a block.
const PADDING: i32 = 8;

/// A cluster, or the place where a loop turns.
#[derive(Default)]
pub(super) struct Block {
    pub column: usize,
    /// The middle of its main box.
    pub y: i32,
    /// The height of its main box.
    pub height: i32,
    pub extent: ClusterSize,
    /// Whether lines meet it only at its middle.
    pub is_point: bool,
}

/// A line that keeps one direction: an edge, or half of a loop.
pub(super) struct Wire {
    pub edge: usize,
    pub from: usize,
    pub to: usize,
    pub trunk: Option<Trunk>,
    /// One in each column from that of `from` to that of `to`.
    pub stops: Vec<WireStop>,
    pub label_stop: usize,
    label_width: i32,
    label_lines: i32,
}

#[derive(Clone, Copy)]
pub(super) struct WireStop {
    pub column: usize,
    pub y: i32,
}

pub(super) struct Layers {
    /// The clusters come first.
    pub blocks: Vec<Block>,
    /// In the order of the edges.
    pub wires: Vec<Wire>,
    /// The width of each column.
    pub widths: Vec<i32>,
}

impl Block {
    pub(super) fn top(&self) -> i32 {
        self.y - self.height / 2 - self.extent.above
    }

    pub(super) fn bottom(&self) -> i32 {
        self.y + self.height / 2 + self.extent.below
    }
}

impl Wire {
    fn new(index: usize, edge: &Edge, [from, to]: [usize; 2], label: &[String]) -> Self {
        let widths = label.iter().map(|line| text_width(line, SMALL_SIZE));
        Self {
            edge: index,
            from,
            to,
            trunk: edge.trunk.filter(|_| edge.from != edge.to),
            stops: Vec::new(),
            label_stop: 0,
            label_width: widths.max().unwrap_or(0),
            label_lines: label.len() as i32,
        }
    }

    pub(super) fn goes_right(&self) -> bool {
        self.stops[0].column < self.stops[1].column
    }

    /// How far the label reaches above the line at a stop.
    pub(super) fn headroom(&self, stop: usize) -> i32 {
        match stop == self.label_stop && self.label_lines > 0 {
            true => self.label_lines * LINE_HEIGHT + 2,
            false => 0,
        }
    }

    /// The height that the label needs beyond what every line has.
    fn extra_height(&self) -> i32 {
        (self.label_lines - 1).max(0) * LINE_HEIGHT + if self.label_lines > 1 { 8 } else { 0 }
    }
}

impl Layers {
    pub(super) fn of(figure: &Figure, clusters: &[Cluster]) -> Self {
        let mut layers = Self::unplaced(figure, clusters);
        let mut graph = layers.graph(figure);
        let options = LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 4.0,
            edgesep: f64::from(PITCH),
            acyclicer: Some(Acyclicer::Greedy),
            tie_keep_first: true,
            ..LayoutOptions::default()
        };
        // It recurses along paths, which are no longer than the figure is large.
        let stack = (1 << 20) + 8192 * (layers.blocks.len() + layers.wires.len());
        stacker::maybe_grow(stack, stack, || dagre::layout(&mut graph, Some(options)));
        layers.read(&graph);
        layers
    }

    fn unplaced(figure: &Figure, clusters: &[Cluster]) -> Self {
        let (mut blocks, mut wires) = (Vec::new(), Vec::new());
        let mut block_of = vec![0; figure.nodes.len()];
        for cluster in clusters {
            let node = &figure.nodes[cluster.node];
            block_of[cluster.node] = blocks.len();
            blocks.push(Block {
                height: node.least_size().1,
                extent: cluster.extent(figure),
                is_point: node.shape == BoxShape::Junction,
                ..Block::default()
            });
        }
        let inner = BTreeSet::from_iter(clusters.iter().flat_map(Cluster::edges));
        for (index, edge) in figure
            .edges
            .iter()
            .enumerate()
            .filter(|it| !inner.contains(&it.0))
        {
            let (from, to) = (block_of[edge.from], block_of[edge.to]);
            if from == to {
                wires.push(Wire::new(index, edge, [from, blocks.len()], &edge.label));
                wires.push(Wire::new(index, edge, [from, blocks.len()], &[]));
                blocks.push(Block::default());
            } else {
                wires.push(Wire::new(index, edge, [from, to], &edge.label));
            }
        }
        Self {
            blocks,
            wires,
            widths: Vec::new(),
        }
    }

    fn graph(&mut self, figure: &Figure) -> Graph<NodeLabel, EdgeLabel> {
        let mut graph = Graph::with_options(GraphOptions {
            directed: true,
            multigraph: true,
            compound: true,
        });
        for index in 0..self.blocks.len() {
            graph.set_node(index.to_string(), Some(NodeLabel::default()));
        }
        for (index, wire) in self.wires.iter().enumerate() {
            let is_subtype = figure.edges[wire.edge].stroke == Stroke::Thick;
            let label = EdgeLabel {
                weight: if is_subtype { 4 } else { 1 },
                width: 2.0,
                // A label with no height would get no place.
                height: f64::from(wire.extra_height()).max(0.01),
                labelpos: dagre::layout::types::LabelPos::Center,
                ..EdgeLabel::default()
            };
            let (from, to) = (wire.from.to_string(), wire.to.to_string());
            graph.set_edge(from, to, Some(label), Some(&index.to_string()));
        }
        let ports = self.port_counts(&leftward_wires(&graph));
        for (index, block) in self.blocks.iter_mut().enumerate() {
            if !block.is_point {
                block.height = block.height.max(ports[index] * PITCH - 4);
            }
            let label = NodeLabel {
                // Only the order of the columns is taken from `dagre`, and not their widths.
                width: 2.0,
                height: f64::from(block.bottom() - block.top() + 2 * PADDING),
                ..NodeLabel::default()
            };
            graph.set_node(index.to_string(), Some(label));
        }
        graph
    }

    /// How many lines each block has on its busier side.
    fn port_counts(&self, leftward: &BTreeSet<usize>) -> Vec<i32> {
        let mut counts = vec![[0, 0]; self.blocks.len()];
        let mut trunks = BTreeSet::new();
        for (index, wire) in self.wires.iter().enumerate() {
            let side = usize::from(leftward.contains(&index));
            let is_new_port = wire.trunk.is_none_or(|it| trunks.insert((it, side)));
            counts[wire.to][side] += 1;
            counts[wire.from][1 - side] += i32::from(is_new_port);
        }
        counts.into_iter().map(|[a, b]| a.max(b)).collect()
    }

    fn read(&mut self, graph: &Graph<NodeLabel, EdgeLabel>) {
        let pixel = |value: Option<f64>| value.unwrap_or(0.0).round() as i32;
        let centre = |block: usize| {
            let node = graph.node(&block.to_string());
            (
                pixel(node.and_then(|it| it.x)),
                pixel(node.and_then(|it| it.y)),
            )
        };
        let centres: Vec<_> = (0..self.blocks.len()).map(centre).collect();
        let mut paths = Vec::new();
        for (index, wire) in self.wires.iter_mut().enumerate() {
            let (from, to) = (wire.from.to_string(), wire.to.to_string());
            let edge = graph.edge(&from, &to, Some(&index.to_string()));
            let points = edge.map_or(&[][..], |it| &it.points);
            // The first and last points are on the boxes.
            let inner = points.iter().take(points.len().saturating_sub(1)).skip(1);
            let mut path = vec![centres[wire.from]];
            path.extend(inner.map(|it| (pixel(Some(it.x)), pixel(Some(it.y)))));
            path.push(centres[wire.to]);
            let label_x = pixel(edge.and_then(|it| it.x));
            // One line fits wherever there are no boxes, and reads best next to its owner.
            let reserved = path.iter().position(|it| it.0 == label_x);
            wire.label_stop = reserved.filter(|_| wire.label_lines > 1).unwrap_or(1);
            path[wire.label_stop].1 += wire.extra_height() / 2;
            paths.push(path);
        }
        let xs: BTreeSet<_> =
            (centres.iter().chain(paths.iter().flatten()).map(|it| it.0)).collect();
        let xs = Vec::from_iter(xs);
        let stop = |&(x, y): &(i32, i32)| WireStop {
            column: xs.partition_point(|&it| it < x),
            y,
        };
        self.widths = vec![0; xs.len()];
        for (block, centre) in self.blocks.iter_mut().zip(&centres) {
            WireStop {
                column: block.column,
                y: block.y,
            } = stop(centre);
            block.y += (block.extent.above - block.extent.below) / 2;
            self.widths[block.column] = self.widths[block.column].max(block.extent.width);
        }
        for (wire, path) in self.wires.iter_mut().zip(&paths) {
            wire.stops = path.iter().map(stop).collect();
            let width = &mut self.widths[wire.stops[wire.label_stop].column];
            *width = wire.label_width.max(*width);
        }
    }

    /// The top of the highest thing and the bottom of the lowest.
    pub(super) fn extent(&self) -> (i32, i32) {
        let blocks = (self.blocks.iter()).map(|it| (it.top(), it.bottom()));
        let stops = self.wires.iter().flat_map(|wire| {
            let stops = wire.stops.iter().enumerate();
            stops.map(|(index, stop)| (stop.y - wire.headroom(index), stop.y))
        });
        let extent = blocks
            .chain(stops)
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        extent.unwrap_or_default()
    }
}

/// The wires that `dagre` will turn round to break cycles.
fn leftward_wires(graph: &Graph<NodeLabel, EdgeLabel>) -> BTreeSet<usize> {
    let turned = greedy_fas(graph, &|edge| {
        let label = graph.edge(&edge.v, &edge.w, edge.name.as_deref());
        label.map_or(1, |it| it.weight)
    });
    (turned.into_iter())
        .filter_map(|edge| edge.name?.parse().ok())
        .collect()
}
