use express_codegen::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let long = std::env::var("EXPRESS_CORPUS")? + "/schemas/long";
    let from = |name: &str| Builder::new().source(format!("{long}/{name}.exp"));
    let step = || from("ap214e3").only(["product"]);
    step().rules(false).file_name("step.rs").compile()?;
    step().file_name("step_with_rules.rs").compile()?;
    let old_ifc = from("ifc2x3").only(["IfcWall"]);
    old_ifc.file_name("old_ifc.rs").compile()?;
    Ok(from("ifc4")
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
