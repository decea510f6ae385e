//! Every entity and type of some schemas, as in annex D of a module.

use std::collections::BTreeSet;

use express_parser::ast::InterfaceKind;
use express_semantics::{Named, SchemaId};

use super::Relations;
use super::sketch::Sketch;
use crate::figure::{BoxShape, Figure, Node};

pub(crate) fn entity_level(relations: &Relations<'_>, schemas: &[SchemaId]) -> Figure {
    let program = relations.program;
    let title = super::title("Entity level", program, schemas);
    let mut sketch = Sketch::new(relations, schemas, title).repeating_references();
    let mut lines = BTreeSet::new();
    let mut used = Vec::new();
    for schema in schemas.iter().map(|&id| &program[id]) {
        let entities = schema.declarations.entities.iter().copied();
        let types = schema.declarations.types.iter().copied();
        for named in entities.map(Named::Entity).chain(types.map(Named::Type)) {
            sketch.node(named);
            lines.extend(relations.declared_by(named));
        }
        // What is USEd by name is part of the schema, even if no line reaches it.
        let uses = (schema.ast.interfaces.iter()).filter(|it| it.kind == InterfaceKind::Use);
        for item in uses.flat_map(|it| &it.items) {
            let binding = schema.lookup(item.alias.as_ref().unwrap_or(&item.name).as_str());
            used.extend(binding.and_then(|it| it.item.named()));
        }
    }
    sketch.draw(&lines);
    for named in used {
        sketch.show(named);
    }
    if sketch.figure.nodes.is_empty() {
        let note = Node::new(BoxShape::Note, "no entities or types of its own");
        sketch.figure.add(note);
    }
    sketch.figure
}
