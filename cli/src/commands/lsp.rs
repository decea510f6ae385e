//! `expressc lsp`

use clap::Args;
use express_language_server::{Ending, serve};

use crate::options::CheckerArgs;
use crate::status::{Failure, Status};

/// Run a language server for an editor, over standard input and output
#[derive(Args)]
#[command(after_help = "\
An editor starts this command. docs/editor.md has the settings for VS Code, Neovim and Helix.

Examples:
  expressc lsp
  expressc lsp -I library --deny illegal")]
pub struct Lsp {
    /// Has no effect; some editors add it
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    checker: CheckerArgs,
}

impl Lsp {
    pub fn run(self) -> Result<Status, Failure> {
        Ok(match serve(&self.checker.checker(&[]))? {
            Ending::ShutDown => Status::Clean,
            _ => Status::ErrorsFound,
        })
    }
}
