//! Validating some instances, at a cost that follows their number.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::Trust;
use super::instances::Runner;
use super::plan::ValidationPlan;
use super::{
    INSTANCES_PER_PIECE, PlacedFinding, Report, Timings, ValidateOptions, attributes, fits_slot,
    instances, run_in_order,
};
use crate::eval::Context;
use crate::store::Index;
use crate::{Entity, Error, Key, Model, Schema};

impl Model {
    /// Gives the findings that [`validate_with`](Self::validate_with) would on these instances: their
    /// records, values and subtypes, and their WHERE and INVERSE rules.
    ///
    /// UNIQUE and global rules concern the whole model. They do not run, and [`Report::skipped`] lists them.
    ///
    /// # Errors
    ///
    /// If a key is not valid here.
    pub fn validate_instances(
        &self,
        instances: impl IntoIterator<Item = impl Entity<Ref = Key>>,
        options: &ValidateOptions,
    ) -> Result<Report, Error> {
        let indices = instances.into_iter().map(|it| self.resolve(it.reference()));
        Ok(self.validate_indices(indices.collect::<Result<_, _>>()?, options))
    }

    fn validate_indices(&self, mut indices: Vec<Index>, options: &ValidateOptions) -> Report {
        indices.sort_unstable();
        indices.dedup();
        let (mut placed, mut skipped) = (Vec::new(), BTreeSet::new());
        let timings = Timings::new(options.times_rules);
        for schema in self.schemas() {
            let mut own = indices.clone();
            own.retain(|&index| self.schema_of(index) == schema);
            let shapes =
                FxHashSet::from_iter(own.iter().map(|&it| self.store.shape_id(it) as usize));
            let plan = ValidationPlan::of_shapes(self, schema, &|it| shapes.contains(&it), options);
            let pieces = Vec::from_iter(own.chunks(INSTANCES_PER_PIECE));
            placed.extend(self.check_pieces(schema, &plan, &pieces, options, &timings));
            placed.extend(plan.omitted_findings());
            skipped.extend(plan.unique.iter().map(|(_, rule)| rule.text.name.clone()));
            let rules = schema.declaration().global_rules.iter();
            let rules = rules.map(|it| &schema.dictionary().global_rules[it as usize]);
            skipped.extend(rules.flat_map(|it| &it.clauses).map(|it| it.name.clone()));
            skipped.extend(plan.skipped);
        }
        let read = indices.iter().flat_map(|&it| self.findings_on_text(it));
        Report::new(self, options, read, placed, skipped, timings)
    }

    fn check_pieces(
        &self,
        schema: &Schema,
        plan: &ValidationPlan<'_>,
        pieces: &[&[Index]],
        options: &ValidateOptions,
        timings: &Timings,
    ) -> impl Iterator<Item = PlacedFinding> + use<> {
        // Workers must not each wait for the index that one of them builds.
        self.reverse_index();
        let found = run_in_order(pieces, |piece, overruns| {
            let context = || Context::new(self, options.limits).under(schema);
            let mut placed =
                attributes::check(&context(), piece.iter().copied(), overruns).findings;
            // A rule reads a faulty value of any instance as `?`, so each is checked when it is read.
            let known = RefCell::new(FxHashMap::default());
            let is_faulty = |index: Index, slot: u32| {
                *known.borrow_mut().entry((index, slot)).or_insert_with(|| {
                    let (slots, cells) = (&self.store.shape(index).slots, self.store.values(index));
                    !fits_slot(self, index, &slots[slot as usize], cells[slot as usize])
                })
            };
            let cx = context().hiding(Some(&is_faulty));
            let indices = piece.iter().copied();
            let runner = Runner::new(&cx, overruns, timings);
            placed.extend(instances::check(runner, plan, indices, Trust::Nothing));
            placed
        });
        found.into_iter().flatten()
    }
}
