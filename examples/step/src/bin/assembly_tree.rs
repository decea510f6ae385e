//! Prints the assembly tree of an AP214 or AP242 file.

use std::collections::{HashMap, HashSet};
use std::error::Error;

use express_runtime::Instance;
use step_examples::step::{self, NextAssemblyUsageOccurrence, ProductDefinition};

type Part<'m> = ProductDefinition<Instance<'m>>;

fn main() -> Result<(), Box<dyn Error>> {
    let model = step::read(
        std::env::args_os()
            .nth(1)
            .ok_or("usage: assembly_tree FILE")?,
    )?;
    let mut components = HashMap::<Part<'_>, Vec<Part<'_>>>::new();
    for usage in model.try_all::<NextAssemblyUsageOccurrence>()? {
        // These are entities in AP214 and SELECTs in AP242. By name, both read alike.
        let end = |name| {
            usage
                .attribute_as::<Instance>(name)
                .map(Instance::downcast::<ProductDefinition>)
        };
        if let (Some(whole), Some(part)) = (
            end("relating_product_definition")?,
            end("related_product_definition")?,
        ) {
            components.entry(whole).or_default().push(part);
        }
    }
    let used: HashSet<_> = components.values().flatten().collect();
    for root in model
        .try_all::<ProductDefinition>()?
        .filter(|part| !used.contains(part))
    {
        print(root, &components, &mut Vec::new())?;
    }
    Ok(())
}

fn print<'m>(
    part: Part<'m>,
    components: &HashMap<Part<'m>, Vec<Part<'m>>>,
    above: &mut Vec<Part<'m>>,
) -> Result<(), Box<dyn Error>> {
    if above.contains(&part) {
        return Err(format!("{part} contains itself").into());
    }
    let product = part.formation()?.of_product()?;
    println!("{}{part} {:?}", "  ".repeat(above.len()), *product.name()?);
    above.push(part);
    for &component in components.get(&part).into_iter().flatten() {
        print(component, components, above)?;
    }
    above.pop();
    Ok(())
}
