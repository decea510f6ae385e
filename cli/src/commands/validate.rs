//! `expressc validate`

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use express_report::{
    Area, Assessment, Assessor, Detail, HtmlPage, LoadedModel, ModelReader, VerdictTable,
};
use express_runtime::{RuleLimits, ValidateOptions};

use crate::console::Console;
use crate::options::{LIMITS, ModelArgs, size};
use crate::status::{Failure, Status};
use crate::{files, models, progress};

/// Check STEP, IFC and JSON files against their schema and its rules
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc validate --fetch part.stp
  expressc validate deliveries --fail-on structure,geometry
  expressc validate house.ifczip --format html > report.html
  expressc validate -I schemas *.ifc --format json
  expressc validate --schema IFC4.exp house.ifc --rule IfcWall --all
  expressc validate part.stp --skip product_requires_id_owner")]
pub struct Validate {
    /// Part 21 or JSON files, which may be zipped or gzipped, or folders of STEP and IFC files; - is
    /// standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The format of the report
    #[arg(long, value_enum, default_value_t)]
    format: ValidateFormat,

    /// List every finding, not only the first few of each group, and show the full text of rules
    #[arg(long)]
    all: bool,

    /// Report a violation as an error even if a known mistake in the published schema causes it
    #[arg(long)]
    strict: bool,

    /// Exit with 1 only for errors in these areas [default: all]
    #[arg(long, value_name = "AREA", value_delimiter = ',', value_parser = area())]
    fail_on: Vec<Area>,

    /// Run only this rule: Declaration.Label, or Declaration for all of its rules
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    rule: Vec<String>,

    /// Do not run this rule; NAME is as for --rule
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    skip: Vec<String>,

    /// Show the rules that took the most time; with --all or in JSON, every rule
    #[arg(long)]
    timings: bool,

    #[command(flatten)]
    model: ModelArgs,

    /// The most steps that one rule may take on one instance
    #[arg(long, value_name = "N", default_value_t = RuleLimits::default().steps, help_heading = LIMITS)]
    max_steps: u64,

    /// The deepest nesting of calls in a rule
    #[arg(long, value_name = "N", default_value_t = RuleLimits::default().recursion, help_heading = LIMITS)]
    max_recursion: u32,

    /// The most memory that the values of one rule may use, such as 1G
    #[arg(long, value_name = "BYTES", value_parser = size, default_value_t = RuleLimits::default().memory as u64, help_heading = LIMITS)]
    max_memory: u64,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum ValidateFormat {
    /// Text, which ends with a table if there are several files
    #[default]
    Human,
    /// One JSON object for each file, each on its own line
    Json,
    /// One self-contained web page for all the files
    Html,
}

fn area() -> impl TypedValueParser<Value = Area> {
    PossibleValuesParser::new(Area::ALL.iter().map(|it| it.as_str()))
        .try_map(|name| Area::from_name(&name).ok_or("no area has this name"))
}

/// What is printed once all files have been seen.
#[derive(Default)]
struct Ending {
    table: VerdictTable,
    page: HtmlPage,
}

impl Validate {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        if self.timings && matches!(self.format, ValidateFormat::Html) {
            return Err(Failure("--timings needs --format human or json".into()));
        }
        let mut worst = Status::Clean;
        let mut paths = Vec::new();
        for given in &self.files {
            match models_at(given) {
                Ok(found) => paths.extend(found),
                Err(failure) => worst = console.fail(&failure),
            }
        }
        let needs = models::Needs::RulesOfModels(self.rule.iter().chain(&self.skip).collect());
        let mut reader = models::reader(&self.model, &paths, needs, console)?;
        self.refuse_wrong_skips(&mut reader, &paths)?;
        let mut unknown = Vec::from_iter(&self.skip);

