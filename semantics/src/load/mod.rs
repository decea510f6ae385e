//! Reads and parses the sources, and every schema that they import.

mod annex;
mod blame;
mod copies;
mod embedded;
mod inputs;
mod search;
mod shelf;

use std::cell::OnceCell;
use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_parser::{Severity, SourceFile, ast, parse_with_limits, schema_names};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnose::{Code, DiagnosticLog, Suggest};
use crate::editing::{Shelf, Tree};
use crate::{Error, Origin};
pub(crate) use annex::AnnexBlock;
pub(crate) use blame::Blame;
use copies::Homes;
pub(crate) use embedded::Embedded;
pub(crate) use inputs::Inputs;
pub use search::is_listed;
use search::{Catalogue, has_extension, unreadable};

#[derive(Default)]
pub(crate) struct Loaded {
    pub files: Vec<ParsedFile>,
    /// By lower-case name.
    pub units: BTreeMap<String, Unit>,
    /// The lower-case names of the schemas in the include folders, where those were searched.
    pub available: FxHashSet<String>,
    /// The lower-case names of the schemas that are imported and were not found.
    pub missing: FxHashSet<String>,
    pub import_depth: usize,
    /// The text has no errors, and is loaded only to be run. What serves only warnings and authors'
    /// tools may be left out.
    pub is_known_sound: bool,
    /// See [`crate::Checker::survey`].
    pub is_surveyed: bool,
    /// See [`crate::Checker::mend_prefixes`].
    pub mends_prefixes: bool,
    pub files_read: Vec<PathBuf>,
    pub folders_read: Vec<PathBuf>,
}

impl Loaded {
    /// The files that hold schemas of the build, and none that is a source.
    pub fn only_included(&self) -> FxHashSet<&Path> {
        let of = |origin| -> FxHashSet<_> {
            let units = self.units.values().filter(|it| it.origin == origin);
            units.map(|it| self.files[it.file].source.path()).collect()
        };
        &of(Origin::Included) - &of(Origin::Source)
    }
}

pub(crate) struct ParsedFile {
    pub source: SourceFile,
    pub remarks: Vec<ast::Remark>,
    pub schemas: Vec<Arc<ast::Schema>>,
}

/// One schema of the build.
pub(crate) struct Unit {
    /// Its position in [`Loaded::files`].
    pub file: usize,
    pub ast: Arc<ast::Schema>,
    pub origin: Origin,
    pub annex: Option<AnnexBlock>,
}

struct Loader<'a> {
    inputs: &'a Inputs,
    shelf: Option<&'a dyn Shelf>,
    report: &'a DiagnosticLog,
    loaded: Loaded,
    catalogue: OnceCell<Catalogue>,
    /// The position of each file parsed from the include folders.
    included: FxHashMap<PathBuf, usize>,
    /// The schemas of the sources that are loaded only if they are required, by lower-case name.
    in_reserve: FxHashMap<String, (usize, Arc<ast::Schema>)>,
    /// Schemas whose imports are still to be loaded.
    pending: VecDeque<String>,
}

pub(crate) fn load(
    inputs: &Inputs,
    shelf: Option<&dyn Shelf>,
    report: &DiagnosticLog,
) -> Result<Loaded, Error> {
    let mut loader = Loader {
        inputs,
        shelf,
        report,
        loaded: Loaded::default(),
        catalogue: OnceCell::new(),
        included: FxHashMap::default(),
        in_reserve: FxHashMap::default(),
        pending: VecDeque::new(),
    };
    for folder in &inputs.includes {
        fs::metadata(folder).map_err(unreadable(folder))?;
    }
    loader.read_sources()?;
    for name in &inputs.roots {
        if !loader.require(name, Origin::Source) {
            return Err(Error::NoSuchSchema(name.clone()));
        }
    }
    loader.follow_imports();
    loader.read_annexes()?;
    loader.add_embedded();

    let mut loaded = loader.loaded;
    loaded.import_depth = inputs.import_depth;
    loaded.is_known_sound = inputs.is_known_sound;
    let is_loaded = |name: &String| loaded.units.contains_key(&name.to_ascii_lowercase());
    loaded.mends_prefixes = inputs.mends_prefixes || inputs.short_forms.iter().any(is_loaded);
    if let Some(shelf) = shelf {
        let names = shelf.schema_names().into_iter();
        loaded.available = names.map(str::to_ascii_lowercase).collect();
        loaded.is_surveyed = true;
    } else if let Some(catalogue) = loader.catalogue.into_inner() {
        loaded.available = (catalogue.schemas.all())
            .map(|it| it.name.text.to_ascii_lowercase())
            .collect();
        loaded.files_read.extend(catalogue.files_read);
        loaded.folders_read.extend_from_slice(&inputs.includes);
    }
    for paths in [&mut loaded.files_read, &mut loaded.folders_read] {
        paths.sort();
        paths.dedup();
    }
    Ok(loaded)
}

