//! Schemas and their imports, as in annex C of a module.

use std::collections::{BTreeMap, VecDeque};

use express_parser::ast::{Interface, InterfaceKind};
use express_semantics::{Program, SchemaId};

use crate::Subject;
use crate::figure::{BoxShape, Edge, Figure, Node, Stroke};

pub(crate) fn schema_level(program: &Program, schemas: &[SchemaId], depth: usize) -> Figure {
    let mut figure = Figure::new(super::title("Schema level", program, schemas));
    let mut nodes = BTreeMap::new();
    let mut pending = VecDeque::new();
    let mut node = |figure: &mut Figure, pending: &mut VecDeque<_>, id: SchemaId, distance| {
        *nodes.entry(id).or_insert_with(|| {
            pending.push_back((id, figure.nodes.len(), distance));
            figure.add(Node {
                subject: Some(Subject::Schema(id)),
                is_focus: distance == 0,
                ..Node::new(BoxShape::Schema, &program[id].name)
            })
        })
    };
    for &id in schemas {
        node(&mut figure, &mut pending, id, 0);
    }
    while let Some((id, from, distance)) = pending.pop_front().filter(|it| it.2 < depth) {
        for interface in &program[id].ast.interfaces {
            if let Some(imported) = program.schema_named(interface.schema.as_str()) {
                let to = node(&mut figure, &mut pending, imported, distance + 1);
                figure.edges.push(line(from, to, interface));
            }
        }
    }
    figure
}

fn line(from: usize, to: usize, interface: &Interface) -> Edge {
    let stroke = match interface.kind {
        InterfaceKind::Use => Stroke::Normal,
        InterfaceKind::Reference => Stroke::Dashed,
    };
    let label = interface.items.iter().map(|item| match &item.alias {
        Some(alias) => format!("{} > {alias}", item.name),
        None => item.name.to_string(),
    });
    // Commas tell a new name from the second half of a long one.
    let label = Vec::from_iter(label).join(",\n");
    Edge {
        label: label.lines().map(str::to_owned).collect(),
        ..Edge::new(from, to, stroke)
    }
}
