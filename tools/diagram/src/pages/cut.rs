//! Takes one page out of a figure, and ends each line that leaves it in a page reference (D.4.1).

use std::collections::{BTreeMap, BTreeSet};

use crate::figure::{BoxShape, Edge, End, Figure, Node, Stroke};

/// A reference names no more pages of origin than this.
pub(super) const MOST_ORIGINS: usize = 400;

/// A figure, indexed for cutting.
pub(super) struct Source {
    pub figure: Figure,
    pub edges_from: Vec<Vec<usize>>,
    pub edges_to: Vec<Vec<usize>>,
    /// Whether a node goes on one page. The others go on the page of each line that they have.
    pub is_anchor: Vec<bool>,
}

/// A box, and how lines from other pages reach it. Each arrival has a reference number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    node: usize,
    stroke: Stroke,
    has_circle: bool,
}

/// The page of each anchor, and the number of each arrival on its page.
pub(super) struct Numbering {
    page_of: Vec<usize>,
    references: BTreeMap<Arrival, usize>,
}

impl Arrival {
    fn of(edge: &Edge) -> Self {
        Self {
            node: edge.to,
            stroke: if edge.stroke == Stroke::Thick {
                Stroke::Thick
            } else {
                Stroke::Normal
            },
            has_circle: edge.circle == Some(End::To),
        }
    }
}

impl Numbering {
    /// For trying pages out, before their numbers are known. `order` has the anchors.
    pub(super) fn guessed(source: &Source, order: &[usize]) -> Self {
        let mut page_of = vec![0; source.figure.nodes.len()];
        for (place, &node) in order.iter().enumerate() {
            page_of[node] = place / 6;
        }
        Self {
            page_of,
            references: BTreeMap::new(),
        }
    }

    pub(super) fn of(source: &Source, pages: &[Vec<usize>]) -> Self {
        let mut page_of = vec![0; source.figure.nodes.len()];
        for (page, nodes) in pages.iter().enumerate() {
            nodes.iter().for_each(|&node| page_of[node] = page);
        }
        let mut references = BTreeMap::new();
        for (page, nodes) in pages.iter().enumerate() {
            let edges = nodes.iter().flat_map(|&node| &source.edges_to[node]);
            let edges = edges.map(|&it| &source.figure.edges[it]);
            let cut = edges.filter(|it| source.is_cut(it, page_of[it.from] == page));
            let before = references.len();
            for arrival in cut.map(Arrival::of) {
                let number = references.len() - before + 1;
                references.entry(arrival).or_insert(number);
            }
        }
        Self {
            page_of,
            references,
        }
    }

    /// `3,1`
    fn reference(&self, arrival: Arrival) -> String {
        let number = self.references.get(&arrival).unwrap_or(&10);
        format!("{},{number}", self.page_of[arrival.node] + 1)
    }
}

impl Source {
    pub(super) fn new(figure: Figure) -> Self {
        let mut edges_from = vec![Vec::new(); figure.nodes.len()];
        let mut edges_to = edges_from.clone();
        for (index, edge) in figure.edges.iter().enumerate() {
            edges_from[edge.from].push(index);
            edges_to[edge.to].push(index);
        }
        let is_anchor = figure.nodes.iter().enumerate().map(|(index, node)| {
            let is_loose = edges_from[index].is_empty() && edges_to[index].is_empty();
            // A ONEOF is drawn in one piece.
            let has_mark = edges_from[index]
                .iter()
                .any(|&it| figure.edges[it].mark().is_some());
            !node.is_repeatable || is_loose || has_mark
        });
        Self {
            is_anchor: is_anchor.collect(),
            figure,
            edges_from,
            edges_to,
        }
    }

    fn is_cut(&self, edge: &Edge, is_on_one_page: bool) -> bool {
        self.figure.nodes[edge.to].shape == BoxShape::Continuation
            || !is_on_one_page && self.is_anchor[edge.from] && self.is_anchor[edge.to]
    }

    /// The page that has these anchors.
    pub(super) fn page(&self, anchors: &[usize], numbering: &Numbering) -> Figure {
        let nodes = &self.figure.nodes;
        let mut page = Figure::new(String::new());
        let anchors = BTreeSet::from_iter(anchors.iter().copied());
        let mut placed =
            BTreeMap::from_iter(anchors.iter().map(|&it| (it, page.add(nodes[it].clone()))));
        let mut edges = BTreeSet::<usize>::new();
        for &node in &anchors {
            edges.extend(self.edges_from[node].iter().chain(&self.edges_to[node]));
        }
        let mut origins: BTreeMap<Arrival, BTreeSet<usize>> = BTreeMap::new();
        for edge in edges.into_iter().map(|it| &self.figure.edges[it]) {
            let (starts_here, ends_here) =
                (anchors.contains(&edge.from), anchors.contains(&edge.to));
            let is_cut = self.is_cut(edge, starts_here && ends_here);
            if is_cut && ends_here {
                origins
                    .entry(Arrival::of(edge))
                    .or_default()
                    .insert(numbering.page_of[edge.from] + 1);
            }
            if is_cut && !starts_here {
                continue;
            }
            let mut place = |node: usize| {
                *placed
                    .entry(node)
                    .or_insert_with(|| page.add(nodes[node].clone()))
            };
            let from = place(edge.from);
            let to = match is_cut {
                true => page.add(self.onto_other_page(edge, numbering)),
                false => place(edge.to),
            };
            page.edges.push(Edge {
                from,
                to,
                ..edge.clone()
            });
        }
        for (arrival, pages) in origins {
            let mut listed = Vec::from_iter(pages.iter().take(MOST_ORIGINS).map(usize::to_string));
            listed.extend((pages.len() > MOST_ORIGINS).then(|| "…".to_owned()));
            let text = format!("{} ({})", numbering.reference(arrival), listed.join(", "));
            let to = placed[&arrival.node];
            if nodes[arrival.node].shape == BoxShape::Continuation {
                page.nodes[to].name = format!("{text} {}", continued(&nodes[arrival.node]));
            } else {
                let from = page.add(Node::new(BoxShape::OntoThisPage, text));
                let circle = arrival.has_circle.then_some(End::To);
                page.edges.push(Edge {
                    circle,
                    ..Edge::new(from, to, arrival.stroke)
                });
            }
        }
        page
    }

    fn onto_other_page(&self, edge: &Edge, numbering: &Numbering) -> Node {
        let target = &self.figure.nodes[edge.to];
        let name = match target.shape {
            BoxShape::Continuation => continued(target),
            _ => bare_name(target).to_owned(),
        };
        let text = format!("{} {name}", numbering.reference(Arrival::of(edge)));
        Node {
            subject: target.subject,
            ..Node::new(BoxShape::OntoOtherPage(numbering.page_of[edge.to]), text)
        }
    }
}

/// Without `(ABS)`, `*` and the like.
fn bare_name(node: &Node) -> &str {
    node.name.rsplit([' ', '*']).next().unwrap_or_default()
}

fn continued(node: &Node) -> String {
    format!("{} (continued)", bare_name(node))
}
