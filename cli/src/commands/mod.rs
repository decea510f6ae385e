//! One module for each command.

mod check;
mod completions;
mod convert;
mod diagram;
mod diff;
mod doc;
mod extract;
mod fmt;
mod generate;
mod longform;
mod lsp;
mod map;
mod schemas;
mod show;
mod validate;

use clap::Subcommand;

use crate::console::Console;
use crate::status::{Failure, Status};

#[derive(Subcommand)]
pub enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Validate(validate::Validate),
    Show(show::Show),
    Schemas(schemas::Schemas),
    Convert(convert::Convert),
    Map(map::Map),
    Fmt(fmt::Fmt),
    Longform(longform::Longform),
    Diff(diff::Diff),
    Diagram(diagram::Diagram),
    Doc(doc::Doc),
    Extract(extract::Extract),
    Lsp(lsp::Lsp),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        match self {
            Self::Check(command) => command.run(console),
            Self::Generate(command) => command.run(console),
            Self::Validate(command) => command.run(console),
            Self::Show(command) => command.run(console),
            Self::Schemas(command) => command.run(console),
            Self::Convert(command) => command.run(console),
            Self::Map(command) => command.run(console),
            Self::Fmt(command) => command.run(console),
            Self::Longform(command) => command.run(console),
            Self::Diff(command) => command.run(console),
            Self::Diagram(command) => command.run(console),
            Self::Doc(command) => command.run(console),
            Self::Extract(command) => command.run(console),
            Self::Lsp(command) => command.run(),
            Self::Completions(command) => command.run(console),
        }
    }
}
