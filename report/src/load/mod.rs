//! Reads models, each with the schema that suits its header best.

mod candidates;
mod choice;
mod editions;
mod error;
mod folder;
mod keywords;
mod notes;
mod shelf;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_catalogue::{Cache, CacheState, Published};
use express_runtime::{Finding, FindingKind, Header, Input, Model, ReadOptions, Schema};
use express_semantics::Checker;

use crate::identifier::named_in;
use crate::{Overview, SchemaOrigin};
use candidates::{Candidate, Candidates, Location};
use choice::Ranking;
pub use error::LoadError;
pub use folder::models_in;
use keywords::Keywords;
pub use notes::check_notes;
use shelf::{Shelf, ShelvedSchema};

type Supply<'s> =
    dyn FnMut(&'static Published, &Cache) -> Result<(), express_catalogue::Error> + 's;

/// Reads models, each with the schema that its header names. A schema is loaded once.
///
/// It looks in a checker's include folders, among built-in schemas, and in the catalogue's cache.
/// It downloads nothing unless [`on_missing`](Self::on_missing) does.
///
/// ```no_run
/// use express_catalogue::Cache;
/// use express_report::{Assessor, Detail, ModelReader};
/// use express_semantics::Checker;
///
/// let mut reader = ModelReader::new(Checker::new().include("schemas")).cache(Cache::from_env()?);
/// let loaded = reader.read("part.stp")?;
/// let assessment = reader.assess(&loaded, &Assessor::new());
/// print!("{}", assessment.to_text("part.stp", Detail::Brief));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct ModelReader<'s> {
    options: ReadOptions,
    candidates: Candidates,
    shelf: Shelf,
    /// A file or folder with its schemas, which were given to the exclusion of all others.
    given: Option<(PathBuf, Vec<Arc<ShelvedSchema>>)>,
    preferred: Vec<Schema>,
    supply: Option<Box<Supply<'s>>>,
    /// What came of asking for each edition, so that nobody is asked twice.
    asked: HashMap<&'static str, Result<(), LoadError>>,
}

/// A model, with what is known of its schema.
#[derive(Debug)]
pub struct LoadedModel {
    model: Model,
    schema: Arc<ShelvedSchema>,
    /// The file, if it can be read again.
    path: Option<PathBuf>,
}

impl LoadedModel {
    /// The model. Any doubt about the choice of its schema is among its read findings.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, to keep.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// Where its schema came from.
    pub fn origin(&self) -> &SchemaOrigin {
        &self.schema.origin
    }

    /// What is in it.
    pub fn overview(&self) -> Overview<'_> {
        Overview::new(&self.model).loaded_from(&self.schema.origin, &self.schema.notes)
    }

    /// Whether an assessment of it has a rule by this name, of its schemas or of their notes.
    pub fn has_rule(&self, name: &str) -> bool {
        self.schema.has_rule(name) || self.model.schemas().any(|it| it.has_rule(name))
    }
}

impl<'s> ModelReader<'s> {
    /// Searches the include folders of this checker, and loads schemas within its limits.
    ///
    /// The short form of a published schema is read [as its long form is](Checker::mend_prefixes).
    pub fn new(checker: Checker) -> Self {
        let checker = checker.mend_prefixes_with(Published::short_forms());
        Self {
            options: ReadOptions::new(),
            candidates: Candidates::new(checker.clone()),
            shelf: Shelf::new(checker),
            given: None,
            preferred: Vec::new(),
            supply: None,
            asked: HashMap::new(),
        }
    }

    /// Sets the encoding and the limits for reading.
    pub fn read_options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    /// Also looks among the published schemas in this cache.
    pub fn cache(mut self, cache: Cache) -> Self {
        self.candidates.cache = Some(cache);
        self
    }

    /// Also looks among these generated schemas, after the include folders.
    pub fn built_in(mut self, schemas: fn() -> Vec<Schema>) -> Self {
        self.candidates.built_in = schemas;
        self
    }

