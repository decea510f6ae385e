//! Which schemas the errors of a check belong to.

use std::path::Path;

use express_parser::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Loaded;
use crate::Origin;

/// The schemas of a check that has errors, by name as spelled.
#[derive(Debug, Default)]
pub(crate) struct Blame {
    /// Those with an error, in their own text or in what they import.
    pub unsound: Vec<String>,
    /// The others that were asked for.
    pub sound_sources: Vec<String>,
}

impl Loaded {
    pub fn blame(&self, diagnostics: &[Diagnostic]) -> Blame {
        let mut pending = self.with_errors(diagnostics);
        let mut importers = FxHashMap::<_, Vec<_>>::default();
        if !pending.is_empty() {
            for (key, unit) in &self.units {
                for interface in &unit.ast.interfaces {
                    let imported = interface.schema.text.to_ascii_lowercase();
                    importers.entry(imported).or_default().push(key.as_str());
                }
            }
        }
        let mut unsound = FxHashSet::default();
        while let Some(key) = pending.pop() {
            if unsound.insert(key) {
                pending.extend(importers.get(key).into_iter().flatten());
            }
        }
        let mut blame = Blame::default();
        for (key, unit) in &self.units {
            if unsound.contains(key.as_str()) {
                blame.unsound.push(unit.ast.name.to_string());
            } else if unit.origin == Origin::Source {
                blame.sound_sources.push(unit.ast.name.to_string());
            }
        }
        blame
    }

    /// The schemas whose listing or annex has an error. One that lies outside any schema, such as
    /// a remark that is never closed, may have cut off a part of each in its file.
    fn with_errors(&self, diagnostics: &[Diagnostic]) -> Vec<&str> {
        let files = self.files.iter().map(|it| (it.source.path(), &it.schemas));
        let files = FxHashMap::from_iter(files);
        let errors = diagnostics.iter().filter(|it| it.is_error());
        let places = FxHashSet::from_iter(errors.filter_map(|error| {
            let (path, at) = (error.primary.file.path(), error.primary.span.start);
            let schemas = files.get(path)?;
            let next = schemas.get(schemas.partition_point(|it| it.span.end <= at));
            let around = next.filter(|it| it.span.start <= at);
            Some((path, around.map(|it| it.name.text.to_ascii_lowercase())))
        }));
        let mut found = Vec::new();
        for (key, unit) in self.units.iter().take_while(|_| !places.is_empty()) {
            let listing = self.files[unit.file].source.path();
            let has_error = |path: &Path| {
                places.contains(&(path, None)) || places.contains(&(path, Some(key.clone())))
            };
            if has_error(listing) || has_error(&listing.with_extension("annex")) {
                found.push(key.as_str());
            }
        }
        found
    }
}
