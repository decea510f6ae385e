//! `SCHEMA` names the file. `BREP_ONLY` leaves out the rules and all but B-rep geometry, and `LEAN` the
//! conveniences. `INTERPRETED` leaves the rules to the interpreter.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = express_codegen::Builder::new().source(std::env::var("SCHEMA")?);
    if std::env::var_os("BREP_ONLY").is_some() {
        builder = builder
            .rules(false)
            .only(["advanced_brep_shape_representation", "axis2_placement_3d"])
            .only_with_subtypes(["manifold_solid_brep", "topological_representation_item"])
            .only_with_subtypes(["point", "curve", "surface"]);
    }
    if std::env::var_os("LEAN").is_some() {
        builder = builder.lean();
    }
    if std::env::var_os("INTERPRETED").is_some() {
        builder = builder.interpreted();
    }
    Ok(builder.compile()?)
}
