//! Turns a choice of declarations and relations into boxes and lines.

use std::collections::{BTreeMap, BTreeSet};

use express_semantics::{
    AttributeId, AttributeKind, Binding, EntityId, Interface, Named, Program, SchemaId,
    SupertypeExpr, Type, TypeKind,
};

use super::labels;
use super::relations::{DrawnRelation, Relations};
use crate::Subject;
use crate::figure::{BoxShape, Edge, End, Figure, Node, Stroke, Trunk};

pub(super) struct Sketch<'a> {
    relations: &'a Relations<'a>,
    program: &'a Program,
    /// The schemas from whose side it is drawn.
    homes: &'a [SchemaId],
    pub figure: Figure,
    nodes: BTreeMap<Named, usize>,
    /// The unmarked trunks of each box: one for members, and one for subtypes or extensions.
    trunks: BTreeMap<(usize, Stroke), Trunk>,
    repeats_references: bool,
    /// What has a copy of its box at the end of some line.
    copied: BTreeSet<Named>,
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
            repeats_references: false,
            copied: BTreeSet::new(),
        }
    }

    /// Gives each line to another schema a reference of its own, which keeps the line short.
    pub(super) fn repeating_references(mut self) -> Self {
        self.repeats_references = true;
        self
    }

    /// Adds the box of a declaration, unless it has one or a copy.
    pub(super) fn show(&mut self, named: Named) {
        if !self.copied.contains(&named) {
            self.node(named);
        }
    }

    fn is_repeatable(&self, named: Named) -> bool {
        self.repeats_references && !self.homes.contains(&self.program.location_of(named).schema)
    }

    /// A box for one line alone if it may be repeated, or else the shared one.
    fn copy(&mut self, named: Named) -> usize {
        if !self.is_repeatable(named) {
            return self.node(named);
        }
        self.copied.insert(named);
        self.figure.add(self.box_for(named))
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
        node.is_repeatable = self.is_repeatable(named);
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
                    let inverted = self.relations.inverted_by(id);
                    if !inverted.is_some_and(|it| relations.contains(&DrawnRelation::Attribute(it)))
                    {
                        self.attribute(id);
                    }
                }
                DrawnRelation::Member { select, member } => {
                    let (from, to) = (self.node(Named::Type(select)), self.copy(member));
                    self.branch(from, to, Stroke::Normal);
                }
                DrawnRelation::Underlying(id) => {
                    if let TypeKind::Defined(ty) = &program[id].kind {
                        let (from, to) = (self.node(Named::Type(id)), self.type_node(ty));
                        let label = labels::aggregates(program, ty, program[id].location);
                        self.figure.edges.push(Edge {
                            label: Vec::from_iter(label),
                            ..Edge::new(from, to, Stroke::Normal)
                        });
                    }
                }
                DrawnRelation::BasedOn { extension, base } => {
                    let from = self.node(Named::Type(base));
                    let to = self.node(Named::Type(extension));
                    self.branch(from, to, Stroke::Thick);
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
            Some(named) => self.copy(named),
            None => (self.figure).add(Node::new(BoxShape::Simple, labels::simple_type(ty))),
        }
    }

    fn attribute(&mut self, id: AttributeId) {
        let program = self.program;
        let attribute = &program[id];
        let from = self.node(Named::Entity(attribute.owner));
        let stroke = match attribute.optional {
            true => Stroke::Dashed,
            false => Stroke::Normal,
        };
        let mut edge = Edge::new(from, self.type_node(&attribute.ty), stroke);
        edge.label.push(labels::attribute(program, id));
        let inverses = self.relations.inverses_of(id);
        edge.inverses = inverses.map(|it| labels::attribute(program, it)).collect();
        if let AttributeKind::Inverse(inverse) = &attribute.kind {
            let inverted = &program[inverse.attribute];
            (edge.label).push(format!(
                "({}.{})",
                program[inverted.owner].name, inverted.name
            ));
            edge.circle = Some(End::From);
        }
        self.figure.edges.push(edge);
    }

    /// Adds a line to the unmarked trunk of `from`.
    pub(super) fn branch(&mut self, from: usize, to: usize, stroke: Stroke) {
        let trunk = self.trunks.entry((from, stroke));
        let trunk = *trunk.or_insert_with(|| self.figure.trunk(None));
        (self.figure.edges).push(Edge::new(from, to, stroke).on(trunk));
    }

    fn subtypes(&mut self, supertype: EntityId, shown: &BTreeSet<EntityId>) {
        let named = Named::Entity(supertype);
        let constraints = self.relations.constraints_on(supertype).iter();
        let mut groups: Vec<_> = constraints.flat_map(|it| &it.expression).collect();
        let mut pending = Vec::new();
        while let Some(group) = groups.pop() {
            match group {
                SupertypeExpr::AndOr(operands) => groups.extend(operands),
                // With one subtype in view, a mark would set it against nothing.
                _ if among(group, shown).len() > 1 => pending.push((self.node(named), group)),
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
                        // Its name shows only if it turns into a page reference.
                        let name = self.program.name_of(named);
                        let junction = self.figure.add(Node::new(BoxShape::Junction, name));
                        pending.push((junction, operand));
                        junction
                    }
                };
                (self.figure.edges).push(Edge::new(from, to, Stroke::Thick).on(trunk));
            }
        }
        for subtype in free {
            let from = match self.main_supertype(subtype) == Some(supertype) {
                true => self.node(named),
                false => self.copy(named),
            };
            let to = self.node(Named::Entity(subtype));
            self.branch(from, to, Stroke::Thick);
        }
    }

    /// The supertype in whose tree an entity stands. Its others are copies, where they can be.
    fn main_supertype(&self, subtype: EntityId) -> Option<EntityId> {
        let supertypes = self.program[subtype].supertypes.iter().copied();
        supertypes.min_by_key(|&it| self.is_repeatable(Named::Entity(it)))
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
