//! Which schema suits a header best, and what to say when none suits it exactly.

use std::sync::Arc;

use express_catalogue::Published;

use super::LoadError;
use super::candidates::{Candidate, Candidates, Location};
use super::shelf::ShelvedSchema;
use crate::identifier::{Distance, Identifier, NamedSchema, editions_named};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum NameFit {
    Exact,
    Near,
}

fn name_fit(named: &NamedSchema<'_>, name: &str, identifiers: &[Identifier]) -> Option<NameFit> {
    if named.name.eq_ignore_ascii_case(name) {
        return Some(NameFit::Exact);
    }
    // Exporters add a full stop, and disagree on whether a long form's name ends in `_LF`.
    let tidy = named
        .name
        .trim_matches(|c: char| !c.is_ascii_alphanumeric());
    let stem = |name: &str| name.to_ascii_uppercase().trim_end_matches("_LF").to_owned();
    let is_near = stem(tidy) == stem(name)
        || editions_named(name).any(|it| it.is_near(tidy))
        || named
            .identifier
            .as_ref()
            .is_some_and(|it| identifiers.contains(it));
    is_near.then_some(NameFit::Near)
}

fn distance(named: &NamedSchema<'_>, identifiers: &[Identifier]) -> Distance {
    let distances = identifiers
        .iter()
        .filter_map(|it| Some(it.distance_from(named.identifier.as_ref()?)));
    distances.min().unwrap_or(Distance::Unknown)
}

/// How far the user's own files come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    /// The user's, with the identifier that the header gives.
    OwnAndNamed,
    /// The user's, of no known edition. It may be a mended copy of the one that the header names.
    OwnAndUnknown,
    Ordinary,
}

pub(super) struct Ranked {
    pub candidate: Candidate,
    /// The position of the entry of FILE_SCHEMA that it suits.
    pub entry: usize,
    fit: NameFit,
    standing: Standing,
    distance: Distance,
}

impl Ranked {
    fn new(candidate: Candidate, named: &[NamedSchema<'_>]) -> Option<Self> {
        let fits = named.iter().enumerate().filter_map(|(entry, it)| {
            Some((
                name_fit(it, &candidate.name, &candidate.identifiers)?,
                entry,
            ))
        });
        let (fit, entry) = fits.min()?;
        let distance = distance(&named[entry], &candidate.identifiers);
        let is_unknown = named[entry].identifier.is_some() && candidate.edition.is_none();
        let standing = match (&candidate.location, distance) {
            (Location::Included(_), Distance::Same | Distance::SameVersion) => {
                Standing::OwnAndNamed
            }
            (Location::Included(_), Distance::Unknown) if is_unknown => Standing::OwnAndUnknown,
            _ => Standing::Ordinary,
        };
        Some(Self {
            candidate,
            entry,
            fit,
            standing,
            distance,
        })
    }

    fn rank(&self) -> impl Ord + use<> {
        (self.fit, self.entry, self.standing, self.distance)
    }
}

/// The candidates for one header, best first.
pub(super) struct Ranking(Vec<Ranked>);

impl Ranking {
    pub(super) fn new(
        candidates: &Candidates,
        named: &[NamedSchema<'_>],
    ) -> Result<Self, LoadError> {
        candidates.check_folders()?;
        let suits =
            |name: &str, known: &[_]| named.iter().any(|it| name_fit(it, name, known).is_some());
        let suited = candidates.such_that(suits).into_iter();
        let mut all: Vec<_> = suited.filter_map(|it| Ranked::new(it, named)).collect();
        all.sort_by_key(|it| (it.rank(), !it.candidate.is_at_hand));
        Ok(Self(all))
    }

    pub(super) fn best(&self) -> Option<&Candidate> {
        self.0.first().map(|it| &it.candidate)
    }

    pub(super) fn best_at_hand(&self) -> Option<&Ranked> {
        self.0.iter().find(|it| it.candidate.is_at_hand)
    }

    /// The warning, if the header does not tell the chosen schema from others.
    pub(super) fn tie_with(&self, chosen: &Ranked) -> Option<String> {
        let mut tied = vec![&chosen.candidate];
        for other in self.0.iter().filter(|it| it.rank() == chosen.rank()) {
            // The user's file is meant to win over the catalogue's and the built-in ones.
            let is_rival = matches!(other.candidate.location, Location::Included(_))
                || (chosen.candidate.edition.is_some() && other.candidate.edition.is_some());
            if is_rival && !tied.iter().any(|it| it.is_copy_of(&other.candidate)) {
                tied.push(&other.candidate);
            }
        }
        let names: Vec<_> = tied.iter().map(|it| it.origin().to_string()).collect();
        (names.len() > 1).then(|| {
            format!(
                "FILE_SCHEMA matches several schemas equally: {}. The file is read with the \
                 first; choose another with --schema",
                names.join(", ")
            )
        })
    }
}

/// The one that the header names, of the schemas that the user gave.
pub(super) fn among_given(
    given: &[Arc<ShelvedSchema>],
    named: &[NamedSchema<'_>],
) -> Result<Arc<ShelvedSchema>, LoadError> {
    let fits = named.iter().flat_map(|named| {
        let fit = |it: &ShelvedSchema| name_fit(named, it.schema.name(), &it.identifiers);
        given.iter().filter_map(move |it| Some((fit(it)?, it)))
    });
    match (fits.min_by_key(|(fit, _)| *fit), given) {
        (Some((_, schema)), _) | (None, [schema]) => Ok(Arc::clone(schema)),
        (None, _) => Err(LoadError::none_of_given(named, given)),
    }
}

/// The warning, if the header asks for another edition than the one that was chosen.
pub(super) fn other_edition(
    chosen: &ShelvedSchema,
    named: &[NamedSchema<'_>],
    candidates: &Candidates,
) -> Option<String> {
    let fit = |it: &NamedSchema<'_>| name_fit(it, chosen.schema.name(), &chosen.identifiers);
    let (fit, entry) = named
        .iter()
        .filter_map(|it| Some((fit(it)?, it)))
        .min_by_key(|it| it.0)?;
    // The runtime compares the identifier of an annex itself.
    let is_told = fit == NameFit::Exact && chosen.schema.object_identifier().is_some();
    if is_told || distance(entry, &chosen.identifiers) <= Distance::Unknown {
        return None;
    }
    let (wanted, used) = (entry.identifier.as_ref()?, chosen.origin.edition);
    let used = used.map_or_else(
        || chosen.origin.to_string(),
        |it| format!("{} ({})", it.title(), it.name()),
    );
    let is_wanted = |it: &&Published| {
        distance(entry, &Vec::from_iter(Identifier::all_of(it))) < Distance::Unknown
    };
    Some(match Published::all().iter().find(is_wanted) {
        None => format!(
            "FILE_SCHEMA is for {wanted}, an edition that is not available, so the file is read \
             with {used}"
        ),
        Some(edition) => {
            let (title, name) = (edition.title(), edition.name());
            let is_cached = (candidates.cache.as_ref()).is_some_and(|it| it.path(edition).exists());
            let remedy = match is_cached {
                true => format!("--schema {name} uses it"),
                false => format!("`expressc schemas get {name}` downloads it"),
            };
            format!("FILE_SCHEMA is for {title} ({remedy}), but the file is read with {used}")
        }
    })
}