    /// Calls back, once for each edition, when a file is best read with a published schema that the
    /// cache lacks. The callback may store it there, or do nothing.
    pub fn on_missing(
        mut self,
        supply: impl FnMut(&'static Published, &Cache) -> Result<(), express_catalogue::Error> + 's,
    ) -> Self {
        self.supply = Some(Box::new(supply));
        self
    }

    /// Reads every model with the schemas in this file or folder, whatever its header says. Where
    /// there is no such path, it may be a name in the catalogue.
    ///
    /// # Errors
    ///
    /// If the schemas cannot be read or have errors.
    pub fn schema(mut self, path: impl AsRef<Path>) -> Result<Self, LoadError> {
        let mut path = path.as_ref().to_owned();
        if let Some(edition) = Published::named(&path.to_string_lossy()).filter(|_| !path.exists())
        {
            path = self
                .obtain(edition)?
                .ok_or_else(|| LoadError::not_cached(edition))?;
        }
        let is_bare_name = path.extension().is_none() && path.components().count() == 1;
        if is_bare_name && !path.exists() {
            return Err(LoadError::no_such_name(&path));
        }
        let schemas = self.shelf.all_in(&path)?;
        self.given = Some((path, schemas));
        Ok(self)
    }

    /// Loads of a published schema only the rules that these files can need, and the named `rules`.
    /// It goes before [`schema`](Self::schema). No instance may be added to a model that is then read.
    #[doc(hidden)]
    pub fn only_for<'r>(
        mut self,
        files: &[impl AsRef<Path>],
        rules: impl IntoIterator<Item = &'r String>,
    ) -> Self {
        self.shelf.keywords = Keywords::of(files).map(|mut keywords| {
            let names = rules.into_iter().flat_map(|it| it.split('.'));
            names.for_each(|it| keywords.add(it));
            keywords
        });
        self
    }

    fn load_whole_schemas(&mut self) -> Result<(), LoadError> {
        if self.shelf.stop_abridging()
            && let Some((path, schemas)) = &mut self.given
        {
            // If loading fails, no later model may get the abridged ones.
            schemas.clear();
            *schemas = self.shelf.all_in(path)?;
        }
        Ok(())
    }

    /// Makes these the schemas of their names, ahead of any search.
    #[doc(hidden)]
    pub fn prefer(&mut self, schemas: impl IntoIterator<Item = Schema>) {
        self.preferred.extend(schemas);
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or no schema for it can be loaded.
    pub fn read(&mut self, path: impl AsRef<Path>) -> Result<LoadedModel, LoadError> {
        let path = path.as_ref();
        let input = self
            .options
            .open(path)
            .map_err(|it| LoadError::unreadable(path, &it))?;
        let loaded = self.read_input(input, path)?;
        if (self.shelf.keywords.as_ref()).is_some_and(|it| !it.cover(&loaded.model)) {
            self.load_whole_schemas()?;
            return self.read(path);
        }
        Ok(LoadedModel {
            path: path.is_file().then(|| path.into()),
            ..loaded
        })
    }

    /// Reads a stream. `name` is what to call it in an error.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_from(
        &mut self,
        stream: impl std::io::Read + Send,
        name: impl AsRef<Path>,
    ) -> Result<LoadedModel, LoadError> {
        self.load_whole_schemas()?;
        let (name, input) = (name.as_ref(), self.options.open_reader(stream));
        self.read_input(input.map_err(|it| LoadError::unreadable(name, &it))?, name)
    }

    /// False if the file's header shows that its schema lacks the rule. A pipe is not read.
    #[doc(hidden)]
    pub fn may_have_rule(&mut self, path: &Path, rule: &str) -> bool {
        let input = path
            .is_file()
            .then(|| self.options.open(path).ok())
            .flatten();
        let schema = input.and_then(|it| self.choose(it.header()).ok());
        schema.is_none_or(|(it, _)| it.has_siblings || it.has_rule(rule))
    }

