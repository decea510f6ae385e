//! Functions, procedures and constants.

use std::collections::BTreeSet;

use express_semantics::{ConstantId, FunctionId, Item, Location, Target};
use rustc_hash::FxHashSet;

use super::usage::all_code;
use super::{Comparer, Refusal};
use crate::code::Unit;
use crate::view::View;
use crate::{Change, Construct, Pair, RustImpact, reachable, rust};

impl Comparer<'_, '_> {
    pub(super) fn algorithms(&mut self) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        let (before, after) = (in_use(old), in_use(new));
        for &item in before.iter().filter(|&&it| pairing.successor(it).is_none()) {
            let (construct, noun) = kind(old, item);
            let change = Change::new(
                construct,
                old.name(item),
                format!("{noun} removed"),
                old.place_of(item),
                None,
            );
            self.changes
                .push(change.with_rust(RustImpact::Changed.when(noun != PROCEDURE)));
        }
        let mut constants = Vec::new();
        for &item in &after {
            match (pairing.predecessor(item), item) {
                (Some(Item::Function(from)), Item::Function(to)) => {
                    self.function(Pair::of(from, to))
                }
                (Some(Item::Constant(from)), Item::Constant(to)) => {
                    constants.push(Pair::of(from, to))
                }
                _ => {
                    let (construct, noun) = kind(new, item);
                    let change = Change::new(
                        construct,
                        new.name(item),
                        format!("{noun} added"),
                        None,
                        new.place_of(item),
                    );
                    self.changes
                        .push(change.with_rust(RustImpact::Extended.when(noun != PROCEDURE)));
                }
            }
        }
        let blamed = self.constants_in_harmful_changes();
        for ids in constants {
            self.constant(ids, blamed.contains(&ids.new));
        }
    }

    fn function(&mut self, ids: Pair<FunctionId>) {
        let (old, new) = (self.old, self.new);
        let (before, after) = (&old.program[ids.old], &new.program[ids.new]);
        let types = Pair::of(before, after)
            .map(|it| Vec::from_iter(it.parameters.iter().chain(&it.result)));
        let has_same_types = before.kind == after.kind
            && types.old.len() == types.new.len()
            && types
                .old
                .iter()
                .zip(&types.new)
                .all(|it| self.are_same_types(it.0, it.1));
        let is_rewritten = self.meanings.is_rewritten(ids.map(Unit::Function));
        let (construct, noun) = kind(new, ids.new.into());
        let message = match (is_rewritten, has_same_types) {
            (false, true) => return,
            (true, true) => format!("{noun} changed"),
            (true, false) => format!("{noun} changed, and so did the types that it takes or gives"),
            (false, false) => format!("{noun} takes or gives other types"),
        };
        let is_live = is_rewritten && self.usage.live.contains(&Unit::Function(ids.new));
        let change = Change::new(
            construct,
            old.name(ids.old),
            message,
            old.place_of(ids.old),
            new.place_of(ids.new),
        );
        let change = change.refused(is_live.then(|| Refusal::invalid("validation runs it")));
        self.report(
            change.with_rust(rust::of_function(self.pairing, Pair::of(before, after))),
            after.location,
        );
    }

    fn constant(&mut self, ids: Pair<ConstantId>, is_blamed: bool) {
        let (old, new) = (self.old, self.new);
        let (before, after) = (&old.program[ids.old], &new.program[ids.new]);
        let is_rewritten = self.meanings.is_rewritten(ids.map(Unit::Constant));
        if !is_rewritten && self.are_same_types(&before.ty, &after.ty) {
            return;
        }
        let is_live =
            is_rewritten && (is_blamed || self.usage.live.contains(&Unit::Constant(ids.new)));
        let places = (old.place_of(ids.old), new.place_of(ids.new));
        let mut change = Change::new(
            Construct::Constant,
            old.name(ids.old),
            "constant has another type",
            places.0,
            places.1,
        );
        if is_rewritten {
            change = self.rewritten(change, "constant", Pair::of(&before.text, &after.text));
        }
        let is_same_api = rust::is_same_type(self.pairing, &before.ty, &after.ty);
        let change = change.refused(is_live.then(|| Refusal::invalid("validation uses it")));
        self.changes
            .push(change.with_rust(RustImpact::Changed.when(!is_same_api)));
    }

    /// The value of a constant may be folded into a bound or a string, and then only the text names it.
    fn constants_in_harmful_changes(&self) -> FxHashSet<ConstantId> {
        let new = self.new;
        let starts = self
            .harmful
            .iter()
            .flat_map(|&it| constants_named_around(new, it));
        let all = reachable(starts, |it| {
            constants_named_around(new, new.program[it].location)
        });
        all.into_iter().collect()
    }
}

const PROCEDURE: &str = "procedure";

fn kind(view: &View<'_>, item: Item) -> (Construct, &'static str) {
    match item {
        Item::Function(id) if view.program[id].result.is_none() => (Construct::Function, PROCEDURE),
        Item::Function(_) => (Construct::Function, "function"),
        _ => (Construct::Constant, "constant"),
    }
}

/// The functions, procedures and constants that the schema has by name, or that its code uses.
fn in_use(view: &View<'_>) -> BTreeSet<Item> {
    let named = view.schema.names.iter().map(|it| it.item);
    let used = all_code(view).into_iter().filter_map(|unit| match unit {
        Unit::Function(id) if !view.program[id].nested => Some(Item::Function(id)),
        Unit::Constant(id) => Some(Item::Constant(id)),
        _ => None,
    });
    named
        .filter(|it| it.named().is_none())
        .chain(used)
        .collect()
}

/// The constants in the text of the declaration that has this location.
fn constants_named_around(view: &View<'_>, location: Location) -> Vec<ConstantId> {
    let schema = &view.program[location.schema];
    let declarations = schema.ast.declarations.iter().map(|it| it.span());
    let mut spans = declarations.chain(schema.ast.constants.iter().map(|it| it.span));
    let around = spans.find(|it| (it.start..it.end).contains(&location.span.start));
    let references = around
        .into_iter()
        .flat_map(|it| schema.references.within(it));
    let constants = references.filter_map(|it| match it.target {
        Target::Item(Item::Constant(id)) => Some(id),
        _ => None,
    });
    constants.collect()
}
