//! The area of a declaration or of an instance, from the notes' lists of entities.

use std::collections::{BTreeSet, HashMap};

use express_catalogue::{Area, Notes};
use express_runtime::{Finding, Model, Severity};

use super::AssessedFinding;

pub(super) struct AreaFinder<'a> {
    model: &'a Model,
    notes: &'a [&'a Notes],
    by_entity: HashMap<&'a str, Option<Area>>,
}

impl<'a> AreaFinder<'a> {
    pub(super) fn new(model: &'a Model, notes: &'a [&'a Notes]) -> Self {
        Self {
            model,
            notes,
            by_entity: HashMap::new(),
        }
    }

    /// Its own, or that of its nearest supertype that has one.
    pub(super) fn of_declaration(&self, name: &str) -> Option<Area> {
        let mut lineage = self.model.schema().lineage_of(name);
        lineage.insert(0, name);
        self.notes.iter().find_map(|it| it.area_of(&lineage))
    }

    /// That of the finding's instance. Of several offenders, the first area in a report's order.
    pub(super) fn of_instances(&mut self, finding: &Finding) -> Option<Area> {
        let numbers = finding
            .offenders()
            .iter()
            .copied()
            .chain(finding.instance());
        numbers.filter_map(|it| self.of_instance(it)).min()
    }

    fn of_instance(&mut self, number: u64) -> Option<Area> {
        let mut entities = self.model.instance(number)?.entity_names().into_iter();
        entities.find_map(|entity| {
            if !self.by_entity.contains_key(entity) {
                self.by_entity.insert(entity, self.of_declaration(entity));
            }
            self.by_entity[entity]
        })
    }
}

/// How many of each area's records have an error of structure. No rule vouches for those.
pub(super) fn faulty_records(
    model: &Model,
    notes: &[&Notes],
    findings: &[AssessedFinding],
) -> HashMap<Area, usize> {
    let is_fault = |it: &&AssessedFinding| {
        it.area == Area::Structure && it.finding.severity() == Severity::Error
    };
    let numbers = findings
        .iter()
        .filter(is_fault)
        .filter_map(|it| it.finding.instance());
    let (mut finder, mut counts) = (AreaFinder::new(model, notes), HashMap::new());
    for number in BTreeSet::from_iter(numbers) {
        if let Some(area) = finder.of_instance(number) {
            *counts.entry(area).or_default() += 1;
        }
    }
    counts
}
