//! Reads mapping files and checks them against their schemas.

mod defaults;
mod entries;
mod files;
mod lexer;
mod link;
mod parser;
mod path;
mod scope;
mod syntax;
mod tables;

use express_parser::{Diagnostic, SourceFile, Span};
use express_semantics::{Program, SchemaId};

use entries::{Entries, EntryChecker};
pub use files::{Files, is_mapping_file};
use link::Linker;
use scope::Scope;
use syntax::File;
use tables::Tables;

/// What checking some mapping files gave.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// One for each source file, or none at all if there is an error.
    pub mappings: Vec<Compiled>,
    /// Errors and warnings, by file and position.
    pub diagnostics: Vec<Diagnostic>,
}

/// One module's mapping, checked and joined with those of the modules that it imports.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The module's ARM.
    pub arm: SchemaId,
    /// The module's MIM.
    pub mim: SchemaId,
    /// What the engine runs. Only the same version of this crate can read it.
    pub plan: String,
}

/// Checks each source file against the two schemas of `program` that it names.
///
/// The mappings of imported modules are taken from the sources and then from the included files.
/// An included file whose schemas are not in the program is ignored.
pub fn compile(program: &Program, files: &Files) -> Outcome {
    let mut diagnostics = Vec::new();
    let mut modules: Vec<Module<'_>> = Vec::new();
    for source in &files.sources {
        match Module::new(program, source) {
            Ok(module) => match modules.iter().find(|it| it.is_for(module.arm)) {
                Some(first) => diagnostics.push(module.duplicate_of(first)),
                None => modules.push(module),
            },
            Err(errors) => diagnostics.extend(errors),
        }
    }
    let own = modules.len();
    for source in &files.included {
        let arm = parser::arm_name(source).and_then(|name| program.schema_named(name));
        if arm.is_some_and(|arm| !modules.iter().any(|it| it.arm.schema == arm)) {
            match Module::new(program, source) {
                Ok(module) => modules.push(module),
                Err(errors) => diagnostics.extend(errors.into_iter().filter(is_syntax_error)),
            }
        }
    }
    let compile = |module: &Module<'_>| module.compile(&modules, &mut diagnostics);
    let mut mappings: Vec<_> = modules[..own].iter().map(compile).collect();
    if diagnostics.iter().any(Diagnostic::is_error) {
        mappings.clear();
        // What a faulty entry would have mapped is not worth a warning as well.
        diagnostics.retain(Diagnostic::is_error);
    }
    let place = |it: &Diagnostic| (it.primary.file.path().to_owned(), it.primary.span);
    diagnostics.sort_by_cached_key(|it| (place(it), it.message.clone()));
    diagnostics.dedup();
    Outcome {
        mappings,
        diagnostics,
    }
}

/// An included file may name a MIM that nothing imports, and that is no fault.
fn is_syntax_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == "syntax"
}

/// A mapping file and its two schemas.
struct Module<'a> {
    file: File,
    arm: Scope<'a>,
    mim: Scope<'a>,
}

impl<'a> Module<'a> {
    fn new(program: &'a Program, source: &'a SourceFile) -> Result<Self, Vec<Diagnostic>> {
        let file = parser::parse(source)?;
        let scope = |span: Span| {
            let name = source.slice(span);
            let schema = program.schema_named(name).ok_or_else(|| {
                let message = format!("no schema named `{name}` is being compiled");
                vec![Diagnostic::error("unknown-schema", message, source, span)]
            });
            schema.map(|schema| Scope {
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

    fn is_for(&self, arm: Scope<'_>) -> bool {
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

        let mut tables = Tables::new(program, self.mim.schema);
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
            arm: self.arm.schema,
            mim: self.mim.schema,
            plan: serde_json::to_string(&tables.plan).expect("a plan has no maps to fail on"),
        }
    }
}

type Checked<T> = Result<T, Box<Diagnostic>>;

trait Report<T> {
    /// The value, or else nothing, with the error noted.
    fn report(self, diagnostics: &mut Vec<Diagnostic>) -> Option<T>;
}

impl<T> Report<T> for Checked<T> {
    fn report(self, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
        self.map_err(|error| diagnostics.push(*error)).ok()
    }
}
