//! Writes one product of a STEP file, a part or an assembly with its components, to a file of its own.

mod listings;
mod selection;
mod structure;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use express_runtime::edit::Copies;
use express_runtime::{Instance, Model};
use step_examples::step::{self, Product};

use listings::Listings;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &arguments[..] {
        [file, product, out] => lift(file, &product.to_string_lossy(), out),
        _ => Err(
            "usage: lift_part FILE PRODUCT OUT\nPRODUCT is a name, an id, or a number such as #12"
                .into(),
        ),
    };
    if let Err(error) = outcome {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn lift(file: &Path, wanted: &str, out: &Path) -> Result<(), Box<dyn Error>> {
    let model = step::read(file)?;
    let schema = model.schema().name();
    if let Some(named) = model.header().schema_names().next()
        && !named.eq_ignore_ascii_case(schema)
    {
        eprintln!(
            "warning: the file is {named}, and this build reads it as {schema}: see STEP_SCHEMA"
        );
    }
    let product = find(&model, wanted)?;
    let listings = Listings::of(&model);
    let kept = selection::all_that_goes_with(product, &listings);

    // The keys of a model work in its clone, so this can be edited while that is read.
    let mut trimmed = model.clone();
    listings.cut_down(&mut trimmed, &kept)?;
    let (mut lifted, mut copies) = (Model::new(model.schema()), Copies::new());
    for instance in &kept {
        lifted.copy(trimmed.get(instance.to_key())?, &mut copies)?;
    }
    *lifted.header_mut() = model.header().clone();
    let name = out.file_name().unwrap_or_default();
    lifted.header_mut().set_name(name.to_string_lossy());
    lifted.write(out)?;
    println!(
        "{}: {} of {} instances",
        out.display(),
        lifted.len(),
        model.len()
    );
    Ok(())
}

fn find<'m>(model: &'m Model, wanted: &str) -> Result<Product<Instance<'m>>, Box<dyn Error>> {
    let products = model.try_all::<Product>()?;
    let is_wanted = |product: &Product<Instance<'_>>| {
        product.to_string() == wanted || name_and_id(*product).iter().any(|it| it == wanted)
    };
    let found: Vec<_> = products.clone().filter(is_wanted).collect();
    let (mut message, choices) = match found[..] {
        [product] => return Ok(product),
        [] if products.len() == 0 => return Err("the file has no product".into()),
        [] => (
            format!("no product is called {wanted:?}. The file has:"),
            products.collect(),
        ),
        _ => (
            format!("several products are called {wanted:?}. Give the number of one:"),
            found,
        ),
    };
    for product in choices {
        let [name, id] = name_and_id(product);
        message += &format!("\n  {product} {name:?}, id {id:?}");
    }
    Err(message.into())
}

fn name_and_id(product: Product<Instance<'_>>) -> [String; 2] {
    [product.name().map(|it| it.0), product.id().map(|it| it.0)].map(Result::unwrap_or_default)
}
