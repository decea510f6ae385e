"""Has Open CASCADE compare each product that `lift_part` writes with that product in its assembly."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from interop_tools import Verdict, corpus_files, example, new_findings, run
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.StepBasic import StepBasic_ProductDefinition
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_ShapeEnum, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS_Shape

SCHEMA_BY_NAME = {
    "AUTOMOTIVE_DESIGN": "ap214e3",
    "AP242_": "ap242e4",
    "AP203_": "ap203e2",
    "CONFIG_CONTROL_DESIGN": "ap203",
}
# Solids, faces, and volume.
Measures = tuple[int, int, float]


def read(path: Path) -> STEPControl_Reader:
    reader = STEPControl_Reader()
    if reader.ReadFile(str(path)) != IFSelect_RetDone:
        raise ValueError(f"Open CASCADE cannot read {path}")
    return reader


def subshapes(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> Iterator[TopoDS_Shape]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def measure(shape: TopoDS_Shape) -> Measures:
    solids, volume = 0, 0.0
    for solid in subshapes(shape, TopAbs_SOLID):
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(solid, properties)
        solids, volume = solids + 1, volume + properties.Mass()
    return solids, sum(1 for _ in subshapes(shape, TopAbs_FACE)), volume


def products(path: Path) -> dict[int, Measures]:
    """By the number of each product that has a definition."""
    reader = read(path)
    model = reader.StepModel()
    entities = [model.Value(position + 1) for position in range(model.NbEntities())]
    # In Python, `IdentLabel` gives 0 for every entity. The entities are in the order of their records.
    labels = re.findall(r"#(\d+)\s*=", path.read_text("latin-1"))
    numbers = {id(entity): int(label) for entity, label in zip(entities, labels, strict=True)}
    definitions: dict[int, list[int]] = {}
    for position, entity in enumerate(entities, start=1):
        if isinstance(entity, StepBasic_ProductDefinition):
            definitions.setdefault(numbers[id(entity.Formation().OfProduct())], []).append(position)
    measures = {}
    for number, positions in definitions.items():
        reader.ClearShapes()
        for position in positions:
            reader.TransferOne(position)
        measures[number] = measure(reader.OneShape())
    return measures


def check(original: Path, schema: str, out: Path) -> Verdict:
    expected, faults, outputs = products(original), [], []
    for number, wanted in expected.items():
        outputs.append(out / f"{original.stem}-{number}.stp")
        run(example("step", "lift_part", schema), original, f"#{number}", outputs[-1])
        reader = read(outputs[-1])
        reader.TransferRoots()
        found = measure(reader.OneShape())
        if found[:2] != wanted[:2] or not math.isclose(found[2], wanted[2], rel_tol=1e-4):
            faults.append(f"#{number} has the solids, faces and volume {found}, not {wanted}")
    faults += new_findings(schema, original, outputs) if outputs else ["it has no product"]
    solids = sum(it[0] for it in expected.values())
    return f"{original.name}: lifted {len(outputs)} products with {solids} solids", faults


def verdicts(out: Path) -> Iterator[Verdict]:
    for original, schema in corpus_files(SCHEMA_BY_NAME):
        yield check(original, schema, out)
