//! `expressc schemas`

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use express_catalogue::{Cache, CacheState, Published};

use crate::console::Console;
use crate::download;
use crate::status::{Failure, Status};

/// List and download the published STEP and IFC schemas
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc schemas list
  expressc schemas get ap214e3 ap242e1
  expressc schemas get ifc4 -o schemas

EXPRESS_CACHE is the cache folder. EXPRESS_MIRROR is a folder or a base URL that contains NAME.exp;
when it is set, no other server is contacted.")]
pub struct Schemas {
    #[command(subcommand)]
    action: SchemasAction,
}

#[derive(Subcommand)]
enum SchemasAction {
    /// Show each schema's name, edition and terms of use, and whether it is in the cache
    List,

    /// Download schemas into the cache, and print their paths
    Get {
        /// Names from `expressc schemas list`
        #[arg(required = true, value_name = "NAME", value_parser = published)]
        names: Vec<&'static Published>,

        /// Write NAME.exp into this folder instead, for example for a build script
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
}

fn published(name: &str) -> Result<&'static Published, String> {
    let names = || Vec::from_iter(Published::all().iter().map(Published::name)).join(", ");
    Published::named(name).ok_or_else(|| format!("the catalogue has {}", names()))
}

impl Schemas {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let SchemasAction::Get { names, output } = self.action else {
            return list(console).map(|()| Status::Clean);
        };
        let mut worst = Status::Clean;
        for edition in names {
            let got = match &output {
                Some(folder) => get_into(folder, edition, console),
                None => get(edition),
            };
            match got {
                Ok(path) => console.line(path.display())?,
                Err(failure) => worst = console.fail(&failure),
            }
            console.flush()?;
        }
        Ok(worst)
    }
}

fn list(console: &mut Console) -> Result<(), Failure> {
    let cache = Cache::from_env().ok();
    let mut terms = Vec::new();
    console.line(format_args!(
        "{:<9} {:<25} {:<8} terms",
        "name", "edition", "cache"
    ))?;
    for edition in Published::all() {
        let state = match cache.as_ref().map(|it| it.state(edition)) {
            Some(CacheState::Present) => "cached",
            Some(CacheState::Damaged) => "damaged",
            _ => "no",
        };
        if !terms.contains(&edition.terms()) {
            terms.push(edition.terms());
        }
        let number = terms
            .iter()
            .take_while(|it| **it != edition.terms())
            .count()
            + 1;
        let (name, title) = (edition.name(), edition.title());
        console.line(format_args!("{name:<9} {title:<25} {state:<8} [{number}]"))?;
    }
    console.line("")?;
    for (number, text) in (1..).zip(terms) {
        console.line(format_args!("[{number}] {text}"))?;
    }
    match cache {
        Some(cache) => {
            console.line("")?;
            console.line(format_args!("The cache is {}", cache.folder().display()))
        }
        None => Ok(()),
    }
}

fn get(edition: &Published) -> Result<PathBuf, Failure> {
    let cache = Cache::from_env()?;
    match cache.state(edition) {
        CacheState::Present => Ok(cache.path(edition)),
        _ => Ok(download::into(&cache, edition)?),
    }
}

fn get_into(folder: &Path, edition: &Published, console: &Console) -> Result<PathBuf, Failure> {
    let folder = Cache::new(folder);
    let path = folder.path(edition);
    match folder.state(edition) {
        CacheState::Present => return Ok(path),
        CacheState::Absent => {}
        // Outside the cache, such a file may be somebody's work.
        _ => {
            let message = "this file differs from the published schema, and is not replaced; remove it, \
                 and run the command again";
            return Err(Failure(message.into()).in_file(&path));
        }
    }
    let cached = Cache::from_env()
        .ok()
        .filter(|it| it.state(edition) == CacheState::Present);
    let Some(bytes) = cached.and_then(|it| fs::read(it.path(edition)).ok()) else {
        return Ok(download::into(&folder, edition)?);
    };
    // A project's folder is often published, so the terms are worth seeing again.
    console.note(format_args!(
        "Terms of {}: {}",
        edition.name(),
        edition.terms()
    ));
    Ok(folder.store(edition, &bytes)?)
}
