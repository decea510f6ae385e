//! What each schema can name, what comes with that implicitly, and which rules then apply.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::implicit::ImplicitImports;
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

/// What each entity and type brings into a file's vocabulary, and its name.
struct Vocabulary {
    nodes: Nodes,
    needs: Vec<Vec<usize>>,
    declared: Vec<Arc<str>>,
}

impl Vocabulary {
    fn reached(&self, starts: impl IntoIterator<Item = Named>) -> Vec<usize> {
        graph::reachable(
            &self.needs,
            starts.into_iter().map(|it| self.nodes.node(it)),
        )
    }
}

impl Resolver<'_> {
    pub(super) fn list_what_schemas_know(&mut self) {
        let entities = self.program.entities.len();
        let nodes = Nodes { entities };
        let all = || (0..entities + self.program.types.len()).map(|node| nodes.named(node));
        let as_nodes = |named: Vec<Named>| named.into_iter().map(|it| nodes.node(it)).collect();
        let vocabulary = Vocabulary {
            needs: all().map(|it| as_nodes(self.needs(it.into()))).collect(),
            declared: all().map(|it| self.program.name_of(it).into()).collect(),
            nodes,
        };
        let mut implicit = None;
        let lists: Vec<_> = (self.program.schemas())
            .map(|(id, schema)| {
                let names = self.bindings(id.index());
                let items = self.explicit_items(id, &names);
                let interfaced = (schema.imported.len() > 1).then(|| {
                    let implicit = implicit.get_or_insert_with(|| ImplicitImports::new(self));
                    implicit.close(schema, items.clone())
                });
                let known = self.known(&vocabulary, &names, &items, interfaced.as_ref());
                (names, known)
            })
            .collect();
        for (index, (names, known)) in lists.into_iter().enumerate() {
            let schema = &mut self.program.schemas[index];
            (schema.names, schema.known) = (names, known);
            self.list_rules(index);
        }
    }

    /// What a schema declares, imports, or is forgiven for using.
    fn explicit_items(&self, schema: SchemaId, names: &[Binding]) -> Vec<Item> {
        let (own, forgiven) = (&self.program[schema].declarations, self.forgiven.borrow());
        (own.entities.iter().map(|&it| Item::Entity(it)))
            .chain(own.types.iter().map(|&it| Item::Type(it)))
            .chain(forgiven.iter().filter(|it| it.0 == schema).map(|it| it.1))
            .chain(names.iter().map(|it| it.item))
            .collect()
    }

    /// `interfaced` is left out for a schema that imports nothing, and so has everything.
    fn known(
        &self,
        vocabulary: &Vocabulary,
        names: &[Binding],
        items: &[Item],
        interfaced: Option<&FxHashSet<Item>>,
    ) -> Vec<Known> {
        let Vocabulary {
            nodes, declared, ..
        } = vocabulary;
        let entry = |item: Named, name: &Arc<str>| Known {
            item,
            name: name.clone(),
            is_interfaced: interfaced.is_none_or(|it| it.contains(&item.into())),
        };
        let named = names
            .iter()
            .filter_map(|it| Some(entry(it.item.named()?, &it.name)));
        let mut known: Vec<_> = named.collect();
        let mut is_listed = vec![false; declared.len()];
        known
            .iter()
            .for_each(|it| is_listed[nodes.node(it.item)] = true);
        let mut unlisted = |reached: Vec<usize>| -> Vec<_> {
            let new = reached
                .into_iter()
                .filter(|&it| !std::mem::replace(&mut is_listed[it], true));
            new.map(|node| entry(nodes.named(node), &declared[node]))
                .collect()
        };
        let starts = items
            .iter()
            .flat_map(|&it| it.named().map_or_else(|| self.needs(it), |it| vec![it]));
        known.extend(unlisted(vocabulary.reached(starts)));
        if let Some(interfaced) = interfaced {
            // What only a rule or a SELECT brings must not take a keyword from what attributes need.
            let taken: FxHashSet<_> = known.iter().map(|it| self.symbols.of(&it.name)).collect();
            let further =
                unlisted(vocabulary.reached(interfaced.iter().filter_map(|it| it.named())));
            known.extend(
                further
                    .into_iter()
                    .filter(|it| !taken.contains(&self.symbols.of(&it.name))),
            );
        }
        known.sort_by_key(|known| known.item);
        known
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

    /// What a file must be able to name along with an item. The types that a SELECT lists are not
    /// interfaced with it, but are known, so that a value of one is read and reported.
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
