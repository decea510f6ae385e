//! `expressc map`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use express_interpreter::Schemas;
use express_mapping::{GapKind, Mapping, Translation, compiler};
use express_runtime::{FindingKind, Model, Schema, Severity, ValidateOptions, WriteOptions};
use express_semantics::Checker;

use super::convert;
use crate::console::{Console, counted};
use crate::models;
use crate::options::ModelArgs;
use crate::status::{Failure, Status};

/// Translate a model between the two schemas of an application module, its MIM and its ARM
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc map --to arm slots.stp -o slots-arm.stp
  expressc map --to mim slots-arm.stp -o slots.stp
  expressc map --to arm --schema ap242.exp --module product_version part.stp -o part-arm.json
  expressc map --to arm --module my_modules/pump -I schemas pumps.stp -o pumps-arm.stp")]
pub struct Map {
    /// A Part 21 or JSON file, which may be zipped or gzipped; - is standard input
    file: PathBuf,

    /// The schema to translate to
    #[arg(long, value_enum)]
    to: Side,

    /// The file to write: .stp, .step, .p21 or .json; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// A shipped module's name, a .mapping file, or a folder that contains one [default: the module that
    /// FILE_SCHEMA belongs to]
    #[arg(long, value_name = "NAME|PATH")]
    module: Option<PathBuf>,

    /// Write the short names of entities, where the schema has them
    #[arg(long)]
    short_names: bool,

    #[command(flatten)]
    model: ModelArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// The application reference model, which describes the data in the user's terms
    Arm,
    /// The module interpreted model, which exchange files use
    Mim,
}

impl Side {
    /// The schemas that a translation to this side reads and writes.
    fn schemas(self, mapping: &Mapping) -> (&Schema, &Schema) {
        match self {
            Self::Arm => (mapping.mim(), mapping.arm()),
            Self::Mim => (mapping.arm(), mapping.mim()),
        }
    }
}

impl Map {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let format = convert::format_of(&self.output)
            .ok_or_else(|| {
                Failure("the name of the output must end in .stp, .step, .p21 or .json".into())
            })
            .map_err(|failure| failure.in_file(&self.output))?;
        let mut guard = self.model.guard().file(&self.file);
        let own;
        let mut status = Status::Clean;
        let candidates = match &self.module {
            Some(path) if shipped(path).is_empty() => {
                let checker = self.model.checker(std::slice::from_ref(path));
                guard = guard.schemas(&checker);
                (own, status) = load(path, &checker, console)?;
                own.iter().collect()
            }
            Some(name) => shipped(name),
            None => generated_modules::mappings(),
        };
        let destination = guard.allow(&self.output)?;
        let mut reader =
            models::reader(&self.model, &[&self.file], models::Needs::AllRules, console)?;
        if self.module.is_some() {
            reader.prefer(
                candidates
                    .iter()
                    .flat_map(|it| [it.arm(), it.mim()])
                    .cloned(),
            );
        }
        let model = models::read(&mut reader, &self.file, console)?.into_model();
        convert::note_findings(&self.file, model.read_findings(), console);
        let dropped = model.translation_warnings();
        convert::note_findings(&self.file, &dropped, console);
        let findings = model.read_findings().iter().chain(&dropped);
        if convert::is_denied(&self.model, findings, console) {
            return Ok(Status::ErrorsFound);
        }
        let mapping = self.choose(&candidates, model.schema().name())?;
        let translation = match self.to {
            Side::Arm => mapping.to_arm(&model),
            Side::Mim => mapping.to_mim(&model),
        }?;
        let options = WriteOptions::new()
            .format(format)
            .short_names(self.short_names);
        convert::write(destination, translation.model(), &options, console)?;
        Ok(self
            .report(&translation, console)
            .max(status_of_text(&model))
            .max(status))
    }

    /// The mapping that reads `schema`, or else the only one.
    fn choose<'m>(&self, mappings: &[&'m Mapping], schema: &str) -> Result<&'m Mapping, Failure> {
        let is_named = |other: &Schema| other.name().eq_ignore_ascii_case(schema);
        let reads = |it: &&&Mapping| is_named(self.to.schemas(it).0);
        let writes = |it: &&Mapping| is_named(self.to.schemas(it).1);
        let message = match (mappings.iter().find(reads), mappings) {
            (Some(mapping), _) => return Ok(mapping),
            _ if mappings.iter().any(writes) => {
                format!("the model already has the schema {schema}; check the value of --to")
            }
            (None, [only]) => return Ok(only),
            _ => {
                format!("the schema {schema} does not identify a module; choose one with --module")
            }
        };
        Err(Failure(message).in_file(&self.file))
    }

    fn report(&self, translation: &Translation, console: &Console) -> Status {
        let mut has_errors = false;
        for gap in translation.gaps() {
            let is_error = gap.kind() != GapKind::NotCovered;
            let severity = if is_error { "error" } else { "warning" };
            console.note(format_args!("{severity} {}: {gap}", self.file.display()));
            has_errors |= is_error;
        }
        let model = translation.model();
        let options = (self.model.denied()).fold(ValidateOptions::new(), ValidateOptions::deny);
        let report = model.validate_with(&options);
        convert::note_findings(&self.output, report.findings(), console);
        console.note(format_args!(
            "wrote {} of {}: {}, {}",
            counted(model.len(), "instance"),
            model.schema().name(),
            counted(translation.gaps().len(), "gap"),
            counted(report.findings().len(), "finding"),
        ));
        if has_errors || !report.is_valid() {
            Status::ErrorsFound
        } else {
            Status::Clean
        }
    }
}

