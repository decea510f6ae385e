//! `expressc diff`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use express_catalogue::{Cache, CacheState, Published};
use express_diff::{Editions, Error, FileImpact};

use crate::console::Console;
use crate::download;
use crate::options::{CheckerArgs, ReportFormat, set};
use crate::status::{Failure, Status};

/// Compare two editions of a schema by meaning, and say what becomes of old files
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc diff old/shop.exp new/shop.exp
  expressc diff --fetch ifc4 ifc4x3
  expressc diff v1/gears/arm.exp v2/gears/arm.exp -I v1 -I v2 --format json

Exit status: 0 every valid old file stays valid, 1 some may not, 2 could not run.")]
pub struct Diff {
    /// The old edition: an EXPRESS file, a folder, or a name from `expressc schemas list`
    old: PathBuf,

    /// The new edition, given in any of those ways
    new: PathBuf,

    /// Compare only this schema and what it imports, when OLD and NEW hold several
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,

    /// Download a published schema that is given by name, unless it is already in the cache
    #[arg(long)]
    fetch: bool,

    /// A report for people, or one JSON object
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,

    #[command(flatten)]
    checker: CheckerArgs,
}

impl Diff {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let editions = Editions::new(self.locate(&self.old)?, self.locate(&self.new)?);
        let editions = (self.checker.folders().into_iter()).fold(editions, Editions::include);
        let editions = set(editions, self.schema, Editions::schema);
        let report = editions.checker(self.checker.settings()).compare();
        if let Err(Error::Invalid { diagnostics, .. }) = &report {
            console.diagnostics(diagnostics);
        }
        let report = report?;
        console.diagnostics(report.warnings());
        match self.format {
            ReportFormat::Human => console.write(report.to_string().as_bytes())?,
            ReportFormat::Json => console.json(&report)?,
        }
        Ok(match report.files() {
            FileImpact::Unaffected => Status::Clean,
            FileImpact::MayBeInvalid | FileImpact::StopReading => Status::ErrorsFound,
        })
    }

    /// The path itself, or else the file of the published schema that it names.
    fn locate(&self, path: &Path) -> Result<PathBuf, Failure> {
        let is_bare_name = path.extension().is_none() && path.components().count() == 1;
        let edition = match Published::named(&path.to_string_lossy()) {
            _ if path.exists() => return Ok(path.to_owned()),
            Some(edition) => edition,
            None if is_bare_name => {
                let message =
                    "there is no such file or folder, and `expressc schemas list` has no such name";
                return Err(Failure(message.into()).in_file(path));
            }
            None => return Ok(path.to_owned()),
        };
        let cache = Cache::from_env()?;
        let can_ask = io::stdin().is_terminal() && io::stderr().is_terminal();
        let cause = match cache.state(edition) {
            CacheState::Present => return Ok(cache.path(edition)),
            _ if self.fetch || (can_ask && download::is_agreed(edition)) => {
                return Ok(download::into(&cache, edition)?);
            }
            CacheState::Damaged => "is damaged in the cache",
            _ => "has not been downloaded",
        };
        let (title, name) = (edition.title(), edition.name());
        Err(Failure(format!(
            "the schema for {title} {cause}; add --fetch, or run: expressc schemas get {name}"
        )))
    }
}