        let (mut ending, mut has_read_any) = (Ending::default(), false);
        for path in &paths {
            let loaded = models::read(&mut reader, path, console);
            let status = loaded.and_then(|loaded| {
                has_read_any = true;
                unknown.retain(|name| !loaded.has_rule(name));
                let assessment = self.assess(&mut reader, path, &loaded)?;
                self.print(console, path, &assessment, &mut ending)?;
                if paths.len() > 1 && matches!(self.format, ValidateFormat::Human) {
                    console.line("")?;
                }
                console.flush().map(|()| self.status(&assessment))
            });
            worst = worst.max(status.unwrap_or_else(|failure| {
                ending.table.add_failure(path);
                ending.page.add_failure(path, &failure.0);
                console.fail(&failure)
            }));
        }
        // The process is about to end, and freeing a large schema node by node takes a while.
        std::mem::forget(reader);
        match self.format {
            ValidateFormat::Human if paths.len() > 1 => {
                console.write(ending.table.to_string().as_bytes())?
            }
            ValidateFormat::Html if has_read_any => {
                console.write(ending.page.to_string().as_bytes())?
            }
            _ => {}
        }
        match unknown.first().filter(|_| has_read_any) {
            Some(name) => Err(no_such_rule(name)),
            None => Ok(worst),
        }
    }

    /// Before any work is done, as far as the headers show. Only reading the files settles the rest.
    fn refuse_wrong_skips(
        &self,
        reader: &mut ModelReader<'_>,
        paths: &[PathBuf],
    ) -> Result<(), Failure> {
        for name in &self.skip {
            let may_have =
                |path: &PathBuf| files::is_stream(path) || reader.may_have_rule(path, name);
            if !paths.is_empty() && !paths.iter().any(may_have) {
                return Err(no_such_rule(name));
            }
        }
        Ok(())
    }

    fn assess<'m>(
        &self,
        reader: &mut ModelReader<'_>,
        path: &Path,
        loaded: &'m LoadedModel,
    ) -> Result<Assessment<'m>, Failure> {
        if let Some(name) = self.rule.iter().find(|name| !loaded.has_rule(name)) {
            let schema = loaded.model().schema().name();
            return Err(Failure(format!("schema {schema} has no rule named {name}")).in_file(path));
        }
        let mut limits = RuleLimits::default();
        limits.steps = self.max_steps;
        limits.recursion = self.max_recursion;
        limits.memory = self.max_memory.try_into().unwrap_or(usize::MAX);
        let options = ValidateOptions::new().limits(limits);
        let options = self.rule.iter().fold(options, ValidateOptions::only);
        let options = self.skip.iter().fold(options, ValidateOptions::skip);
        let options = self.model.denied().fold(options, ValidateOptions::deny);

        let options = if self.timings {
            options.time_rules()
        } else {
            options
        };

        progress::shown(path, options, |options| {
            let assessor = Assessor::new().options(options);
            let assessor = if self.strict {
                assessor.strict()
            } else {
                assessor
            };
            reader.assess(loaded, &assessor)
        })
    }

    fn print(
        &self,
        console: &mut Console,
        path: &Path,
        assessment: &Assessment<'_>,
        ending: &mut Ending,
    ) -> Result<(), Failure> {
        let detail = match (self.all, self.rule.is_empty()) {
            (true, _) => Detail::Full,
            (false, false) => Detail::WholeRules,
            (false, true) => Detail::Brief,
        };
        match self.format {
            ValidateFormat::Json => console.json(&assessment.to_json(path))?,
            ValidateFormat::Html => ending.page.add(path, assessment),
            ValidateFormat::Human => {
                ending.table.add(path, assessment);
                console.write(assessment.to_text(path, detail).as_bytes())?;
            }
        }
        Ok(())
    }

    fn status(&self, assessment: &Assessment<'_>) -> Status {
        let areas = if self.fail_on.is_empty() {
            Area::ALL
        } else {
            &self.fail_on
        };
        match areas.iter().any(|&it| assessment.verdict(it).errors > 0) {
            true => Status::ErrorsFound,
            false => Status::Clean,
        }
    }
}

fn no_such_rule(name: &str) -> Failure {
    Failure(format!(
        "--skip: there is no rule named {name} in the schema of any file"
    ))
}

/// The file itself, or those in a folder.
fn models_at(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if files::is_stream(path) || !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let found = express_report::models_in(path)?;
    match found.is_empty() {
        true => Err(Failure("the folder has no STEP or IFC file".into()).in_file(path)),
        false => Ok(found),
    }
}
