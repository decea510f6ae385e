fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=STEP_SCHEMA");
    let schema = std::env::var_os("STEP_SCHEMA")
        .ok_or("set STEP_SCHEMA to the .exp file of AP203, AP214 or AP242")?;
    // Only `new_cube` needs this entity, and AP203 lacks it.
    let assignment = "applied_organization_assignment";
    let text = String::from_utf8_lossy(&std::fs::read(&schema)?).to_lowercase();
    express_codegen::Builder::new()
        .source(schema)
        .alias("step")
        .rules(false)
        .only(text.contains(assignment).then_some(assignment))
        .only([
            "application_protocol_definition",
            "next_assembly_usage_occurrence",
            "product_related_product_category",
        ])
        .only([
            "product_definition_shape",
            "shape_definition_representation",
            "context_dependent_shape_representation",
            "representation_relationship_with_transformation",
            "faceted_brep_shape_representation",
        ])
        .only([
            "faceted_brep",
            "face_surface",
            "face_outer_bound",
            "poly_loop",
            "plane",
        ])
        .only([
            "geometric_representation_context",
            "global_unit_assigned_context",
            "si_unit",
            "length_unit",
            "plane_angle_unit",
        ])
        .compile()?;
    Ok(())
}
