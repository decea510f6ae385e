//! Writes each storey of an IFC model to a file of its own.

mod attachments;
mod hierarchy;
mod placements;

use std::collections::{BTreeMap, HashSet};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use express_runtime::Instance;
use ifc_examples::ifc::{self, IfcBuildingStorey, IfcProduct, IfcProject};

use attachments::Attachments;
use hierarchy::Hierarchy;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &arguments[..] {
        [file, folder] => split(file, folder),
        _ => Err("usage: split_by_storey FILE OUT_DIR".into()),
    };
    if let Err(error) = outcome {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn split(file: &Path, folder: &Path) -> Result<(), Box<dyn Error>> {
    let mut model = ifc::read(file)?;
    let schema = model.schema().name();
    if let Some(named) = model.header().schema_names().next()
        && !named.eq_ignore_ascii_case(schema)
    {
        eprintln!(
            "warning: the file is {named}, and this build reads it as {schema}: see IFC_SCHEMA"
        );
    }
    placements::untie_storeys(&mut model)?;
    let storeys = model.try_all::<IfcBuildingStorey>()?;
    if storeys.len() == 0 {
        return Err(format!("{} has no storey", file.display()).into());
    }
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot create {}: {error}", folder.display()))?;

    let (hierarchy, attachments) = (Hierarchy::of(&model), Attachments::of(&model));
    let mut contents = BTreeMap::<_, Vec<_>>::new();
    for product in model.try_all::<IfcProduct>()? {
        let storey = hierarchy.storey_of(product.untyped());
        contents.entry(storey).or_default().push(product.untyped());
    }
    let mut written = HashSet::new();
    for (position, storey) in storeys.enumerate() {
        let mut objects = contents.remove(&Some(storey)).unwrap_or_default();
        objects.extend(hierarchy.upwards_from(storey.untyped()));
        objects.extend(model.try_all::<IfcProject>()?.map(|it| it.untyped()));
        let kept = attachments.all_that_goes_with(objects);

        let name = file_name(position + 1, storey);
        let mut extract = attachments.copy(&model, &kept)?;
        extract.header_mut().set_name(&name);
        let path = folder.join(name);
        extract.write(&path)?;
        let products = extract.try_all::<IfcProduct>()?;
        println!("{}: {} products", path.display(), products.len());
        written.extend(kept.into_iter().filter(|it| it.is::<IfcProduct>()));
    }
    for product in contents.remove(&None).unwrap_or_default() {
        if !written.contains(&product) {
            let entity = product.entity_names().join("+");
            println!("in no storey: {product} {entity} {:?}", name_of(product));
        }
    }
    Ok(())
}

fn name_of(object: Instance<'_>) -> String {
    object.attribute_as("Name").unwrap_or_default()
}

/// The position keeps names apart, even where letter case is ignored, and rules out `..` and `NUL`.
fn file_name(position: usize, storey: IfcBuildingStorey<Instance<'_>>) -> String {
    /// At four bytes each, these fit in the 255 bytes of a file's name.
    const MOST_CHARACTERS: usize = 50;
    let name = format!("{position:02} {}", name_of(storey.untyped()));
    let words = name.split(|it: char| !it.is_alphanumeric());
    let stem = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
    String::from_iter(stem.chars().take(MOST_CHARACTERS)) + ".ifc"
}
