//! The `expressc` command.

mod choice;
mod commands;
mod console;
mod download;
mod files;
mod guard;
mod interrupt;
mod models;
mod options;
mod progress;
mod status;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use console::Console;
use status::{Failure, Status};

/// Loading a large schema is mostly small allocations and page faults, and this has fewer of both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Checks EXPRESS schemas, and validates and converts STEP and IFC files.
#[derive(Parser)]
#[command(name = "expressc", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, display_order = 100, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

const AFTER_HELP: &str = "\
Examples:
  expressc validate --fetch part.stp
  expressc show house.ifc
  expressc check -I library my_schema.exp
  expressc convert --schema IFC4.exp house.ifczip -o house.json

Exit status: 0 no errors, 1 errors found, 2 could not run.";

fn main() -> ExitCode {
    let mut console = Console::new();
    let result = match Cli::try_parse() {
        Ok(cli) => run(cli, &mut console),
        // The text quotes the arguments, which may hold anything.
        Err(usage) if usage.use_stderr() => {
            usage
                .render()
                .to_string()
                .lines()
                .for_each(|line| console.note(line));
            Ok(Status::CouldNotRun)
        }
        Err(help) => console
            .write(help.render().to_string().as_bytes())
            .map(|()| Status::Clean),
    };
    let result = result.and_then(|status| console.flush().map(|()| status));
    result
        .unwrap_or_else(|failure| console.fail(&failure))
        .into()
}

fn run(cli: Cli, console: &mut Console) -> Result<Status, Failure> {
    if let Some(threads) = cli.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()?;
    }
    cli.command.run(console)
}
