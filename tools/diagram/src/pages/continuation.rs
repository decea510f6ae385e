//! Splits the lines of a box that has too many for one page, such as a SELECT of 300 members.
//!
//! The box keeps the first lines. One more line leads to a page reference, from which the others
//! go on. Where that cuts a trunk, the reference hangs on the trunk, and so stays within its ONEOF.

use super::cut::MOST_ORIGINS;
use crate::figure::{BoxShape, Edge, Figure, Node, Stroke};
use crate::geometry::Size;
use crate::metrics::{LINE_HEIGHT, Paragraph};

/// More stems than this make a tree too wide.
const MOST_TRUNKS: usize = 6;
/// For the box itself, two references onto the page, marks, and the lines to continuations.
const RESERVE: i32 = 180;
/// A longer list of imported names is shared among several lines.
const LONGEST_LABEL: usize = 12;
const PAGE_NUMBER_WIDTH: usize = 26;

pub(super) fn add_continuations(figure: &mut Figure, room: Size) {
    split_long_labels(figure);
    let limit = room.height - RESERVE;
    let above = heights_above(figure, room.width);
    let mut edges_from = vec![Vec::new(); figure.nodes.len()];
    for (index, edge) in figure.edges.iter().enumerate() {
        edges_from[edge.from].push(index);
    }
    let mut heights = Vec::from_iter(figure.edges.iter().map(|it| height(figure, it)));
    // A junction stays by its supertype, unless it is large. An inner one has the higher index.
    for index in (0..figure.edges.len()).rev() {
        let to = figure.edges[index].to;
        if figure.nodes[to].shape == BoxShape::Junction {
            match edges_from[to].iter().map(|&it| heights[it]).sum::<i32>() {
                below if below > limit / 2 => figure.nodes[to].shape = BoxShape::Continuation,
                below => heights[index] += below,
            }
        }
    }
    let mut pending = Vec::from_iter(edges_from.into_iter().enumerate().rev());
    while let Some((node, mut edges)) = pending.pop() {
        // Such a box is repeated on the page of each subtype.
        if figure.nodes[node].is_repeatable
            && edges.iter().all(|&it| figure.edges[it].mark().is_none())
        {
            continue;
        }
        let trunk = |figure: &Figure, edge: usize| figure.edges[edge].trunk;
        edges.sort_by_key(|&it| trunk(figure, it));
        let total: i32 = edges.iter().map(|&it| heights[it]).sum();
        let limit = (limit - above.get(node).unwrap_or(&0)).max(RESERVE / 2);
        // The parts are about equally long.
        let share = (total / (total / limit + 1) + 2 * LINE_HEIGHT).min(limit);
        let (mut kept, mut used, mut trunks) = (1, 0, 0);
        for pair in edges.windows(2) {
            used += heights[pair[0]];
            trunks += usize::from(trunk(figure, pair[0]) != trunk(figure, pair[1]));
            if used + heights[pair[1]] > share || trunks == MOST_TRUNKS {
                break;
            }
            kept += 1;
        }
        if kept + 1 >= edges.len() {
            continue;
        }
        let cut = trunk(figure, edges[kept - 1]);
        let rest = &edges[kept..];
        let (same, others) =
            rest.split_at(rest.partition_point(|&it| cut.is_some() && trunk(figure, it) == cut));
        for (moved, trunk) in [(same, cut), (others, None)] {
            let Some(&first) = moved.first() else {
                continue;
            };
            let (name, subject) = (figure.nodes[node].name.clone(), figure.nodes[node].subject);
            let next = figure.add(Node {
                subject,
                ..Node::new(BoxShape::Continuation, name)
            });
            let mut link = Edge::new(node, next, figure.edges[first].stroke);
            match figure.edges[first].trunk {
                Some(_) => link = link.on(trunk.unwrap_or_else(|| figure.trunk(None))),
                None => link.stroke = Stroke::Normal,
            }
            figure.edges.push(link);
            moved.iter().for_each(|&it| figure.edges[it].from = next);
            pending.push((next, moved.to_vec()));
        }
    }
}

/// About the height of each box's supertypes from other schemas, and of its pages of origin.
fn heights_above(figure: &Figure, width: i32) -> Vec<i32> {
    let (mut heights, mut origins) = (vec![0; figure.nodes.len()], vec![0; figure.nodes.len()]);
    for edge in &figure.edges {
        match &figure.nodes[edge.from] {
            from if from.is_repeatable => heights[edge.to] += from.lettering(width / 2).height + 6,
            _ => origins[edge.to] += 1,
        }
    }
    let per_line = width as usize / PAGE_NUMBER_WIDTH;
    let list = |count: usize| (count.min(MOST_ORIGINS) / per_line) as i32 * LINE_HEIGHT;
    heights
        .into_iter()
        .zip(origins)
        .map(|(height, count)| height + list(count))
        .collect()
}

fn split_long_labels(figure: &mut Figure) {
    for edge in std::mem::take(&mut figure.edges) {
        if edge.label.len() <= LONGEST_LABEL {
            figure.edges.push(edge);
            continue;
        }
        let bare = Edge {
            label: Vec::new(),
            ..edge
        };
        let parts = edge.label.chunks(LONGEST_LABEL);
        figure.edges.extend(parts.map(|part| Edge {
            label: part.to_vec(),
            ..bare.clone()
        }));
    }
}

/// About the height of a line that ends in a page reference.
fn height(figure: &Figure, edge: &Edge) -> i32 {
    let target = &figure.nodes[edge.to];
    let end = match target.is_repeatable {
        true => target.lettering(280).height,
        false => Paragraph::of([&target.name], 240).height() + 4,
    };
    let labels = Paragraph::of(edge.label.iter().chain(&edge.inverses), 280).height();
    end.max(labels) + 8
}
