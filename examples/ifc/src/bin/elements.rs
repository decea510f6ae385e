//! Lists the elements of an IFC4 model, with their own properties and those of their types.

use express_runtime::{Instance, Result};
use ifc_examples::ifc::{
    self, IfcElement, IfcPropertySet, IfcPropertySetDefinition,
    IfcPropertySetDefinitionSelect as Definition, IfcPropertySingleValue,
};

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let model = ifc::read(std::env::args_os().nth(1).ok_or("usage: elements FILE")?)?;
    for element in model.try_all::<IfcElement>()? {
        let name = element.name()?.map(|name| name.0).unwrap_or_default();
        println!("{element} {} {name:?}", element.entity_names().join("+"));
        for definition in definitions(element)? {
            if let Some(set) = definition.downcast::<IfcPropertySet>() {
                print(set)?;
            }
        }
    }
    Ok(())
}

fn definitions(
    element: IfcElement<Instance<'_>>,
) -> Result<Vec<IfcPropertySetDefinition<Instance<'_>>>> {
    let mut definitions = Vec::new();
    for typing in element.is_typed_by()? {
        definitions.extend(
            typing
                .relating_type()?
                .has_property_sets()?
                .unwrap_or_default(),
        );
    }
    for relation in element.is_defined_by()? {
        match relation.relating_property_definition()? {
            Definition::IfcPropertySetDefinition(one) => definitions.push(one),
            Definition::IfcPropertySetDefinitionSet(several) => definitions.extend(several.0),
        }
    }
    Ok(definitions)
}

fn print(set: IfcPropertySet<Instance<'_>>) -> Result<()> {
    println!("  {:?}", set.name()?.map(|name| name.0).unwrap_or_default());
    for property in set.has_properties()? {
        let name = property.name()?;
        match property.downcast::<IfcPropertySingleValue>() {
            Some(single) => match single.nominal_value()? {
                Some(value) => println!("    {:?} = {value}", *name),
                None => println!("    {:?} has no value", *name),
            },
            None => println!("    {:?} = {property}", *name),
        }
    }
    Ok(())
}
