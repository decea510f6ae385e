//! All that a schema interfaces implicitly (11.4).
//!
//! After `USE FROM parts (bolt)`, the schema has what bolt's declaration uses, and each SELECT that
//! lists bolt. A global rule comes once all of its FOR list has, and brings what it uses in turn.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Resolver;
use crate::*;

/// What is the same for all schemas of a build, worked out as it is needed.
pub(super) struct ImplicitImports<'r, 'a> {
    cx: &'r Resolver<'a>,
    uses: FxHashMap<Item, Vec<Item>>,
    rule_uses: FxHashMap<RuleId, Vec<Item>>,
    listed_in: FxHashMap<Item, Vec<TypeId>>,
}

impl<'r, 'a> ImplicitImports<'r, 'a> {
    pub(super) fn new(cx: &'r Resolver<'a>) -> Self {
        let mut listed_in = FxHashMap::<_, Vec<_>>::default();
        for (id, ty) in cx.program.types() {
            if let TypeKind::Select(select) = &ty.kind {
                for &member in &select.members {
                    listed_in.entry(member.into()).or_default().push(id);
                }
            }
        }
        Self {
            cx,
            uses: FxHashMap::default(),
            rule_uses: FxHashMap::default(),
            listed_in,
        }
    }

    /// These items and all that come with them.
    pub(super) fn close(&mut self, schema: &Schema, mut pending: Vec<Item>) -> FxHashSet<Item> {
        let (cx, program) = (self.cx, &self.cx.program);
        let is_at_hand = |ty: &&TypeId| {
            let home = program[**ty].location.schema;
            schema.imported.binary_search(&home).is_ok()
        };
        let declared = schema.imported.iter().map(|&it| &program[it].declarations);
        let mut rules: Vec<_> = declared.flat_map(|it| &it.rules).copied().collect();
        let mut interfaced = FxHashSet::default();
        while !pending.is_empty() {
            while let Some(item) = pending.pop() {
                if interfaced.insert(item) {
                    pending.extend(&*self.uses.entry(item).or_insert_with(|| cx.uses(item)));
                    let selects = self.listed_in.get(&item).into_iter().flatten();
                    pending.extend(selects.filter(is_at_hand).map(|&it| Item::Type(it)));
                }
            }
            let has = |&entity: &EntityId| interfaced.contains(&Item::Entity(entity));
            for rule in rules.extract_if(.., |rule| program[*rule].entities.iter().all(has)) {
                pending.extend(
                    &*self
                        .rule_uses
                        .entry(rule)
                        .or_insert_with(|| cx.rule_uses(rule)),
                );
            }
        }
        interfaced
    }
}
