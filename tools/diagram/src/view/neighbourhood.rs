//! One entity or type, and what is near it.

use std::collections::{BTreeMap, BTreeSet};

use express_semantics::{Named, TypeKind};

use super::relations::{DrawnRelation, Relations};
use super::sketch::Sketch;
use crate::figure::{BoxShape, Edge, Figure, Node, Stroke};

/// The kinds of neighbour of which a declaration can have very many.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Crowd {
    Subtypes,
    Members,
    Extensions,
    Users,
    Selects,
}

pub(crate) fn neighbourhood(
    relations: &Relations<'_>,
    centre: Named,
    depth: usize,
    max_neighbours: usize,
) -> Figure {
    let program = relations.program;
    let mut lines = supertype_lines(relations, centre);
    let mut left_out = Vec::new();
    let mut reached = BTreeSet::from([centre]);
    let mut frontier = vec![centre];
    for _ in 0..depth {
        for named in std::mem::take(&mut frontier) {
            let mut counts = BTreeMap::new();
            for (relation, crowd) in lines_at(relations, named, named == centre) {
                let count = counts.entry(crowd).or_insert(0);
                *count += 1;
                if let Some(crowd) = crowd.filter(|_| *count > max_neighbours) {
                    left_out.push((named, crowd, relation));
                    continue;
                }
                lines.insert(relation);
                let (from, to) = relations.ends(relation);
                frontier.extend(
                    to.into_iter()
                        .chain([from])
                        .filter(|&it| reached.insert(it)),
                );
            }
        }
        if frontier.is_empty() {
            break;
        }
    }
    // An inverse brings the line on which it stands.
    let inverted = lines.iter().filter_map(|line| match *line {
        DrawnRelation::Attribute(id) => relations.inverted_by(id),
        _ => None,
    });
    lines.extend(Vec::from_iter(inverted.map(DrawnRelation::Attribute)));
    // The other end may have drawn a line after all.
    left_out.retain(|(_, _, relation)| !lines.contains(relation));
    left_out.sort();

    let home = [program.location_of(centre).schema];
    let title = format!("Diagram of {} and its neighbours", program.name_of(centre));
    let mut sketch = Sketch::new(relations, &home, title);
    let focus = sketch.node(centre);
    sketch.figure.nodes[focus].is_focus = true;
    sketch.draw(&lines);
    for group in left_out.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        note(&mut sketch, group[0].0, group[0].1, group.len());
    }
    sketch.figure
}

fn supertype_lines(relations: &Relations<'_>, named: Named) -> BTreeSet<DrawnRelation> {
    let Named::Entity(entity) = named else {
        return BTreeSet::new();
    };
    (relations.program[entity].ancestors.iter().chain([&entity]))
        .flat_map(|&id| relations.declared_by(Named::Entity(id)))
        .filter(|it| matches!(it, DrawnRelation::Subtype { .. }))
        .collect()
}

fn lines_at<'r>(
    relations: &'r Relations<'_>,
    named: Named,
    is_centre: bool,
) -> impl Iterator<Item = (DrawnRelation, Option<Crowd>)> + 'r {
    let own = relations.declared_by(named).into_iter().map(|relation| {
        let is_member = matches!(relation, DrawnRelation::Member { .. });
        (relation, is_member.then_some(Crowd::Members))
    });
    // Two entities are not neighbours for each having a `label`.
    let is_value = matches!(named, Named::Type(id)
        if !matches!(relations.program[id].kind, TypeKind::Select(_)));
    let naming = match is_value && !is_centre {
        true => &[],
        false => relations.naming(named),
    };
    own.chain(naming.iter().map(|&relation| {
        let crowd = match relation {
            DrawnRelation::Subtype { .. } => Crowd::Subtypes,
            DrawnRelation::BasedOn { .. } => Crowd::Extensions,
            DrawnRelation::Member { .. } => Crowd::Selects,
            DrawnRelation::Attribute(_) | DrawnRelation::Underlying(_) => Crowd::Users,
        };
        (relation, Some(crowd))
    }))
}

fn note(sketch: &mut Sketch<'_>, at: Named, crowd: Crowd, count: usize) {
    let noun = match crowd {
        Crowd::Subtypes => "subtype",
        Crowd::Members => "member",
        Crowd::Extensions => "extension",
        Crowd::Users => "use",
        Crowd::Selects => "select",
    };
    let text = format!("{count} more {noun}{}", if count == 1 { "" } else { "s" });
    let note = sketch.figure.add(Node::new(BoxShape::Note, text));
    let node = sketch.node(at);
    match crowd {
        Crowd::Subtypes | Crowd::Extensions => sketch.branch(node, note, Stroke::Thick),
        Crowd::Members => sketch.branch(node, note, Stroke::Normal),
        _ => (sketch.figure.edges).push(Edge::new(note, node, Stroke::Normal)),
    }
}
