fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=IFC_SCHEMA");
    let schema = std::env::var_os("IFC_SCHEMA")
        .ok_or("set IFC_SCHEMA to the .exp file of IFC4, or for split_by_storey of any IFC")?;
    express_codegen::Builder::new()
        .source(schema)
        .alias("ifc")
        .rules(false)
        .only([
            "IfcRelDefinesByProperties",
            "IfcRelDefinesByType",
            "IfcPropertySet",
            "IfcPropertySingleValue",
        ])
        .only([
            "IfcProject",
            "IfcWall",
            "IfcSIUnit",
            "IfcGeometricRepresentationContext",
            "IfcLocalPlacement",
        ])
        .only([
            "IfcProductDefinitionShape",
            "IfcShapeRepresentation",
            "IfcBlock",
        ])
        .only(["IfcBuildingStorey", "IfcRelAssignsToGroup"])
        .compile()?;
    Ok(())
}
