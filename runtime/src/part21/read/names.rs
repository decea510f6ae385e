//! The names that a file defines and uses, besides the numbers of its records.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::log::Log;
use crate::part21::scan::{ExternalName, NameUse};
use crate::store::Store;
use crate::{Finding, FindingKind, Schema};

/// Each with its line.
#[derive(Debug, Default)]
pub(super) struct FileNames {
    anchors: HashMap<String, u32>,
    /// The instance numbers in anchors.
    anchored: Vec<(u64, u32)>,
    /// What the REFERENCE section defines, in order.
    external: Vec<(ExternalName, u32)>,
    /// The first use of each `@12`, `@CONSTANT` and `#CONSTANT`, and the instance that has it.
    uses: HashMap<String, (u32, Option<u64>)>,
}

fn warning(message: String) -> Finding {
    Finding::warning(FindingKind::Syntax, message)
}

fn error(message: String) -> Finding {
    Finding::error(FindingKind::Syntax, message)
}

impl FileNames {
    pub(super) fn anchor(&mut self, name: String, numbers: &[u64], line: u32, log: &mut Log) {
        (self.anchored).extend(numbers.iter().map(|&number| (number, line)));
        if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
            let message = format!(
                "the anchor <{name}> has only digits, so it could be confused with an instance number"
            );
            log.add(warning(message), line);
        }
        if name.contains('#') {
            let message = format!("the anchor <{name}> has a `#`, so no URI can refer to it");
            log.add(warning(message), line);
        }
        match self.anchors.entry(name) {
            Entry::Vacant(entry) => _ = entry.insert(line),
            Entry::Occupied(first) => {
                let (name, first) = (first.key(), first.get());
                let message = format!("the anchor <{name}> is already defined on line {first}");
                log.add(warning(message), line);
            }
        }
    }

    pub(super) fn reference(&mut self, name: ExternalName, line: u32) {
        self.external.push((name, line));
    }

    pub(super) fn used(&mut self, used: NameUse, line: u32) {
        self.uses.entry(used.name).or_insert((line, used.instance));
    }

    /// The instance numbers that the REFERENCE section defines.
    pub(super) fn external_numbers(&self) -> impl Iterator<Item = u64> {
        self.external.iter().filter_map(|(name, _)| match name {
            ExternalName::Instance(number) => Some(*number),
            ExternalName::Value(_) => None,
        })
    }

    /// Reports what is defined twice, and what is not defined.
    pub(super) fn check(&self, store: &Store, schemas: &[Schema], log: &mut Log) {
        if let Some(zero) = store.find(0) {
            let message = "#0 is not a valid instance name: numbers start at 1".into();
            log.add(warning(message).on_instance(0), store.line(zero));
        }
        let defined = self.check_external(store, log);
        for &(number, line) in &self.anchored {
            if store.find(number).is_none()
                && !defined.contains_key(&ExternalName::Instance(number))
            {
                let message = format!("an anchor refers to #{number}, which is not in the file");
                log.add(error(message), line);
            }
        }
        let mut uses: Vec<_> = self.uses.iter().collect();
        uses.sort_by_key(|&(name, place)| (place, name));
        for (name, &(line, instance)) in uses {
            let message = match name[1..].parse() {
                Ok(number) if defined.contains_key(&ExternalName::Value(number)) => continue,
                Ok(_) => format!("{name} is not defined in a REFERENCE section"),
                Err(_) if schemas.iter().any(|it| it.has_constant(&name[1..])) => continue,
                Err(_) => format!("{name} is not a constant of schema {}", schemas[0].name()),
            };
            log.add(warning(message).on_instance(instance), line);
        }
    }

    fn check_external(&self, store: &Store, log: &mut Log) -> HashMap<ExternalName, u32> {
        let mut defined = HashMap::new();
        for &(name, line) in &self.external {
            let (number, twin) = match name {
                ExternalName::Instance(number) => (number, ExternalName::Value(number)),
                ExternalName::Value(number) => (number, ExternalName::Instance(number)),
            };
            let is_record = store.find(number).is_some();
            let finding = match defined.get(&name) {
                _ if is_record && name == ExternalName::Instance(number) => {
                    let message = format!("{name} is both an external reference and an instance");
                    Some(error(message).on_instance(number))
                }
                Some(first) => Some(warning(format!(
                    "{name} is already defined on line {first}"
                ))),
                None if is_record || defined.contains_key(&twin) => {
                    Some(warning(format!("{name} has the same number as {twin}")))
                }
                None if number == 0 => Some(warning(format!(
                    "{name} is not a valid instance name: numbers start at 1"
                ))),
                None => None,
            };
            finding.into_iter().for_each(|it| log.add(it, line));
            defined.entry(name).or_insert(line);
        }
        defined
    }
}
