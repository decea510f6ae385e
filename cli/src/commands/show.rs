//! `expressc show`

use std::num::ParseIntError;
use std::path::PathBuf;

use clap::Args;
use express_report::Detail;
use express_runtime::FindingKind;

use super::convert;
use crate::console::Console;
use crate::models;
use crate::options::ModelArgs;
use crate::status::{Failure, Status};

/// Print a summary of a model, or instances with their attributes and the references to them
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc show house.ifc
  expressc show part.stp 12 345
  expressc show part.stp '#12'")]
pub struct Show {
    /// A Part 21 or JSON file, which may be zipped or gzipped; - is standard input
    file: PathBuf,

    /// The numbers of instances. A shell needs quotes around one that starts with #
    #[arg(value_name = "#N", value_parser = number)]
    instances: Vec<u64>,

    /// List every instance that refers to the given ones, and do not shorten values
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    model: ModelArgs,
}

fn number(text: &str) -> Result<u64, ParseIntError> {
    text.strip_prefix('#').unwrap_or(text).parse()
}

impl Show {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = models::read_one(&self.model, &self.file, console)?;
        let findings = loaded.model().read_findings().iter();
        let of_header = findings
            .filter(|it| it.kind() == FindingKind::Header)
            .cloned();
        convert::note_findings(&self.file, &Vec::from_iter(of_header), console);

        let overview = loaded.overview();
        if self.instances.is_empty() {
            console.write(overview.summary(&self.file).as_bytes())?;
        }
        let detail = if self.all {
            Detail::Full
        } else {
            Detail::Brief
        };
        let (mut status, mut separator) = (Status::Clean, "");
        for number in self.instances {
            if let Some(text) = overview.instance(number, detail) {
                console.write((separator.to_owned() + &text).as_bytes())?;
                separator = "\n";
            } else {
                console.flush()?;
                let failure = Failure(format!("there is no instance #{number}"));
                status = console.fail(&failure.in_file(&self.file));
            }
        }
        Ok(status)
    }
}
