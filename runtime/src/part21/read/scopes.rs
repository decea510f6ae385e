//! Pairs each `#n=&SCOPE` with its `ENDSCOPE`.
//!
//! The instances in a scope are read like any others, and the scope is kept only to be written back.
//! An end that has no partner is kept as text.

use super::log::Log;
use crate::part21::carried::Carried;
use crate::part21::scan::SCOPE_START;
use crate::sections::{InstanceScope, Interlude, Sections};
use crate::store::{Index, Store, Unlinked};
use crate::{Finding, FindingKind};

#[derive(Clone, Copy, Debug)]
struct ScopeOpening {
    number: u64,
    line: u32,
    /// Its position among the interludes.
    interlude: usize,
}

#[derive(Debug, Default)]
pub(super) struct Scopes {
    open: Vec<ScopeOpening>,
    /// Each record that follows an `ENDSCOPE`, in order, and the start of its scope if it has one.
    ends: Vec<(Index, Option<ScopeOpening>)>,
}

impl Scopes {
    pub(super) fn start(
        &mut self,
        number: u64,
        position: usize,
        line: u32,
        sections: &mut Sections,
    ) {
        let interlude = sections.interludes.len();
        self.open.push(ScopeOpening {
            number,
            line,
            interlude,
        });
        let scope = InstanceScope {
            owner: Index(u32::MAX),
            exports: Vec::new(),
        };
        sections
            .interludes
            .push((position, Interlude::Scope(scope)));
    }

    /// False if no scope is open.
    pub(super) fn end(&mut self, scope: InstanceScope, sections: &mut Sections) -> bool {
        let opening = self.open.pop();
        self.ends.push((scope.owner, opening));
        if let Some(opening) = opening {
            sections.interludes[opening.interlude].1 = Interlude::Scope(scope);
        }
        opening.is_some()
    }

    /// Gives up on the innermost scope. False if none is open.
    pub(super) fn abandon(&mut self, sections: &mut Sections, log: &mut Log) -> bool {
        let Some(ScopeOpening {
            number,
            line,
            interlude,
        }) = self.open.pop()
        else {
            return false;
        };
        let text = format!("#{number}={SCOPE_START}");
        sections.interludes[interlude].1 = Interlude::Text(Carried::new(text.as_bytes()));
        let message = format!("the scope of #{number} does not end in `ENDSCOPE` and a record");
        log.add(
            Finding::error(FindingKind::Syntax, message).on_instance(number),
            line,
        );
        true
    }

    /// The scanner's finding on a record, with the number from the start of its scope.
    pub(super) fn relabel(&self, record: Index, finding: Finding) -> Option<Finding> {
        match self.ends.binary_search_by_key(&record, |(index, _)| *index) {
            Ok(found) => Some(finding.on_instance(self.ends[found].1?.number)),
            Err(_) => Some(finding),
        }
    }

    pub(super) fn label(&self, store: &mut Unlinked<'_>) {
        for &(index, opening) in &self.ends {
            match opening {
                Some(ScopeOpening { number, line, .. }) => store.label(index, number, line),
                None => store.discard(index),
            }
        }
    }

    pub(super) fn check_exports(&self, store: &Store, sections: &Sections, log: &mut Log) {
        for opening in self.ends.iter().filter_map(|(_, opening)| *opening) {
            let (start, Interlude::Scope(scope)) = &sections.interludes[opening.interlude] else {
                continue;
            };
            let inside = Index(*start as u32)..scope.owner;
            let is_inside = |number| store.find(number).is_some_and(|it| inside.contains(&it));
            for export in scope.exports.iter().filter(|&&number| !is_inside(number)) {
                let message = format!("the scope exports #{export}, which is not in it");
                let finding = Finding::warning(FindingKind::Syntax, message);
                log.add(finding.on_instance(opening.number), opening.line);
            }
        }
    }
}
