"""Has IfcOpenShell and Open CASCADE read what we write. Run it through scripts/interop."""

import csv
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import interop_parts
import interop_storeys
from interop_tools import CORPUS, SCHEMAS, example, expressc, run
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer

# Instances, and solids.
Counts = tuple[int, int]


def read_step(path: Path) -> Counts:
    reader = STEPControl_Reader()
    if reader.ReadFile(str(path)) != IFSelect_RetDone:
        sys.exit(f"Open CASCADE cannot read {path}")
    instances = reader.StepModel().NbEntities()
    reader.TransferRoots()
    explorer, solids = TopExp_Explorer(reader.OneShape(), TopAbs_SOLID), 0
    while explorer.More():
        solids += 1
        explorer.Next()
    return instances, solids


def read_ifc(path: Path) -> Counts:
    """Solids are the products that IfcOpenShell can mesh."""
    model = ifcopenshell.open(path)
    solids = 0
    if any(product.Representation for product in model.by_type("IfcProduct")):
        shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model)
        has_more = shapes.initialize()
        while has_more:
            solids += 1
            has_more = shapes.next()
    return len(list(model)), solids


def comparisons(out: Path) -> Iterator[tuple[str, Counts, Counts]]:
    for folder, read in ("step", read_step), ("ifc", read_ifc):
        with open(CORPUS / folder / "expected.tsv") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                original = CORPUS / folder / row["file"]
                copy = out / f"copy{original.suffix}"
                listing = SCHEMAS / f"{row['schema']}.exp"
                run(expressc(), "convert", "--schema", listing, original, "-o", copy)
                yield row["file"], read(original), read(copy)
    for folder, binary, schema, read in [
        ("step", "new_cube", "ap214e3", read_step),
        ("ifc", "new_wall", "ifc4", read_ifc),
    ]:
        made = out / f"{binary}.{folder}"
        run(example(folder, binary, schema), made)
        records = sum(line.startswith("#") for line in made.read_text().splitlines())
        yield made.name, (records, 1), read(made)


csv.field_size_limit(sys.maxsize)
with tempfile.TemporaryDirectory() as out:
    results = list(comparisons(Path(out)))
    extracts = [*interop_storeys.verdicts(Path(out)), *interop_parts.verdicts(Path(out))]
for name, expected, found in results:
    verdict = "same" if found == expected else f"DIFFERS from {expected}"
    print(f"{name}: {found[0]} instances, {found[1]} solids: {verdict}")
for summary, faults in extracts:
    print(summary, *faults, sep="\n  FAULT: ")
sys.exit(any(expected != found for _, expected, found in results) or any(faults for _, faults in extracts))
