"""Has IfcOpenShell and Open CASCADE read what we write. Run it through scripts/interop."""

import csv
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ["EXPRESS_CORPUS"]).resolve()
SCHEMAS = CORPUS / "schemas/long"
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


def cargo_run(folder: Path, binary: str, *arguments: str | Path, **variables: str) -> None:
    command: list[str | Path] = ["cargo", "run", "--quiet", "--bin", binary, "--", *arguments]
    subprocess.run(command, cwd=folder, env=os.environ | variables, check=True, capture_output=True)


def comparisons(out: Path) -> Iterator[tuple[str, Counts, Counts]]:
    for folder, read in ("step", read_step), ("ifc", read_ifc):
        with open(CORPUS / folder / "expected.tsv") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                original = CORPUS / folder / row["file"]
                copy = out / f"copy{original.suffix}"
                listing = SCHEMAS / f"{row['schema']}.exp"
                cargo_run(ROOT, "expressc", "convert", "--schema", listing, original, "-o", copy)
                yield row["file"], read(original), read(copy)
    for folder, binary, variable, schema, read in [
        ("step", "new_cube", "STEP_SCHEMA", "ap214e3", read_step),
        ("ifc", "new_wall", "IFC_SCHEMA", "ifc4", read_ifc),
    ]:
        made = out / f"{binary}.{folder}"
        cargo_run(ROOT / "examples" / folder, binary, made, **{variable: str(SCHEMAS / f"{schema}.exp")})
        records = sum(line.startswith("#") for line in made.read_text().splitlines())
        yield made.name, (records, 1), read(made)


csv.field_size_limit(sys.maxsize)
with tempfile.TemporaryDirectory() as out:
    results = list(comparisons(Path(out)))
for name, expected, found in results:
    verdict = "same" if found == expected else f"DIFFERS from {expected}"
    print(f"{name}: {found[0]} instances, {found[1]} solids: {verdict}")
sys.exit(any(expected != found for _, expected, found in results))
