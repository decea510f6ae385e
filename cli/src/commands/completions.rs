//! `expressc completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::Cli;
use crate::console::Console;
use crate::status::{Failure, Status};

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc completions bash > ~/.local/share/bash-completion/completions/expressc
  expressc completions fish > ~/.config/fish/completions/expressc.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "expressc", &mut script);
        console.write(&script).map(|()| Status::Clean)
    }
}
