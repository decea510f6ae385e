//! Reads mapping files and checks them against their schemas.

mod defaults;
#[doc(hidden)]
pub mod editing;
mod entries;
mod lexer;
mod link;
mod parser;
mod path;
mod scope;
mod syntax;
mod tables;
mod types;
mod value;

use express_parser::{Diagnostic, SourceFile, Span};
use express_semantics::{Checker, Error, Program};

use scope::SchemaView;
use syntax::MappingSyntax;
use tables::PlanBuilder;
use types::TypeFacts;
use value::Sides;

/// What checking schemas and their mappings gave.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The checker's outcome, with the mappings' diagnostics and files added. After [`check`], an
    /// error in a mapping leaves it without a program.
    pub schemas: express_semantics::Outcome,
    /// One for each mapping file among the sources, or none if there is no program.
    pub mappings: Vec<Compiled>,
}

/// One module's mapping, checked and joined with those of the modules that it imports.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compiled {
    /// The name of the module's ARM.
    pub arm: String,
    /// The name of the module's MIM.
    pub mim: String,
    /// What the engine runs. Only the same version of this crate can read it.
    pub plan: String,
}

/// Checks what `checker` names, and then every `.mapping` file among its sources.
///
/// The mappings of imported modules are taken from the sources, and then from the include folders.
///
/// ```
/// use express_semantics::Checker;
///
/// let checker = Checker::new().source("../schemas/attachment_slot").include("../schemas/support");
/// let outcome = express_mapping::compiler::check(&checker)?;
/// assert_eq!(outcome.schemas.diagnostics, []);
/// assert_eq!(outcome.mappings.len(), 1);
/// # Ok::<(), express_semantics::Error>(())
/// ```
///
/// # Errors
///
/// As for [`Checker::check`].
pub fn check(checker: &Checker) -> Result<Outcome, Error> {
    let mut outcome = check_sound_entries(checker)?;
    if outcome.schemas.diagnostics.iter().any(Diagnostic::is_error) {
        outcome.schemas.program = None;
        outcome.mappings.clear();
    }
    Ok(outcome)
}

/// Like [`check`], but an error in a mapping costs only the entry, or the case, that it is in.
///
/// The error is among the diagnostics, and the outcome still has the program and the mappings, which
/// run as if that entry were not there.
///
/// # Errors
///
/// As for [`Checker::check`].
pub fn check_sound_entries(checker: &Checker) -> Result<Outcome, Error> {
    let [sources, included] = checker.mapping_files()?;
    let names = sources.iter().filter_map(parser::schema_names).flatten();
    let mut names: Vec<_> = names.collect();
    let mut schemas = loop {
        match names
            .iter()
            .copied()
            .fold(checker.clone(), Checker::schema)
            .check()
        {
            // The mapping that names it gets a diagnostic instead.
            Err(Error::NoSuchSchema(name)) if names.contains(&&*name) => {
                names.retain(|it| *it != name)
            }
            outcome => break outcome?,
        }
    };
    let paths = sources
        .iter()
        .chain(&included)
        .map(|it| it.path().to_owned());
    schemas.files_read.extend(paths);
    let mut mappings = Vec::new();
    if let Some(program) = &schemas.program {
        let mut diagnostics = Vec::new();
        mappings = compile(program, &sources, &included, &mut diagnostics);
        schemas.diagnostics.extend(checker.at_levels(diagnostics));
    }
    schemas.sources.extend(sources);
    Ok(Outcome { schemas, mappings })
}

fn compile(
    program: &Program,
    sources: &[SourceFile],
    included: &[SourceFile],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Compiled> {
    let facts = TypeFacts::default();
    let mut modules: Vec<Module<'_>> = Vec::new();
    for source in sources {
        diagnostics.extend(lexer::guesses(source));
        if let Some(module) = Module::new(program, source, &facts, diagnostics) {
            match modules.iter().find(|it| it.is_for(module.arm)) {
                Some(first) => diagnostics.push(module.duplicate_of(first)),
                None => modules.push(module),
            }
        }
    }
    let own = modules.len();
    for source in included {
        let names = parser::schema_names(source);
        if let Some([Some(arm), Some(_)]) =
            names.map(|it| it.map(|name| program.schema_named(name)))
            && !modules.iter().any(|it| it.arm.schema == arm)
        {
            modules.extend(Module::new(program, source, &facts, diagnostics));
        }
    }
    let compile = |module: &Module<'_>| module.compile(&modules, diagnostics);
    let compiled = modules[..own].iter().map(compile).collect();
    if diagnostics.iter().any(Diagnostic::is_error) {
        // What a faulty entry would have mapped is not worth a warning as well.
        diagnostics.retain(|it| !it.code.starts_with("unmapped-"));
    }
    compiled
}

/// A mapping file and its two schemas.
struct Module<'a> {
    file: MappingSyntax,
    arm: SchemaView<'a>,
    mim: SchemaView<'a>,
}

