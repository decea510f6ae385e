"""Has IfcOpenShell compare the files that `split_by_storey` writes with the whole model."""

from collections.abc import Iterator
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
from ifcopenshell.util import element, placement
from interop_house import write_house
from interop_tools import ROOT, Verdict, corpus_files, example, new_findings, run

SCHEMA_BY_NAME = {"'IFC2X3'": "ifc2x3", "'IFC4'": "ifc4", "'IFC4X3_ADD2'": "ifc4x3"}


def storey_of(product: ifcopenshell.entity_instance) -> str | None:
    while product and not product.is_a("IfcBuildingStorey"):
        host = element.get_voided_element(product) if product.is_a("IfcOpeningElement") else None
        # Some programs contain a space like an element, which `get_parent` does not expect.
        relations = [it for it in product.file.get_inverse(product) if it.is_a("IfcRelContainedInSpatialStructure")]
        container = next((it.RelatingStructure for it in relations if product in it.RelatedElements), None)
        product = host or container or element.get_parent(product)
    return str(product.GlobalId) if product else None


def describe(product: ifcopenshell.entity_instance) -> dict[str, object]:
    """What must be the same in a storey's file as in the whole model."""
    sets = element.get_psets(product)
    facts: dict[str, object] = {
        "properties": {name: sorted(values) for name, values in sets.items()},
        "type": getattr(element.get_type(product), "GlobalId", None),
        "materials": [it.Name for it in element.get_materials(product)],
        "styles": sorted(str(it.Name) for it in element.get_styles(product)),
        "layers": sorted(it.Name for it in element.get_layers(product.file, product)),
        "groups": sorted(it.GlobalId for it in element.get_groups(product)),
    }
    if product.ObjectPlacement and product.ObjectPlacement.is_a("IfcLocalPlacement"):
        facts["position"] = placement.get_local_placement(product.ObjectPlacement).round(5).tolist()
    return facts


def meshes(model: ifcopenshell.file) -> dict[str, int]:
    """The number of triangles of each product, with its openings cut out."""
    triangles = {}
    if any(product.Representation for product in model.by_type("IfcProduct")):
        shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model)
        has_more = shapes.initialize()
        while has_more:
            shape = shapes.get()
            triangles[shape.guid] = len(shape.geometry.faces) // 3
            has_more = shapes.next()
    return triangles


def check(original: Path, schema: str, out: Path) -> Verdict:
    whole = ifcopenshell.open(original)
    printed = run(example("ifc", "split_by_storey", schema), original, out / original.stem)
    outputs = sorted((out / original.stem).iterdir())
    faults = list(new_findings(schema, original, outputs))
    storeys, whole_meshes = whole.by_type("IfcBuildingStorey"), meshes(whole)
    contents = whole.by_type("IfcElement") + whole.by_type("IfcSpace")
    for storey, output in zip(sorted(storeys, key=lambda it: it.id()), outputs, strict=True):
        part = ifcopenshell.open(output)
        found = {it.GlobalId: it for it in part.by_type("IfcElement") + part.by_type("IfcSpace")}
        wanted = {it.GlobalId: it for it in contents if storey_of(it) == storey.GlobalId}
        faults += [f"{output.name} lacks or should not have {it}" for it in found.keys() ^ wanted.keys()]
        part_meshes = meshes(part)
        for guid in found.keys() & wanted.keys():
            now, before = (
                (describe(found[guid]), part_meshes.get(guid)),
                (describe(wanted[guid]), whole_meshes.get(guid)),
            )
            if now != before:
                faults.append(f"in {output.name}, {guid} has {now}, not {before}")
    homeless = [it for it in contents if storey_of(it) is None]
    faults += [f"#{it.id()} is not reported" for it in homeless if f"in no storey: #{it.id()} " not in printed]
    placed = len(contents) - len(homeless)
    return f"{original.name}: {placed} elements and spaces in {len(outputs)} storeys, {len(homeless)} in none", faults


def verdicts(out: Path) -> Iterator[Verdict]:
    models = [(ROOT / "examples/ifc/two-storeys.ifc", "ifc4")]
    models += [(write_house(out / f"house-{it}.ifc", it), it) for it in SCHEMA_BY_NAME.values()]
    models += [it for it in corpus_files(SCHEMA_BY_NAME) if b"IFCBUILDINGSTOREY(" in it[0].read_bytes()]
    for original, schema in models:
        yield check(original, schema, out)
