use express_codegen::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let long = std::env::var("EXPRESS_CORPUS")? + "/schemas/long";
    let step = Builder::new().source(format!("{long}/ap214e3.exp"));
    step.rules(false)
        .only(["product"])
        .file_name("step.rs")
        .compile()?;
    Ok(Builder::new()
        .source(format!("{long}/ifc4.exp"))
        .only([
            "IfcWall",
            "IfcBuildingStorey",
            "IfcLocalPlacement",
            "IfcPropertySet",
            "IfcPropertySingleValue",
        ])
        .only([
            "IfcRelContainedInSpatialStructure",
            "IfcRelDefinesByProperties",
        ])
        .file_name("ifc.rs")
        .compile()?)
}