impl<'a> Module<'a> {
    fn new(
        program: &'a Program,
        source: &'a SourceFile,
        facts: &'a TypeFacts,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let file = parser::parse(source, diagnostics)?;
        let mut scope = |span: Span| {
            let name = source.slice(span);
            let Some(schema) = program.schema_named(name) else {
                let message = format!("no schema is named `{name}`");
                let error = Diagnostic::error("unknown-schema", message, source, span);
                diagnostics.push(error.with_label("not in the sources or the include folders"));
                return None;
            };
            Some(SchemaView {
                program,
                schema,
                importer: schema,
                source,
                facts,
            })
        };
        Some(Self {
            arm: scope(file.arm)?,
            mim: scope(file.mim)?,
            file,
        })
    }

    /// Its schemas, as parts of those of `importer`.
    fn within(&self, importer: &Self) -> Sides<'a> {
        let within = |own: SchemaView<'a>, other: SchemaView<'a>| SchemaView {
            importer: other.schema,
            ..own
        };
        Sides {
            arm: within(self.arm, importer.arm),
            mim: within(self.mim, importer.mim),
        }
    }

    fn is_for(&self, arm: SchemaView<'_>) -> bool {
        self.arm.schema == arm.schema
    }

    fn duplicate_of(&self, first: &Self) -> Diagnostic {
        let message = format!("`{}` already has a mapping", self.arm.text(self.file.arm));
        (self.arm.error("duplicate-mapping", message, self.file.arm)).with_related(
            "the first mapping is here",
            first.arm.source,
            first.file.arm,
        )
    }

    fn compile(&self, all: &[Self], diagnostics: &mut Vec<Diagnostic>) -> Compiled {
        let program = self.arm.program;
        let imports = |module: &Self| &program[module.arm.schema].imported;
        let mut parts: Vec<_> = (all.iter())
            .filter(|module| imports(self).contains(&module.arm.schema))
            .collect();
        // A module imports more schemas than any that it imports, so this puts it after them.
        parts.sort_by_key(|it| (it.is_for(self.arm), imports(it).len(), it.arm.schema));

        let mut tables = PlanBuilder::new(program, self.mim.schema);
        let files: Vec<_> = parts.iter().map(|it| (&it.file, it.within(self))).collect();
        for (file, sides) in &files {
            defaults::check(file, sides.mim, &mut tables, diagnostics);
        }
        let entries = entries::check(&files, &mut tables, diagnostics);
        for entity in &program[self.arm.schema].declarations.entities {
            if !entries.contains_key(entity) {
                let message = format!("`{}` has no mapping", program[*entity].name);
                let (source, span) = (self.arm.source, self.file.arm);
                diagnostics.push(Diagnostic::warning(
                    "unmapped-entity",
                    message,
                    source,
                    span,
                ));
            }
        }
        link::link(self.within(self), &mut tables, &entries, diagnostics);
        Compiled {
            arm: program[self.arm.schema].name.clone(),
            mim: program[self.mim.schema].name.clone(),
            plan: serde_json::to_string(&tables.plan).expect("a plan has no maps to fail on"),
        }
    }
}

type Checked<T> = Result<T, Box<Diagnostic>>;

trait OrReport<T> {
    /// The value, or else nothing, with the error noted.
    fn report(self, diagnostics: &mut Vec<Diagnostic>) -> Option<T>;
}

impl<T> OrReport<T> for Checked<T> {
    fn report(self, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
        self.map_err(|error| diagnostics.push(*error)).ok()
    }
}
