//! Prints a variant's parts under their assemblies.

use std::collections::{HashMap, HashSet};
use std::io::Write;

use express_runtime::{Instance, Logical, Model};
use generated_modules::configuration::Variant;

use crate::{Result, arm};

type View<'m> = arm::ProductViewDefinition<Instance<'m>>;

const DEEPEST_INDENT: usize = 40;

pub fn print<'m>(
    model: &'m Model,
    links: &[(View<'m>, View<'m>)],
    variant: &Variant<'_, 'm>,
    out: &mut impl Write,
) -> Result<()> {
    let may_be_used = |view| !variant.uses(view).is_false();
    let mut components = HashMap::<_, Vec<_>>::new();
    let (mut has_assembly, mut has_used_assembly) = (HashSet::new(), HashSet::new());
    for &(assembly, component) in links {
        has_assembly.insert(component.to_key());
        if may_be_used(assembly) && may_be_used(component) {
            has_used_assembly.insert(component.to_key());
            components
                .entry(assembly.to_key())
                .or_default()
                .push(component);
        }
    }

    // What is left after the tops is on a cycle.
    let views = model.try_all::<arm::ProductViewDefinition>()?;
    let mut views = Vec::from_iter(views.filter(|&it| may_be_used(it)));
    views.sort_by_key(|it| has_used_assembly.contains(&it.to_key()));
    let mut printed = HashSet::new();
    for top in views {
        let mut pending = Vec::from_iter((!printed.contains(&top.to_key())).then_some((top, 0)));
        while let Some((view, depth)) = pending.pop() {
            let key = view.to_key();
            let inside = components.get(&key).map_or(&[][..], Vec::as_slice);
            // A shared assembly is opened once, so that the output is no longer than the file.
            let is_new = printed.insert(key);
            if is_new {
                pending.extend(inside.iter().rev().map(|&it| (it, depth + 1)));
            }
            let remark = if variant.uses(view) == Logical::Unknown {
                " (not known)"
            } else if !is_new && !inside.is_empty() {
                " (as above)"
            } else if has_assembly.contains(&key) && !has_used_assembly.contains(&key) {
                " (without its assembly)"
            } else {
                ""
            };
            let product = view.defined_version()?.of_product()?;
            let (indent, name) = ("  ".repeat(DEEPEST_INDENT.min(depth)), product.name()?);
            let label = format!("{} {}", product.id()?, name.unwrap_or_default());
            writeln!(out, "{indent}{}{remark}", label.trim_end())?;
        }
    }
    Ok(())
}
