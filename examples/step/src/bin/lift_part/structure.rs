//! What products consist of: versions, definitions, components and shapes.

use std::collections::HashSet;

use express_runtime::Instance;
use step_examples::step::{
    AssemblyComponentUsage, ContextDependentShapeRepresentation, Product, ProductDefinition,
    ProductDefinitionFormation, ProductDefinitionShape, Representation,
    RepresentationRelationshipWithTransformation, ShapeDefinitionRepresentation,
    ShapeRepresentationRelationship,
};
use step_examples::targets;

/// The products in all their versions, their components at any depth, and the shapes of both.
pub fn of<'m>(products: impl IntoIterator<Item = Product<Instance<'m>>>) -> HashSet<Instance<'m>> {
    let mut pending = Vec::new();
    for product in products {
        pending.push(product.untyped());
        for version in product
            .users()
            .filter(|it| it.is::<ProductDefinitionFormation>())
        {
            pending.push(version);
            pending.extend(version.users().filter(|it| it.is::<ProductDefinition>()));
        }
    }
    let mut found = HashSet::new();
    while let Some(instance) = pending.pop() {
        if found.insert(instance) {
            pending.extend(instance.references());
            pending.extend(instance.users().filter(|&user| completes(user, instance)));
        }
    }
    found
}

/// Whether `user` gives `used` a component or a shape.
fn completes(user: Instance<'_>, used: Instance<'_>) -> bool {
    if user.is::<AssemblyComponentUsage>() {
        // An entity in AP214, and a SELECT in AP242. By name, both read alike.
        return targets(user, "relating_product_definition") == [used];
    }
    if user.is::<ShapeRepresentationRelationship>() {
        // One that places a component would lead up to the assembly too. Any other joins two halves of a shape.
        return used.is::<Representation>()
            && !user.is::<RepresentationRelationshipWithTransformation>()
            && !user
                .users()
                .any(|it| it.is::<ContextDependentShapeRepresentation>());
    }
    let is_shape_link = user.is::<ShapeDefinitionRepresentation>()
        || user.is::<ContextDependentShapeRepresentation>();
    user.is::<ProductDefinitionShape>() || (is_shape_link && used.is::<ProductDefinitionShape>())
}
