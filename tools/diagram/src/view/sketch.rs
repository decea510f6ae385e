//! Turns a choice of declarations and relations into boxes and lines.

use std::collections::{BTreeMap, BTreeSet};

use express_semantics::{
    Binding, EntityId, Interface, Named, Program, SchemaId, SupertypeExpr, Type, TypeKind,
};

use super::labels;
use super::relations::{DrawnRelation, Relations};
use crate::Subject;
use crate::figure::{BoxShape, Edge, Figure, Node, Stroke, Trunk};

pub(super) struct Sketch<'a> {
    relations: &'a Relations<'a>,
    program: &'a Program,
    /// The schemas from whose side it is drawn.
    homes: &'a [SchemaId],
    pub figure: Figure,
    nodes: BTreeMap<Named, usize>,
    /// The trunk of each box's members, or of its unconstrained subtypes.
    trunks: BTreeMap<usize, Trunk>,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(relations: &'a Relations<'a>, homes: &'a [SchemaId], title: String) -> Self {
        Self {
            relations,
            program: relations.program,
            homes,
            figure: Figure::new(title),
            nodes: BTreeMap::new(),
            trunks: BTreeMap::new(),
        }
    }

    /// The box of a declaration, which is added if it is new.
    pub(super) fn node(&mut self, named: Named) -> usize {
        if let Some(&node) = self.nodes.get(&named) {
            return node;
        }
        let node = self.figure.add(self.box_for(named));
        self.nodes.insert(named, node);
        node
    }

    fn box_for(&self, named: Named) -> Node {
        let program = self.program;
        let schema = program.location_of(named).schema;
        let is_at_home = self.homes.contains(&schema);
        let mut node = if !is_at_home && self.homes.iter().any(|&id| program[id].knows(named)) {
            self.reference_to(named)
        } else {
            let shape = match named {
                Named::Entity(_) => BoxShape::Entity,
                Named::Type(id) => match program[id].kind {
                    TypeKind::Defined(_) => BoxShape::Defined,
                    TypeKind::Select(_) => BoxShape::Select,
                    TypeKind::Enumeration(_) => BoxShape::Enumeration,
                },
            };
            Node::new(shape, labels::declaration(self.relations, named))
        };
        if self.homes != [schema] {
            node.qualifier = Some(format!("{}.", program[schema].name));
        }
        node.subject = Some(Subject::Named(named));
        node
    }

    fn reference_to(&self, named: Named) -> Node {
        let name = self.program.name_of(named);
        let bindings = self.homes.iter().flat_map(|&id| &self.program[id].names);
        let binding: Option<&Binding> = bindings
            .filter(|it| it.item == named.into())
            .min_by_key(|it| (it.interface, it.name.eq_ignore_ascii_case(name)));
        let shape = match binding.map(|it| it.interface) {
            Some(Interface::Used) => BoxShape::Used,
            _ => BoxShape::Referenced,
        };
        let alias = binding.filter(|it| !it.name.eq_ignore_ascii_case(name));
        Node {
            alias: alias.map(|it| it.name.to_string()),
            ..Node::new(shape, name)
        }
    }

    pub(super) fn draw(&mut self, relations: &BTreeSet<DrawnRelation>) {
        let program = self.program;
        let mut subtypes: BTreeMap<EntityId, BTreeSet<EntityId>> = BTreeMap::new();
        for &relation in relations {
            match relation {
                DrawnRelation::Subtype { supertype, subtype } => {
                    subtypes.entry(supertype).or_default().insert(subtype);
                }
                DrawnRelation::Attribute(id) => {
                    let attribute = &program[id];
                    let from = self.node(Named::Entity(attribute.owner));
                    let to = self.type_node(&attribute.ty);
                    let stroke = match attribute.optional {
                        true => Stroke::Dashed,
                        false => Stroke::Normal,
                    };
                    self.labelled(
                        Edge::new(from, to, stroke),
                        Some(labels::attribute(program, id)),
                    );
                }
                DrawnRelation::Member { select, member } => {
                    let (from, to) = (self.node(Named::Type(select)), self.node(member));
                    self.branch(from, to, Stroke::Normal);
                }
                DrawnRelation::Underlying(id) => {
                    if let TypeKind::Defined(ty) = &program[id].kind {
                        let (from, to) = (self.node(Named::Type(id)), self.type_node(ty));
                        let label = labels::aggregates(program, ty, program[id].location);
                        self.labelled(Edge::new(from, to, Stroke::Normal), label);
                    }
                }
                DrawnRelation::BasedOn { extension, base } => {
                    let from = self.node(Named::Type(extension));
                    let to = self.node(Named::Type(base));
                    self.labelled(Edge::new(from, to, Stroke::Normal), Some("(BT)".to_owned()));
                }
            }
        }
        for (supertype, subtypes) in &subtypes {
            self.subtypes(*supertype, subtypes);
        }
    }

    /// Each use of a simple type has a box of its own.
    fn type_node(&mut self, ty: &Type) -> usize {
        match ty.named() {
            Some(named) => self.node(named),
            None => (self.figure).add(Node::new(BoxShape::Simple, labels::simple_type(ty))),
        }
    }

    fn labelled(&mut self, edge: Edge, label: Option<String>) {
        let label = label.into_iter().collect();
        self.figure.edges.push(Edge { label, ..edge });
    }

    /// Adds a line to the unmarked trunk of `from`.
    pub(super) fn branch(&mut self, from: usize, to: usize, stroke: Stroke) {
        let trunk = self.trunks.entry(from);
        let trunk = *trunk.or_insert_with(|| self.figure.trunk(None));
        (self.figure.edges).push(Edge::new(from, to, stroke).on(trunk));
    }

    fn subtypes(&mut self, supertype: EntityId, shown: &BTreeSet<EntityId>) {
        let from = self.node(Named::Entity(supertype));
        let constraints = self.relations.constraints_on(supertype).iter();
        let mut groups: Vec<_> = constraints.flat_map(|it| &it.expression).collect();
        let mut pending = Vec::new();
        while let Some(group) = groups.pop() {
            match group {
                SupertypeExpr::AndOr(operands) => groups.extend(operands),
                // With one subtype in view, a mark would set it against nothing.
                _ if among(group, shown).len() > 1 => pending.push((from, group)),
                _ => {}
            }
        }
        let mut free = shown.clone();
        while let Some((from, group)) = pending.pop() {
            let (mark, operands) = parts(group);
            let trunk = self.figure.trunk(mark);
            for operand in operands {
                let to = match among(operand, shown)[..] {
                    [] => continue,
                    [subtype] => {
                        free.remove(&subtype);
                        self.node(Named::Entity(subtype))
                    }
                    _ => {
                        let junction = self.figure.add(Node::new(BoxShape::Junction, ""));
                        pending.push((junction, operand));
                        junction
                    }
                };
                (self.figure.edges).push(Edge::new(from, to, Stroke::Thick).on(trunk));
            }
        }
        for subtype in free {
            let to = self.node(Named::Entity(subtype));
            self.branch(from, to, Stroke::Thick);
        }
    }
}

fn parts(expression: &SupertypeExpr) -> (Option<&'static str>, &[SupertypeExpr]) {
    match expression {
        SupertypeExpr::Entity(_) => (None, &[]),
        SupertypeExpr::OneOf(operands) => (Some("1"), operands),
        SupertypeExpr::And(operands) => (Some("&"), operands),
        SupertypeExpr::AndOr(operands) => (None, operands),
    }
}

/// The entities in an expression that are among `shown`.
fn among(expression: &SupertypeExpr, shown: &BTreeSet<EntityId>) -> Vec<EntityId> {
    let (mut found, mut pending) = (Vec::new(), vec![expression]);
    while let Some(expression) = pending.pop() {
        match expression {
            SupertypeExpr::Entity(id) => found.extend(shown.get(id)),
            _ => pending.extend(parts(expression).1),
        }
    }
    found
}
