//! What each schema can name, what comes with that implicitly, and which rules then apply.

use std::sync::Arc;

use super::{Meaning, Resolver};
use crate::graph;
use crate::*;

/// Numbers entities and then types, which is the order of [`Named`].
struct Nodes {
    entities: usize,
}

impl Nodes {
    fn node(&self, named: Named) -> usize {
        match named {
            Named::Entity(id) => id.index(),
            Named::Type(id) => self.entities + id.index(),
        }
    }

    fn named(&self, node: usize) -> Named {
        match node.checked_sub(self.entities) {
            None => Named::Entity(EntityId::new(node)),
            Some(index) => Named::Type(TypeId::new(index)),
        }
    }
}

impl Resolver<'_> {
    pub(super) fn list_what_schemas_know(&mut self) {
        let entities = self.program.entities.len();
        let nodes = Nodes { entities };
        let all = || (0..entities + self.program.types.len()).map(|node| nodes.named(node));
        let as_nodes = |named: Vec<Named>| named.into_iter().map(|it| nodes.node(it)).collect();
        let needs: Vec<Vec<usize>> = all().map(|it| as_nodes(self.needs(it.into()))).collect();
        let declared: Vec<Arc<str>> = all().map(|it| self.program.name_of(it).into()).collect();

        for index in 0..self.program.schemas.len() {
            let names = self.bindings(index);
            let own = &self.program.schemas[index].declarations;
            let mut starts: Vec<Named> = own.entities.iter().map(|&it| Named::Entity(it)).collect();
            starts.extend(own.types.iter().map(|&it| Named::Type(it)));
            let forgiven = self
                .forgiven
                .get_mut()
                .iter()
                .filter(|it| it.0.index() == index);
            starts.extend(forgiven.flat_map(|it| it.1.named()));
            let mut known = Vec::new();
            let mut has_name = vec![false; needs.len()];
            for Binding { name, item, .. } in &names {
                if let Some(item) = item.named() {
                    has_name[nodes.node(item)] = true;
                    starts.push(item);
                    let name = name.clone();
                    known.push(Known { item, name });
                } else {
                    starts.extend(self.needs(*item));
                }
            }
            let reached = graph::reachable(&needs, starts.into_iter().map(|it| nodes.node(it)));
            known.extend(
                reached
                    .into_iter()
                    .filter(|&it| !has_name[it])
                    .map(|node| Known {
                        item: nodes.named(node),
                        name: declared[node].clone(),
                    }),
            );
            known.sort_by_key(|known| known.item);
            let schema = &mut self.program.schemas[index];
            (schema.names, schema.known) = (names, known);
            self.list_rules(index);
        }
    }

    fn bindings(&self, schema: usize) -> Vec<Binding> {
        let entries = self.scopes[schema].entries.values();
        let mut names: Vec<_> = entries
            .filter_map(|entry| match entry.meaning {
                Meaning::Item(item) => Some(Binding {
                    name: entry.name.clone(),
                    item,
                    interface: entry.interface,
                }),
                _ => None,
            })
            .collect();
        names.sort_by_cached_key(|binding| binding.name.to_ascii_lowercase());
        names
    }

    /// What is imported implicitly with an item. Subtypes are not, nor the entities in a SELECT.
    fn needs(&self, item: Item) -> Vec<Named> {
        let program = &self.program;
        match item {
            Item::Entity(id) => {
                let supertypes = program[id].supertypes.iter().map(|&it| Named::Entity(it));
                let attributes = program[id].attributes.iter();
                let types = attributes.flat_map(|&it| program[it].ty.named());
                supertypes.chain(types).collect()
            }
            Item::Type(id) => {
                let kind = &program[id].kind;
                let base = kind.extension().and_then(|it| it.based_on);
                let mut needs = Vec::from_iter(base.map(Named::Type));
                match kind {
                    TypeKind::Defined(ty) => needs.extend(ty.named()),
                    TypeKind::Select(select) => {
                        needs.extend(
                            select
                                .members
                                .iter()
                                .filter(|it| matches!(it, Named::Type(_))),
                        );
                    }
                    TypeKind::Enumeration(_) => {}
                }
                needs
            }
            Item::Constant(id) => Vec::from_iter(program[id].ty.named()),
            Item::Function(id) => {
                let function = &self.syntax.functions[id.index()];
                let variables = self.scopes[function.scope.0]
                    .variables
                    .iter()
                    .map(|it| &it.ty);
                let result = function.result.iter().map(|it| &it.1);
                variables.chain(result).flat_map(Type::named).collect()
            }
        }
    }

    fn list_rules(&mut self, index: usize) {
        let program = &self.program;
        let schema = &program.schemas[index];
        let knows = |entity: &EntityId| schema.knows(Named::Entity(*entity));
        let imported = schema.imported.iter().map(|&it| &program[it].declarations);
        let rules = imported.clone().flat_map(|it| &it.rules).copied();
        let rules = rules
            .filter(|&it| program[it].entities.iter().all(knows))
            .collect();
        let constraints = imported.flat_map(|it| &it.constraints).copied();
        let constraints = constraints
            .filter(|&it| knows(&program[it].entity))
            .collect();
        let schema = &mut self.program.schemas[index];
        (schema.rules, schema.constraints) = (rules, constraints);
    }
}
