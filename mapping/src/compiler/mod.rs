//! Reads mapping files and checks them against their schemas.

mod defaults;
mod entries;
mod lexer;
mod link;
mod parser;
mod path;
mod scope;
mod syntax;
mod tables;

use express_parser::{Diagnostic, SourceFile, Span};
use express_semantics::{Checker, Error, Program};

use entries::{Entries, EntryChecker};
use link::Linker;
use scope::SchemaView;
use syntax::MappingSyntax;
use tables::PlanBuilder;

/// What checking schemas and their mappings gave.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The checker's outcome, with the mappings' diagnostics and files added. An error in a mapping
    /// leaves it without a program.
    pub schemas: express_semantics::Outcome,
    /// One for each mapping file among the sources, or none if there is an error.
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
        if diagnostics.iter().any(Diagnostic::is_error) {
            // What a faulty entry would have mapped is not worth a warning as well.
            diagnostics.retain(Diagnostic::is_error);
        }
        schemas.diagnostics.extend(checker.at_levels(diagnostics));
    }
    if schemas.diagnostics.iter().any(Diagnostic::is_error) {
        schemas.program = None;
        mappings.clear();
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
    let mut modules: Vec<Module<'_>> = Vec::new();
    for source in sources {
        diagnostics.extend(lexer::guesses(source));
        match Module::new(program, source) {
            Ok(module) => match modules.iter().find(|it| it.is_for(module.arm)) {
                Some(first) => diagnostics.push(module.duplicate_of(first)),
                None => modules.push(module),
            },
            Err(errors) => diagnostics.extend(errors),
        }
    }
    let own = modules.len();
    for source in included {
        let names = parser::schema_names(source);
        if let Some([Some(arm), Some(_)]) =
            names.map(|it| it.map(|name| program.schema_named(name)))
            && !modules.iter().any(|it| it.arm.schema == arm)
        {
            match Module::new(program, source) {
                Ok(module) => modules.push(module),
                Err(errors) => diagnostics.extend(errors),
            }
        }
    }
    let compile = |module: &Module<'_>| module.compile(&modules, diagnostics);
    modules[..own].iter().map(compile).collect()
}

/// A mapping file and its two schemas.
struct Module<'a> {
    file: MappingSyntax,
    arm: SchemaView<'a>,
    mim: SchemaView<'a>,
}

impl<'a> Module<'a> {
    fn new(program: &'a Program, source: &'a SourceFile) -> Result<Self, Vec<Diagnostic>> {
        let file = parser::parse(source)?;
        let scope = |span: Span| {
            let name = source.slice(span);
            let schema = program.schema_named(name).ok_or_else(|| {
                let message = format!("no schema is named `{name}`");
                let error = Diagnostic::error("unknown-schema", message, source, span);
                vec![error.with_label("not in the sources or the include folders")]
            });
            schema.map(|schema| SchemaView {
                program,
                schema,
                source,
            })
        };
        Ok(Self {
            arm: scope(file.arm)?,
            mim: scope(file.mim)?,
            file,
        })
    }

    fn is_for(&self, arm: SchemaView<'_>) -> bool {
        self.arm.schema == arm.schema
    }

    fn duplicate_of(&self, first: &Self) -> Diagnostic {
        let message = format!("`{}` already has a mapping", self.arm.text(self.file.arm));
        (self.arm.error("duplicate-mapping", message, self.file.arm)).with_related(
            "here",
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
        let mut entries = Entries::new();
        for part in parts {
            defaults::check(&part.file, part.mim, &mut tables, diagnostics);
            let checker = EntryChecker {
                arm: part.arm,
                mim: part.mim,
                tables: &mut tables,
                entries: &mut entries,
            };
            checker.check(&part.file, diagnostics);
        }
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
        let linker = Linker::new(self.arm, self.mim.schema, &tables, &entries, diagnostics);
        tables.plan.forms = linker.forms();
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
