//! The entry point: what to read, and what came of it.

use std::io;
use std::path::PathBuf;

use express_parser::{Diagnostic, Limits, Severity, SourceFile};

use crate::abridge::abridge;
use crate::diagnose::{DiagnosticLog, ILLEGAL, Level, codes};
use crate::editing::{Shelf, Sighting, Survey};
use crate::load::{self, Blame, Inputs, Loaded};
use crate::{Program, complete, lower, optimise, resolve};

const DEFAULT_DEPTH: usize = 1000;
const STACK_PER_LEVEL: usize = 2048;
const LARGEST_STACK: usize = 1 << 30;

/// Says which schemas to check, and checks them.
///
/// ```
/// let outcome = express_semantics::Checker::new()
///     .source("../schemas/attachment_slot")
///     .include("../schemas/support")
///     .deny("string-case")
///     .check()?;
/// for diagnostic in &outcome.diagnostics {
///     eprintln!("{diagnostic}");
/// }
/// assert!(outcome.program.is_some());
/// # Ok::<(), express_semantics::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Checker {
    pub(crate) inputs: Inputs,
    levels: Vec<(String, Level)>,
    declaration_depth: usize,
    evaluator: Option<Evaluator>,
}

/// What is to run the program's rules.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Evaluator {
    Plain,
    Fast,
}

/// What a check found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The checked schemas, unless there is an error among the diagnostics.
    pub program: Option<Program>,
    /// Errors and warnings, in order of file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were parsed.
    pub sources: Vec<SourceFile>,
    /// The files on disk whose contents decided the outcome.
    pub files_read: Vec<PathBuf>,
    /// The source and include folders that were searched, to any depth.
    pub folders_read: Vec<PathBuf>,
    pub(crate) blame: Blame,
}

/// Why a check could not run. Mistakes in a schema are not this, but [`Outcome::diagnostics`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read.
    #[error("cannot read {path:?}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// No schema has the name given to [`Checker::schema`].
    #[error("no schema is named {0:?}")]
    NoSuchSchema(String),
    /// No diagnostic has the code given to [`Checker::allow`] or [`Checker::deny`].
    #[error("no warning has the code {0:?}")]
    UnknownCode(String),
    /// The code given to [`Checker::allow`] is that of an error.
    #[error("{0:?} is the code of an error, and only warnings can be allowed")]
    NotALint(String),
}

impl Default for Checker {
    fn default() -> Self {
        Self {
            inputs: Inputs {
                import_depth: DEFAULT_DEPTH,
                ..Inputs::default()
            },
            levels: Vec::new(),
            declaration_depth: DEFAULT_DEPTH,
            evaluator: Some(Evaluator::Fast),
        }
    }
}

impl Checker {
    /// A checker with nothing to read yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks a file, or every `.exp` file (in any letter case) at any depth in a folder.
    pub fn source(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.sources.push(path.into());
        self
    }

    /// Checks text that is already in memory. The path is used only in messages.
    pub fn text(mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.inputs.texts.push(SourceFile::new(path, text));
        self
    }

    /// Checks the schema of this name, in any letter case, from the sources or include folders.
    pub fn schema(mut self, name: impl Into<String>) -> Self {
        self.inputs.roots.push(name.into());
        self
    }

    /// Leaves a file or folder out when searching the folders that hold it.
    pub fn exclude(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.excluded.push(path.into());
        self
    }