    fn read_input(&mut self, input: Input<'_>, name: &Path) -> Result<LoadedModel, LoadError> {
        let (schema, doubts) = self.choose(input.header()).map_err(|it| it.in_file(name))?;
        let model = input.read(&schema.schema);
        let mut model = model.map_err(|it| LoadError::unreadable(name, &it))?;
        for doubt in doubts.into_iter().chain(schema.choice_of_files.clone()) {
            model.add_read_finding(Finding::warning(FindingKind::Header, doubt));
        }
        Ok(LoadedModel {
            model,
            schema,
            path: None,
        })
    }

    /// The schema, and the warnings on that choice.
    fn choose(&mut self, header: &Header) -> Result<(Arc<ShelvedSchema>, Vec<String>), LoadError> {
        let named = named_in(header);
        if let Some((_, given)) = &self.given {
            let schema = choice::among_given(given, &named)?;
            let doubt = choice::other_edition(&schema, &named, &self.candidates);
            return Ok((schema, Vec::from_iter(doubt)));
        }
        let is_named = |name: &str| {
            self.preferred
                .iter()
                .find(|it| it.name().eq_ignore_ascii_case(name))
        };
        if let Some(schema) = named.iter().find_map(|it| is_named(it.name)) {
            return Ok((ShelvedSchema::generated(schema.clone()), Vec::new()));
        }

        let mut ranking = Ranking::new(&self.candidates, &named)?;
        if let Some(edition) = ranking.best().and_then(Candidate::in_catalogue) {
            self.obtain(edition)?;
            ranking = Ranking::new(&self.candidates, &named)?;
        }
        let Some(chosen) = ranking.best_at_hand() else {
            return Err(match ranking.best().and_then(Candidate::in_catalogue) {
                Some(edition) => LoadError::not_cached(edition),
                None => LoadError::no_schema(&named, &self.candidates),
            });
        };
        let others: Vec<_> = named[chosen.entry + 1..].iter().map(|it| it.name).collect();
        let schema = self.load(&chosen.candidate, &others)?;
        let near_miss = choice::other_edition(&schema, &named, &self.candidates);
        let doubts = near_miss.into_iter().chain(ranking.tie_with(chosen));
        Ok((schema, doubts.collect()))
    }

    /// `others` are the schemas that DATA sections may be under.
    fn load(
        &mut self,
        candidate: &Candidate,
        others: &[&str],
    ) -> Result<Arc<ShelvedSchema>, LoadError> {
        let path = match &candidate.location {
            Location::BuiltIn(schema) => return Ok(ShelvedSchema::generated(schema.clone())),
            Location::Included(path) => path.clone(),
            Location::Catalogue(edition) => {
                (self.obtain(edition)?).ok_or_else(|| LoadError::not_cached(edition))?
            }
        };
        self.shelf.one(candidate, &path, others)
    }

    /// The edition's file in the cache, if it is there or can be supplied.
    fn obtain(&mut self, edition: &'static Published) -> Result<Option<PathBuf>, LoadError> {
        let Some(cache) = &self.candidates.cache else {
            return Ok(None);
        };
        let outcome = self.asked.entry(edition.name()).or_insert_with(|| {
            let mut state = cache.state(edition);
            if let Some(supply) = self
                .supply
                .as_mut()
                .filter(|_| state != CacheState::Present)
            {
                supply(edition, cache).map_err(LoadError::because)?;
                state = cache.state(edition);
            }
            match state {
                CacheState::Damaged => Err(LoadError::damaged(edition, cache)),
                _ => Ok(()),
            }
        });
        outcome.clone()?;
        Ok(Some(cache.path(edition)).filter(|it| it.exists()))
    }
}

impl std::fmt::Debug for ModelReader<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ModelReader")
            .field("cache", &self.candidates.cache)
            .finish_non_exhaustive()
    }
}