impl Loader<'_> {
    fn read_sources(&mut self) -> Result<(), Error> {
        let is_beside = |path: &Path| {
            ["annex", "mapping"]
                .iter()
                .any(|it| has_extension(path, it))
        };
        let mut sources = self.inputs.read("exp", |path| !is_beside(path))?;
        let paths = sources.iter().map(|it| it.path().to_owned());
        self.loaded.files_read.extend(paths);
        let folders = self.inputs.sources.iter().filter(|path| path.is_dir());
        self.loaded.folders_read.extend(folders.cloned());
        sources.extend_from_slice(&self.inputs.texts);

        let mut homes = Homes::default();
        if sources.len() > 1 {
            sources.iter().for_each(|it| homes.offer(it, 0));
        }
        let warnings: Vec<_> = homes.all().filter_map(|it| it.warning()).collect();
        for (position, source) in sources.into_iter().enumerate() {
            let is_stale = |name: &ast::Ident| homes.is_elsewhere(name.as_str(), position);
            let is_all_stale = || {
                let names = schema_names(source.text());
                !names.is_empty() && names.iter().all(is_stale)
            };
            if warnings.is_empty() || !is_all_stale() {
                self.add_source(source, is_stale);
            }
        }
        warnings.into_iter().for_each(|it| self.report.add(it));
        Ok(())
    }

    fn add_source(&mut self, source: SourceFile, is_stale: impl Fn(&ast::Ident) -> bool) {
        let file = self.parse_without(source, &is_stale);
        for ast in self.loaded.files[file].schemas.clone() {
            let key = ast.name.text.to_ascii_lowercase();
            match self.loaded.units.get(&key) {
                _ if is_stale(&ast.name) => {}
                _ if self.inputs.is_sound_part => drop(self.in_reserve.insert(key, (file, ast))),
                None => self.add_unit(file, ast, Origin::Source),
                Some(first) => self.declared_twice(file, &ast.name, first),
            }
        }
    }

    /// Nothing speaks for either of two schemas in one file, so this is an error.
    fn declared_twice(&self, file: usize, name: &ast::Ident, first: &Unit) {
        let [file, first_file] = [file, first.file].map(|it| &self.loaded.files[it].source);
        let message = format!("schema `{name}` is declared twice");
        let mut error = Code::DuplicateSchema.at(file, name.span, message);
        error.severity = Severity::Error;
        (self.report).add(error.with_related(
            "first declared here",
            first_file,
            first.ast.name.span,
        ));
    }

    fn parse(&mut self, source: SourceFile) -> usize {
        self.parse_without(source, |_| false)
    }

    /// A fault in a copy that is passed over does not matter.
    fn parse_without(
        &mut self,
        source: SourceFile,
        is_stale: impl Fn(&ast::Ident) -> bool,
    ) -> usize {
        let parsed = match self.shelf {
            Some(shelf) => Arc::unwrap_or_clone(shelf.tree(&source)),
            None => Tree::from(parse_with_limits(&source, self.inputs.limits)),
        };
        let stale = parsed.schemas.iter().filter(|it| is_stale(&it.name));
        let stale: Vec<_> = stale.map(|it| it.span.start..it.span.end).collect();
        for diagnostic in parsed.diagnostics {
            let at = diagnostic.primary.span.start;
            if !self.inputs.is_sound_part && !stale.iter().any(|it| it.contains(&at)) {
                self.report.add(diagnostic);
            }
        }
        self.loaded.files.push(ParsedFile {
            source,
            remarks: parsed.remarks,
            schemas: parsed.schemas,
        });
        self.loaded.files.len() - 1
    }

    fn add_unit(&mut self, file: usize, ast: Arc<ast::Schema>, origin: Origin) {
        let key = ast.name.text.to_ascii_lowercase();
        self.pending.push_back(key.clone());
        self.loaded.units.insert(
            key,
            Unit {
                file,
                ast,
                origin,
                annex: None,
            },
        );
    }

    fn catalogue(&self) -> &Catalogue {
        self.catalogue
            .get_or_init(|| Catalogue::scan(&self.inputs.includes, &self.inputs.excluded))
    }

    /// Brings a schema into the build, and says whether there is one of that name.
    fn require(&mut self, name: &str, origin: Origin) -> bool {
        let key = name.to_ascii_lowercase();
        if self.loaded.units.contains_key(&key) {
            return true;
        }
        if let Some((file, ast)) = self.in_reserve.remove(&key) {
            self.add_unit(file, ast, origin);
            return true;
        }
        if let Some(shelf) = self.shelf {
            return self.require_from(shelf, name, origin);
        }
        let Some(home) = self.catalogue().schemas.get(name) else {
            return false;
        };
        home.warning()
            .into_iter()
            .for_each(|it| self.report.add(it));
        let source = home.source.clone();
        let file = match self.included.get(source.path()) {
            Some(&file) => file,
            None => {
                let homes = &self.catalogue().schemas;
                let mut stale = schema_names(source.text());
                stale.retain(|it| {
                    homes
                        .get(it.as_str())
                        .is_some_and(|it| it.source.path() != source.path())
                });
                self.parse_without(source.clone(), |name| {
                    stale.iter().any(|it| it.is(name.as_str()))
                })
            }
        };
        self.add_included(file, name, origin)
    }

    fn add_included(&mut self, file: usize, name: &str, origin: Origin) -> bool {
        let path = self.loaded.files[file].source.path();
        self.included.insert(path.to_owned(), file);
        let schemas = &self.loaded.files[file].schemas;
        let found = schemas.iter().find(|ast| ast.name.is(name)).cloned();
        found.map(|ast| self.add_unit(file, ast, origin)).is_some()
    }

    fn follow_imports(&mut self) {
        while let Some(key) = self.pending.pop_front() {
            let unit = &self.loaded.units[&key];
            let (file, ast) = (unit.file, unit.ast.clone());
            for interface in &ast.interfaces {
                if !self.require(interface.schema.as_str(), Origin::Included) {
                    self.unknown_schema(file, &interface.schema);
                    self.loaded
                        .missing
                        .insert(interface.schema.text.to_ascii_lowercase());
                }
            }
        }
    }

    fn unknown_schema(&self, file: usize, name: &ast::Ident) {
        let loaded = self.loaded.units.values().map(|it| it.ast.name.as_str());
        let available = self.catalogue().schemas.all().map(|it| it.name.as_str());
        let shelved = self.shelf.into_iter().flat_map(Shelf::schema_names);
        let names = loaded.chain(available).chain(shelved);
        let similar = self.report.closest(name.as_str(), names);
        let message = format!("no schema is named `{name}`");
        let error = Code::UnknownSchema
            .at(&self.loaded.files[file].source, name.span, message)
            .with_label("not in the sources or the include folders")
            .or_similar(name, similar);
        self.report.add(match &self.catalogue().impostor {
            Some((path, format)) => {
                let (path, name, remedy) = (path.display(), format.name(), format.remedy());
                error.with_help(format!("{path} is {name}; {remedy}"))
            }
            None => error,
        });
    }
}