    /// Searches a folder, to any depth and by schema name, for imported schemas that are not among
    /// the sources. Earlier folders win, and within one a file that holds a schema alone beats one
    /// that holds several. A fault in a file that nothing imports does not matter.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.inputs.includes.push(folder.into());
        self
    }

    /// Drops the warnings that have this code. The last word on a code counts.
    ///
    /// `illegal` stands for every code which means that the text breaks ISO 10303-11.
    pub fn allow(mut self, code: impl Into<String>) -> Self {
        self.levels.push((code.into(), Level::Allow));
        self
    }

    /// Turns the warnings that have this code into errors. The last word on a code counts.
    ///
    /// `illegal` stands for every code which means that the text breaks ISO 10303-11.
    pub fn deny(mut self, code: impl Into<String>) -> Self {
        self.levels.push((code.into(), Level::Deny));
        self
    }

    /// Reads a constant string `'SCHEMA.NAME'`, whose schema lacks that entity or type, as if it named
    /// the one schema that declares it. It still gets its warning.
    ///
    /// ISO 10303-11 has such a string match nothing. In a published long form it does match, and the
    /// short forms of the STEP library rely on that.
    pub fn mend_prefixes(mut self) -> Self {
        self.inputs.mends_prefixes = true;
        self
    }

    /// As [`mend_prefixes`](Self::mend_prefixes), in a build that has one of these schemas.
    #[doc(hidden)]
    pub fn mend_prefixes_with<'n>(mut self, names: impl Iterator<Item = &'n str>) -> Self {
        self.inputs.short_forms.extend(names.map(String::from));
        self
    }

    /// Sets the parser's limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.inputs.limits = limits;
        self
    }

    /// Sets how long a chain of imports may be. The default is 1,000.
    pub fn max_import_depth(mut self, depth: usize) -> Self {
        self.inputs.import_depth = depth;
        self
    }

    /// Sets how long a chain of supertypes, of types or of constants may be. The default is 1,000.
    pub fn max_declaration_depth(mut self, depth: usize) -> Self {
        self.declaration_depth = depth;
        self
    }

    /// Gives the plain evaluator, to test that no shortcut changes a result. Rules stay as they are
    /// written, and the runtime uses no remembered result, hash index or compact form for them.
    #[doc(hidden)]
    pub fn unoptimised(mut self) -> Self {
        self.evaluator = Some(Evaluator::Plain);
        self
    }

    /// Leaves out the passes that report nothing. The program's rules must then not be run.
    #[doc(hidden)]
    pub fn for_diagnostics_only(mut self) -> Self {
        self.evaluator = None;
        self
    }

    /// Checks only as much of a file as a model of these entities, in lower case, can run. The result is of
    /// use only if the file has no errors. Gives none if this checker's settings could find some.
    #[doc(hidden)]
    pub fn abridged<'e>(
        &self,
        file: &SourceFile,
        entities: impl Iterator<Item = &'e str>,
    ) -> Option<Self> {
        let is_usual = self.levels.iter().all(|it| it.1 == Level::Allow)
            && self.inputs.limits == Limits::default()
            && self.inputs.import_depth >= DEFAULT_DEPTH
            && self.declaration_depth >= DEFAULT_DEPTH
            && self.evaluator == Some(Evaluator::Fast)
            && !file.path().with_extension("annex").exists();
        let mut checker = is_usual.then(|| self.clone())?;
        checker.inputs.is_known_sound = true;
        Some(checker.text(file.path(), abridge(file.text(), entities)))
    }

    /// Checks these schemas of a file that generated code holds, with the text of its annex.
    #[doc(hidden)]
    pub fn embedded(mut self, schemas: &[&str], text: &str, annex: Option<&str>) -> Self {
        self.inputs
            .embedded
            .push(load::Embedded::new(schemas, text, annex));
        self
    }

    /// A checker with these limits, and nothing to read.
    #[doc(hidden)]
    pub fn with_limits_only(&self) -> Self {
        Self::new()
            .limits(self.inputs.limits)
            .max_import_depth(self.inputs.import_depth)
            .max_declaration_depth(self.declaration_depth)
    }

    /// The limits on nesting, chains, imports and declarations.
    #[doc(hidden)]
    pub fn all_limits(&self) -> [usize; 4] {
        let (inputs, limits) = (&self.inputs, self.inputs.limits);
        [
            limits.max_nesting,
            limits.max_chain,
            inputs.import_depth,
            self.declaration_depth,
        ]
    }

    /// The `.mapping` files among the sources, and those in the include folders if there are any
    /// of the former. `express-mapping` checks them.
    #[doc(hidden)]
    pub fn mapping_files(&self) -> Result<[Vec<SourceFile>; 2], Error> {
        let sources = self.inputs.source_mappings()?;
        let included = (!sources.is_empty()).then(|| self.inputs.included_mappings());
        Ok([sources, included.unwrap_or_default()])
    }

    /// Every file that a check may read, found without reading any. Not all of them exist.
    #[doc(hidden)]
    pub fn possible_inputs(&self) -> Vec<PathBuf> {
        self.inputs.possible()
    }

    /// The `.exp` files in each include folder, in order of name.
    #[doc(hidden)]
    pub fn included_files(&self) -> Vec<Vec<PathBuf>> {
        self.inputs.included_files()
    }

    /// Searches this file or folder ahead of the include folders.
    #[doc(hidden)]
    pub fn include_first(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.includes.insert(0, path.into());
        self
    }

    /// The sources, the include folders and the excluded paths, as they were given.
    #[doc(hidden)]
    pub fn paths(&self) -> [&[PathBuf]; 3] {
        let inputs = &self.inputs;
        [&inputs.sources, &inputs.includes, &inputs.excluded]
    }

    /// Sorts a later stage's diagnostics, and applies what is allowed and denied.
    #[doc(hidden)]
    pub fn at_levels(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let report = DiagnosticLog::default();
        diagnostics.into_iter().for_each(|it| report.add(it));
        report.finish(&self.levels, &Default::default())
    }

    /// Reads and checks the schemas.
    ///
    /// # Errors
    ///
    /// When an input cannot be read or found, or a lint's code is wrong.
    pub fn check(&self) -> Result<Outcome, Error> {
        self.ready(|| self.run())
    }

    /// Checks `sources` for an editor, with this checker's limits and lints. Every file comes from
    /// `shelf`, and none from the disk.
    #[doc(hidden)]
    pub fn survey(&self, sources: &[SourceFile], shelf: &dyn Shelf) -> Result<Survey, Error> {
        let inputs = Inputs {
            texts: sources.to_vec(),
            sources: Vec::new(),
            includes: Vec::new(),
            ..self.inputs.clone()
        };
        self.ready(|| {
            let report = DiagnosticLog::default();
            let loaded = load::load(&inputs, Some(shelf), &report)?;
            let (draft, sightings) = self.analyse(&loaded, &report);
            Ok(Survey {
                draft,
                diagnostics: report.finish(&self.levels, &loaded.only_included()),
                sightings,
            })
        })
    }

    /// Checks the lint codes, and then does `work` on a stack that is large enough.
    fn ready<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        for (code, level) in self.levels.iter().filter(|it| it.0 != ILLEGAL) {
            match codes().find(|(known, _)| known == code) {
                None => return Err(Error::UnknownCode(code.clone())),
                Some((_, Severity::Error)) if *level == Level::Allow => {
                    return Err(Error::NotALint(code.clone()));
                }
                Some(_) => {}
            }
        }
        // Walks over the IR recurse as deep as the parser's limits let expressions be.
        let Limits {
            max_nesting,
            max_chain,
            ..
        } = self.inputs.limits;
        let depth = max_nesting.saturating_add(max_chain);
        let stack = depth.saturating_mul(STACK_PER_LEVEL).min(LARGEST_STACK);
        stacker::maybe_grow(stack, stack, work)
    }

    fn analyse(&self, loaded: &Loaded, report: &DiagnosticLog) -> (Program, Vec<Sighting>) {
        let mut resolved = resolve::resolve(loaded, report, self.declaration_depth);
        resolved.program.is_plain = self.evaluator != Some(Evaluator::Fast);
        resolved.program.has_mended_prefixes = loaded.mends_prefixes;
        lower::lower(&mut resolved);
        if !loaded.is_known_sound {
            resolved.check_restrictions();
        }
        let sightings = resolved.take_sightings();
        (resolved.finish(), sightings)
    }

    fn run(&self) -> Result<Outcome, Error> {
        let report = DiagnosticLog::default();
        let loaded = load::load(&self.inputs, None, &report)?;
        let (mut program, _) = self.analyse(&loaded, &report);
        let diagnostics = report.finish(&self.levels, &loaded.only_included());
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        if is_sound && let Some(evaluator) = self.evaluator {
            complete::run(&mut program);
            if evaluator == Evaluator::Fast {
                optimise::run(&mut program);
            }
        }
        Ok(Outcome {
            program: is_sound.then_some(program),
            blame: loaded.blame(&diagnostics),
            diagnostics,
            sources: loaded.files.into_iter().map(|file| file.source).collect(),
            files_read: loaded.files_read,
            folders_read: loaded.folders_read,
        })
    }
}
