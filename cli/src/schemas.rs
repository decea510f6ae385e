//! Reads models, each with the schema that its header or the options name.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::Path;

use express_interpreter::Schemas;
use express_parser::SourceFile;
use express_runtime::{Header, Model, Schema};
use express_semantics::{Checker, Error};

use crate::console::Console;
use crate::files;
use crate::options::ModelArgs;
use crate::status::Failure;

pub struct ModelReader<'a> {
    args: &'a ModelArgs,
    /// The schemas in `--schema`.
    given: Option<Vec<Schema>>,
    /// What looking a lower-case name up gave, so that several files load a schema once.
    looked_up: HashMap<String, Result<Option<Schema>, Failure>>,
    /// The same for several names, of which this is the first.
    looked_up_together: HashMap<String, Option<Schema>>,
    preferred: Vec<Schema>,
    /// Finding it reads every searched file, and each model of a long list may need it.
    impostor: OnceCell<String>,
}

impl<'a> ModelReader<'a> {
    pub fn new(args: &'a ModelArgs, console: &Console) -> Result<Self, Failure> {
        let load_path = |path| {
            load(&args.checker(std::slice::from_ref(path)), console)?
                .ok_or_else(|| has_errors().in_file(path))
        };
        Ok(Self {
            args,
            given: args.schema.as_ref().map(load_path).transpose()?,
            looked_up: HashMap::new(),
            looked_up_together: HashMap::new(),
            preferred: Vec::new(),
            impostor: OnceCell::new(),
        })
    }

    /// Makes these the schemas of their names, ahead of any search.
    pub fn prefer<'s>(&mut self, schemas: impl Iterator<Item = &'s Schema>) {
        self.preferred.extend(schemas.cloned());
    }

    pub fn read(&mut self, path: &Path, console: &Console) -> Result<Model, Failure> {
        let input = files::open(path, &self.args.read_options())?;
        let schema = self
            .schema_for(input.header(), console)
            .map_err(|failure| failure.in_file(path))?;
        input
            .read(&schema)
            .map_err(|error| files::unreadable(path, error))
    }

    fn schema_for(&mut self, header: &Header, console: &Console) -> Result<Schema, Failure> {
        let names: Vec<_> = header.schema_names().take(MOST_NAMES).collect();
        let listed = names.join(" or ");
        if let Some(given) = &self.given {
            let named = names.iter().find_map(|name| find(given, name));
            return named.or_else(|| (given.len() == 1).then(|| given[0].clone())).ok_or_else(|| {
                let wanted = if names.is_empty() { "no schema" } else { &listed };
                Failure(format!("FILE_SCHEMA names {wanted}, which picks none of the {} schemas in --schema", given.len()))
            });
        }
        for (position, name) in names.iter().enumerate() {
            let args = self.args;
            let known = find(&self.preferred, name).or_else(|| {
                let rest = Some(&names[position..]).filter(|rest| rest.len() > 1)?;
                let entry = self
                    .looked_up_together
                    .entry(rest.join("\n").to_ascii_lowercase());
                entry
                    .or_insert_with(|| look_up_together(args, rest))
                    .clone()
            });
            if let Some(schema) = known {
                return Ok(schema);
            }
            let found = self
                .looked_up
                .entry(name.to_ascii_lowercase())
                .or_insert_with(|| look_up(args, name, console));
            if let Some(schema) = found.clone()? {
                return Ok(schema);
            }
        }
        Err(Failure(match names[..] {
            [] => "the header names no schema; give its EXPRESS file with --schema".into(),
            _ => format!(
                "schema {listed} is not on -I or EXPRESS_PATH, and is not a shipped module; give its EXPRESS file with --schema{}",
                self.impostor
                    .get_or_init(|| impostor(self.args).unwrap_or_default())
            ),
        }))
    }
}

/// Names a searched file that is no EXPRESS at all, and so may be why a schema is missing.
fn impostor(args: &ModelArgs) -> Option<String> {
    let mut paths = args.checker(&[]).possible_inputs().into_iter();
    paths.find_map(|path| {
        let format = SourceFile::read(&path).ok()?.foreign_format()?;
        let (path, name, remedy) = (path.display(), format.name(), format.remedy());
        Some(format!(". {path} is {name}; {remedy}"))
    })
}

/// Each name in a header may cost a search of the folders.
const MOST_NAMES: usize = 8;

fn find(schemas: &[Schema], name: &str) -> Option<Schema> {
    schemas
        .iter()
        .find(|schema| schema.name().eq_ignore_ascii_case(name))
        .cloned()
}

fn look_up(args: &ModelArgs, name: &str, console: &Console) -> Result<Option<Schema>, Failure> {
    match load(&args.checker(&[]).schema(name), console) {
        Ok(Some(schemas)) => Ok(find(&schemas, name)),
        Ok(None) => Err(has_errors()),
        Err(Error::NoSuchSchema(_)) => Ok(find(&generated_modules::schemas(), name)),
        Err(error) => Err(error.into()),
    }
}

/// The first, loaded with those of the others that are found, which DATA sections may be under.
/// A fault gives none: it matters only if it is the first one's, and then looking that up shows it.
fn look_up_together(args: &ModelArgs, names: &[&str]) -> Option<Schema> {
    let checker = names
        .iter()
        .fold(args.checker(&[]), |checker, &name| checker.schema(name));
    match checker.check() {
        Ok(outcome) => Schemas::from(outcome.program?).get(names[0]).cloned(),
        Err(Error::NoSuchSchema(missing)) if !missing.eq_ignore_ascii_case(names[0]) => {
            let mut fewer = names.to_vec();
            fewer.retain(|name| !name.eq_ignore_ascii_case(&missing));
            (2..names.len())
                .contains(&fewer.len())
                .then(|| look_up_together(args, &fewer))?
        }
        Err(_) => None,
    }
}

fn has_errors() -> Failure {
    Failure("the schema has errors".into())
}

/// The schemas that were asked for, or none if there are errors, which are shown.
fn load(checker: &Checker, console: &Console) -> Result<Option<Vec<Schema>>, Error> {
    let outcome = checker.check()?;
    console.errors(&outcome.diagnostics);
    Ok(outcome
        .program
        .map(|program| Schemas::from(program).sources().cloned().collect()))
}