/// The mappings at `path`, and whether faulty entries were left out of them.
fn load(
    path: &Path,
    checker: &Checker,
    console: &Console,
) -> Result<(Vec<Mapping>, Status), Failure> {
    let failure = |message: &str| Failure(message.to_owned()).in_file(path);
    if !path.exists() {
        let shipped = generated_modules::mappings();
        let names: Vec<_> = shipped.into_iter().map(module_name).collect();
        let names = names.join(", ");
        return Err(failure(&format!(
            "this is neither a path nor the name of a shipped module; the shipped modules are {names}"
        )));
    }
    let outcome = compiler::check_sound_entries(checker)?;
    console.errors(&outcome.schemas.diagnostics);
    let status = Status::of(&outcome.schemas.diagnostics);
    let program = outcome.schemas.program;
    let schemas = Schemas::from(program.ok_or_else(|| failure("the module has errors"))?);
    let mut mappings = Vec::new();
    for compiled in &outcome.mappings {
        if let (Some(arm), Some(mim)) = (schemas.get(&compiled.arm), schemas.get(&compiled.mim)) {
            mappings.push(Mapping::new(&compiled.plan, arm, mim)?);
        }
    }
    match (mappings.is_empty(), status) {
        (true, Status::Clean) => return Err(failure("there is no .mapping file here")),
        (true, _) => return Err(failure("the module has errors")),
        (false, Status::Clean) => {}
        (false, _) => {
            console.note("note: the entries with errors are left out, and the rest are run")
        }
    }
    Ok((mappings, status))
}

/// Text that does not parse may hide objects. Records of other schemas are only gaps.
fn status_of_text(model: &Model) -> Status {
    let mut findings = model.read_findings().iter();
    if findings.any(|it| (it.severity(), it.kind()) == (Severity::Error, FindingKind::Syntax)) {
        Status::ErrorsFound
    } else {
        Status::Clean
    }
}

fn module_name(mapping: &Mapping) -> String {
    let arm = mapping.arm().name().to_ascii_lowercase();
    arm.strip_suffix("_arm").unwrap_or(&arm).to_owned()
}

/// The shipped mapping that has this name, or a schema of this name.
fn shipped(name: &Path) -> Vec<&'static Mapping> {
    let mut mappings = generated_modules::mappings();
    mappings.retain(|it| {
        let names = [&module_name(it), it.arm().name(), it.mim().name()];
        (names.iter()).any(|it| name.as_os_str().eq_ignore_ascii_case(it))
    });
    mappings
}
