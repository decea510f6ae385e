//! The changes between two schemas, one file for each construct.

mod acceptance;
mod algorithms;
mod attributes;
mod constraints;
mod declarations;
mod entities;
mod imports;
mod inverses;
mod parameters;
mod rules;
mod types;
mod usage;

use express_semantics::{AttributeId, EntityId, Location};
use rustc_hash::FxHashMap;

use crate::meaning::Meanings;
use crate::pairing::Pairing;
use crate::view::View;
use crate::{Change, FileImpact};
use usage::Usage;

/// How many names a message gives before it counts the rest.
const MOST_NAMED: usize = 8;

pub(crate) struct Comparer<'p, 'e> {
    pairing: &'p Pairing<'e>,
    old: &'p View<'e>,
    new: &'p View<'e>,
    meanings: Meanings<'p, 'e>,
    usage: Usage,
    changes: Vec<Change>,
    /// Where each topic has been reported: the entity, and the position in `changes`.
    reported: FxHashMap<Topic, Vec<(EntityId, usize)>>,
    /// The declarations of the new edition in which a change affects files.
    harmful: Vec<Location>,
}

/// What a change is about, for those that subtypes inherit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Topic {
    Declaration(Option<AttributeId>, Option<AttributeId>),
    Name(AttributeId),
    Owner(AttributeId),
    Derivation(AttributeId),
    Order(EntityId),
    Supertypes(EntityId),
    Independence { is_gained: bool },
}

/// Why the new edition turns down something that the old one allows.
#[derive(Clone)]
struct Refusal {
    files: FileImpact,
    reason: String,
}

impl Refusal {
    fn invalid(reason: impl Into<String>) -> Self {
        let (files, reason) = (FileImpact::MayBeInvalid, reason.into());
        Self { files, reason }
    }

    fn unreadable(reason: impl Into<String>) -> Self {
        let (files, reason) = (FileImpact::StopReading, reason.into());
        Self { files, reason }
    }

    /// For what has no say in how a value is written.
    fn of_validity(self) -> Self {
        Self::invalid(self.reason)
    }

    /// The first of the gravest.
    fn worst(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        (all.into_iter().flatten()).min_by_key(|it| std::cmp::Reverse(it.files))
    }
}

impl Change {
    fn refused(mut self, refusal: Option<Refusal>) -> Self {
        if let Some(Refusal { files, reason }) = refusal {
            self.files = files;
            if !reason.is_empty() {
                self.message = format!("{}; {reason}", self.message);
            }
        }
        self
    }
}

impl<'p, 'e> Comparer<'p, 'e> {
    pub fn changes(pairing: &'p Pairing<'e>) -> impl Iterator<Item = Change> {
        let mut this = Self {
            pairing,
            old: &pairing.old,
            new: &pairing.new,
            meanings: Meanings::new(pairing),
            usage: Usage::new(pairing),
            changes: Vec::new(),
            reported: FxHashMap::default(),
            harmful: Vec::new(),
        };
        this.schema();
        this.entities();
        this.attributes();
        this.constraints();
        this.types();
        this.rules();
        this.algorithms();
        this.changes.into_iter()
    }

    fn has_records(&self, entities: &[EntityId]) -> bool {
        entities.iter().any(|&it| !self.old.is_abstract(it))
    }

    /// Reports a change to a declaration that is at `location` in the new edition.
    fn report(&mut self, change: Change, location: Location) {
        (self.harmful).extend((change.files > FileImpact::Unaffected).then_some(location));
        self.changes.push(change);
    }

    /// Reports a change to these old entities, the first of which is above the rest. If a supertype
    /// has the same change, they are added to that.
    fn report_inherited(
        &mut self,
        topic: Topic,
        heirs: &[EntityId],
        change: Change,
        refusal: Option<Refusal>,
    ) {
        let (old, Some(&entity)) = (self.old, heirs.first()) else {
            return;
        };
        let is_moot = refusal.is_some() && !self.has_records(heirs);
        let mut change = change.refused(match is_moot {
            true => Some(Refusal {
                files: FileImpact::Unaffected,
                reason: "only abstract entities are concerned".into(),
            }),
            false => refusal,
        });
        if change.files > FileImpact::Unaffected {
            let successor = self.pairing.successor(entity);
            (self.harmful).extend(successor.map(|it| self.new.program.location_of(it)));
        }
        let reports = self.reported.entry(topic).or_default();
        let above = reports.iter().find(|it| old.program.is_a(entity, it.0));
        let top = above.map_or(entity, |it| it.0);
        let subtypes = heirs.iter().filter(|&&it| it != top);
        change.subtypes = subtypes.map(|&it| old.name(it).to_owned()).collect();
        match above {
            Some(&(_, position)) => self.changes[position].absorb(change),
            None => {
                reports.push((entity, self.changes.len()));
                self.changes.push(change);
            }
        }
    }
}

/// `a, b, c`, in order of name.
fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = Vec::from_iter(names.into_iter().map(|it| it.as_ref().to_owned()));
    names.sort_by_cached_key(|it| it.to_ascii_lowercase());
    names.dedup();
    crate::report::abridged(&names, MOST_NAMED)
}
