//! Reads and parses the sources, and every schema that they import.

mod annex;
mod embedded;
mod search;

use std::cell::OnceCell;
use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_parser::{Limits, SourceFile, ast, parse_with_limits};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnose::{Code, DiagnosticLog, Suggest};
use crate::{Error, Origin};
pub(crate) use annex::AnnexBlock;
pub(crate) use embedded::Embedded;
pub use search::is_listed;
use search::{Catalogue, files_in, has_extension, unreadable};

#[derive(Clone, Debug, Default)]
pub(crate) struct Inputs {
    pub sources: Vec<PathBuf>,
    pub texts: Vec<SourceFile>,
    pub embedded: Vec<Embedded>,
    pub roots: Vec<String>,
    pub includes: Vec<PathBuf>,
    pub excluded: Vec<PathBuf>,
    pub limits: Limits,
    pub import_depth: usize,
    /// See [`Loaded::is_known_sound`].
    pub is_known_sound: bool,
}

impl Inputs {
    /// Each source file that `is_wanted`, and each file with this extension in a source folder.
    fn read(
        &self,
        extension: &str,
        is_wanted: impl Fn(&Path) -> bool,
    ) -> Result<Vec<SourceFile>, Error> {
        let (mut seen, mut files) = (FxHashSet::default(), Vec::new());
        for source in &self.sources {
            let paths = if source.is_dir() {
                files_in(source, extension, &self.excluded)
            } else {
                Vec::from_iter(is_wanted(source).then(|| Ok(source.clone())))
            };
            for path in paths {
                let path = path?;
                if seen.insert(fs::canonicalize(&path).unwrap_or_else(|_| path.clone())) {
                    files.push(SourceFile::read(&path).map_err(unreadable(&path))?);
                }
            }
        }
        Ok(files)
    }

    pub fn possible(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for path in self.sources.iter().chain(&self.includes) {
            if path.is_dir() {
                let search = |extension| files_in(path, extension, &self.excluded);
                paths.extend(["exp", "mapping"].into_iter().flat_map(search).flatten());
            } else {
                paths.push(path.clone());
            }
        }
        let beside = |extension| paths.iter().map(move |path| path.with_extension(extension));
        let companions = Vec::from_iter(["annex", "notes.toml"].into_iter().flat_map(beside));
        [paths, companions].concat()
    }

    pub fn included_files(&self) -> Vec<PathBuf> {
        let search = |folder: &PathBuf| files_in(folder, "exp", &self.excluded);
        self.includes.iter().flat_map(search).flatten().collect()
    }

    pub fn source_mappings(&self) -> Result<Vec<SourceFile>, Error> {
        self.read("mapping", |path| has_extension(path, "mapping"))
    }

    pub fn included_mappings(&self) -> Vec<SourceFile> {
        let paths = self
            .includes
            .iter()
            .flat_map(|it| files_in(it, "mapping", &self.excluded));
        paths.flatten().flat_map(SourceFile::read).collect()
    }
}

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
    schemas: Vec<Arc<ast::Schema>>,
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
    report: &'a DiagnosticLog,
    loaded: Loaded,
    catalogue: OnceCell<Catalogue>,
    /// The position of each file parsed from the include folders.
    included: FxHashMap<PathBuf, usize>,
    /// Schemas whose imports are still to be loaded.
    pending: VecDeque<String>,
}

pub(crate) fn load(inputs: &Inputs, report: &DiagnosticLog) -> Result<Loaded, Error> {
    let mut loader = Loader {
        inputs,
        report,
        loaded: Loaded::default(),
        catalogue: OnceCell::new(),
        included: FxHashMap::default(),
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
    if let Some(catalogue) = loader.catalogue.into_inner() {
        loaded.available = catalogue.schemas.into_keys().collect();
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
        for source in self.inputs.read("exp", |path| !is_beside(path))? {
            self.loaded.files_read.push(source.path().to_owned());
            self.add_source(source);
        }
        let folders = self.inputs.sources.iter().filter(|path| path.is_dir());
        self.loaded.folders_read.extend(folders.cloned());
        for text in &self.inputs.texts {
            self.add_source(text.clone());
        }
        Ok(())
    }

    fn add_source(&mut self, source: SourceFile) {
        let file = self.parse(source);
        for ast in self.loaded.files[file].schemas.clone() {
            let Some(first) = self.loaded.units.get(&ast.name.text.to_ascii_lowercase()) else {
                self.add_unit(file, ast, Origin::Source);
                continue;
            };
            let message = format!("schema `{}` is declared twice", ast.name);
            let first_file = &self.loaded.files[first.file].source;
            self.report.add(
                Code::DuplicateSchema
                    .at(&self.loaded.files[file].source, ast.name.span, message)
                    .with_related("first declared here", first_file, first.ast.name.span),
            );
        }
    }

    fn parse(&mut self, source: SourceFile) -> usize {
        let parsed = parse_with_limits(&source, self.inputs.limits);
        for diagnostic in parsed.diagnostics {
            self.report.add(diagnostic);
        }
        self.loaded.files.push(ParsedFile {
            source,
            remarks: parsed.remarks,
            schemas: parsed.schemas.into_iter().map(Arc::new).collect(),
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
        let Some((_, source)) = self.catalogue().schemas.get(&key).cloned() else {
            return false;
        };
        let file = match self.included.get(source.path()) {
            Some(&file) => file,
            None => self.parse(source.clone()),
        };
        self.included.insert(source.path().to_owned(), file);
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
        let available = self.catalogue().schemas.values().map(|it| it.0.as_str());
        let similar = self.report.closest(name.as_str(), loaded.chain(available));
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
