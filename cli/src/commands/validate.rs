//! `expressc validate`

use std::path::{Path, PathBuf};

use clap::Args;
use express_runtime::{Model, Report, RuleLimits, ValidateOptions};

use crate::console::Console;
use crate::options::{LIMITS, ModelArgs, ReportFormat, size};
use crate::schemas::ModelReader;
use crate::status::{Failure, Status};
use crate::{progress, report};

/// Check STEP, IFC and JSON files against their schema and its rules
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc validate --schema ap242.exp part.stp
  expressc validate -I schemas *.ifc --format json
  expressc validate --schema IFC4.exp house.ifczip --rule IfcWall --all
  expressc validate --schema ap214.exp part.stp --skip product_requires_id_owner")]
pub struct Validate {
    /// Part 21 or JSON files, which may be zipped or gzipped; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The form of the report; json is one object a line, one for each file
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,

    /// List every finding, not the first few of each rule
    #[arg(long)]
    all: bool,

    /// Run only this rule: Declaration.Label, or Declaration for all of its rules
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    rule: Vec<String>,

    /// Leave this rule out, named as for --rule
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    skip: Vec<String>,

    #[command(flatten)]
    model: ModelArgs,

    /// The steps of one rule on one instance
    #[arg(long, value_name = "N", default_value_t = RuleLimits::default().steps, help_heading = LIMITS)]
    max_steps: u64,

    /// The depth of calls in a rule
    #[arg(long, value_name = "N", default_value_t = RuleLimits::default().recursion, help_heading = LIMITS)]
    max_recursion: u32,

    /// The memory of a rule's values, such as 1G
    #[arg(long, value_name = "BYTES", value_parser = size, default_value_t = RuleLimits::default().memory as u64, help_heading = LIMITS)]
    max_memory: u64,
}

impl Validate {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let mut reader = ModelReader::new(&self.model, console)?;
        let mut worst = Status::Clean;
        for path in &self.files {
            let validated = reader
                .read(path, console)
                .and_then(|model| Ok((self.validate(path, &model)?, model)));
            let status = match validated {
                Ok((report, model)) => self.print(console, path, &model, &report)?,
                Err(failure) => console.fail(&failure),
            };
            worst = worst.max(status);
        }
        Ok(worst)
    }

    fn validate(&self, path: &Path, model: &Model) -> Result<Report, Failure> {
        let schema = model.schema();
        if let Some(name) = self
            .rule
            .iter()
            .chain(&self.skip)
            .find(|name| !model.schemas().any(|schema| schema.has_rule(name)))
        {
            return Err(
                Failure(format!("schema {} has no rule named {name}", schema.name())).in_file(path),
            );
        }
        let mut limits = RuleLimits::default();
        limits.steps = self.max_steps;
        limits.recursion = self.max_recursion;
        limits.memory = self.max_memory.try_into().unwrap_or(usize::MAX);
        let options = self
            .rule
            .iter()
            .fold(ValidateOptions::new().limits(limits), ValidateOptions::only);
        let options = self.skip.iter().fold(options, ValidateOptions::skip);
        let options = self.model.denied().fold(options, ValidateOptions::deny);

        progress::validate(path, model, options)
    }

    fn print(
        &self,
        console: &mut Console,
        path: &Path,
        model: &Model,
        report: &Report,
    ) -> Result<Status, Failure> {
        match self.format {
            ReportFormat::Json => report::print_json(console, path, model, report)?,
            ReportFormat::Human => {
                let shown = if self.all {
                    usize::MAX
                } else {
                    report::FIRST_FEW
                };
                report::print_human(console, path, model, report, shown)?;
            }
        }
        console.flush()?;
        Ok(if report.is_valid() {
            Status::Clean
        } else {
            Status::ErrorsFound
        })
    }
}
