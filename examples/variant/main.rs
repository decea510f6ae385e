//! Prints the parts of one variant of a product family (ISO/TS 10303-1108).
//!
//! ```sh
//! cargo run --example variant -- BELT MOTOR --on 2026-03-01
//! cargo run --example variant -- family.stp --class CITY TOURING
//! ```
//!
//! The file is of the ARM or the MIM in `schema/`, which fills the module's empty SELECT.

mod arguments;
mod source;
#[cfg(test)]
mod tests;
mod tree;

#[allow(
    dead_code,
    unused_imports,
    reason = "the example needs few of the types"
)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/product_family.rs"));
}

use std::collections::HashSet;
use std::io::{self, Write};
use std::process::ExitCode;

use express_runtime::{Instance, Model};
use generated_modules::configuration::{Choice, ProductStructure};

use arguments::Arguments;
use generated::{product_family_arm as arm, product_family_mim as mim};
use source::Source;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match run(std::env::args().skip(1), &mut io::stdout().lock()) {
        Ok(problems) if problems.is_empty() => ExitCode::SUCCESS,
        Ok(problems) => {
            eprintln!("\n{}", problems.join("\n"));
            ExitCode::from(1)
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

/// Prints the variant, and gives all reasons not to rely on it.
fn run(words: impl Iterator<Item = String>, out: &mut impl Write) -> Result<Vec<String>> {
    let arguments = Arguments::parse(words)?;
    let source = Source::read(&arguments.file)?;
    let model = source.arm();

    let mut links = Vec::new();
    for usage in model.try_all::<arm::ViewDefinitionUsage>()? {
        links.push((usage.relating_view()?, usage.related_view()?));
    }
    let configurations = generated_modules::configurations!(arm, model)?;
    let structure = ProductStructure::new(configurations, links.iter().copied());

    let class = class(model, arguments.class.as_deref())?;
    let mut choice = Choice::new(class);
    for id in &arguments.options {
        choice = choice.with(option(model, id)?);
    }
    if let Some(date) = arguments.date {
        choice = choice.on(date);
    }
    let variant = structure.variant(&choice);

    writeln!(out, "{} ({})", class.name()?, class.id()?)?;
    for option in model.try_all::<arm::Specification>()? {
        let is_chosen = variant.options().binary_search(&option.untyped()).is_ok();
        let mark = if is_chosen { 'x' } else { ' ' };
        let name = option.name()?.unwrap_or_default();
        writeln!(out, "  [{mark}] {:8} {name}", option.id()?)?;
    }
    writeln!(out)?;
    tree::print(model, &links, &variant, out)?;

    let mut found = structure.check();
    found.extend_from_slice(variant.problems());
    // Both report what could not be read.
    let mut seen = HashSet::new();
    let found = found.iter().map(|it| source.describe(it));
    let mut problems = source.faults();
    problems.extend(found.filter(|it| seen.insert(it.clone())));
    Ok(problems)
}

fn class<'m>(model: &'m Model, id: Option<&str>) -> Result<arm::ProductClass<Instance<'m>>> {
    let mut classes = Vec::new();
    for class in model.try_all::<arm::ProductClass>()? {
        classes.push((class.id()?, class));
    }
    let is_meant = |name: &str| id.is_none_or(|id| id == name);
    only(&classes, is_meant, "product class").map_err(|it| format!("--class: {it}").into())
}

/// An id is unique only in its category, so `drive/BELT` names an option too.
fn option<'m>(model: &'m Model, id: &str) -> Result<arm::Specification<Instance<'m>>> {
    let mut options = Vec::new();
    for option in model.try_all::<arm::Specification>()? {
        options.push((
            format!("{}/{}", option.category()?.id()?, option.id()?),
            option,
        ));
    }
    let is_meant = |name: &str| name == id || name.ends_with(&format!("/{id}"));
    only(&options, is_meant, "option").map_err(|it| format!("{id}: {it}").into())
}

fn only<T: Copy>(named: &[(String, T)], is_meant: impl Fn(&str) -> bool, what: &str) -> Result<T> {
    let names = Vec::from_iter(named.iter().map(|it| &*it.0)).join(", ");
    match Vec::from_iter(named.iter().filter(|it| is_meant(&it.0)))[..] {
        [only] => Ok(only.1),
        _ if named.is_empty() => Err(format!("the file has no {what}").into()),
        _ => Err(format!("name one {what} of {names}").into()),
    }
}
