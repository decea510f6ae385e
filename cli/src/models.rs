//! Reads models as the options say.

use std::io::{self, IsTerminal};
use std::path::Path;

use express_catalogue::Cache;
use express_report::{LoadError, LoadedModel, ModelReader};

use crate::console::Console;
use crate::options::ModelArgs;
use crate::status::Failure;
use crate::{download, files};

/// What a command will run of a schema's rules.
pub enum Needs<'a> {
    /// It makes instances of its own.
    AllRules,
    /// Those that the models can break, and those with these names.
    RulesOfModels(Vec<&'a String>),
}

/// `paths` are the models that it is to read.
pub fn reader(
    args: &ModelArgs,
    paths: &[impl AsRef<Path>],
    needs: Needs<'_>,
    console: &Console,
) -> Result<ModelReader<'static>, Failure> {
    let has_input = paths.iter().any(|it| files::is_stream(it.as_ref()));
    let can_ask = !has_input && io::stdin().is_terminal() && io::stderr().is_terminal();
    let is_told = args.fetch;
    let mut reader = ModelReader::new(args.checker(&[]))
        .read_options(args.read_options())
        .built_in(generated_modules::schemas)
        .on_missing(move |edition, cache| {
            if is_told || (can_ask && download::is_agreed(edition)) {
                download::into(cache, edition)?;
            }
            Ok(())
        });
    if let Needs::RulesOfModels(named) = needs {
        reader = reader.only_for(paths, named);
    }
    match Cache::from_env() {
        Ok(cache) => reader = reader.cache(cache),
        Err(error) if is_told => return Err(error.into()),
        Err(_) => {}
    }
    match &args.schema {
        Some(path) => reader.schema(path).map_err(|it| failure(it, console)),
        None => Ok(reader),
    }
}

pub fn read(
    reader: &mut ModelReader<'_>,
    path: &Path,
    console: &Console,
) -> Result<LoadedModel, Failure> {
    let read = match files::is_stream(path) {
        true => reader.read_from(io::stdin(), path),
        false => reader.read(path),
    };
    read.map_err(|it| failure(it, console))
}

/// Reads the one model of a command that adds nothing to it.
pub fn read_one(args: &ModelArgs, path: &Path, console: &Console) -> Result<LoadedModel, Failure> {
    let mut reader = reader(args, &[path], Needs::RulesOfModels(Vec::new()), console)?;
    let loaded = read(&mut reader, path, console);
    // This keeps the schema from being freed node by node when the command ends.
    std::mem::forget(reader);
    loaded
}

fn failure(error: LoadError, console: &Console) -> Failure {
    console.diagnostics(error.diagnostics());
    error.into()
}
