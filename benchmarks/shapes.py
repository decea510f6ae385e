"""Makes a STEP model of one of the shapes that real products have, and that repeating a small file hides."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from scale import whole_or_absent
from step_writer import SCHEMA_NAMES, StepWriter, Token

BREP = "ADVANCED_BREP_SHAPE_REPRESENTATION"


def face_colours(step: StepWriter, faces: int) -> None:
    """A coloured solid, and a colour that overrides it on each face."""
    triangles = (((x, 0.0, 0.0), (x, 1.0, 0.0), (x, 0.0, 1.0)) for x in map(float, range(faces)))
    solid = step.solid("FACETED_BREP", [step.facet(corners) for corners in triangles])
    part, colour = step.part([solid.brep]), step.colour()
    body = step.add("STYLED_ITEM", "", [colour], solid.brep)
    overrides = [step.add("OVER_RIDING_STYLED_ITEM", "", [colour], face, body) for face in solid.faces]
    step.presentation(part, [body, *overrides])


def styled(step: StepWriter, faces: int) -> None:
    """A solid whose faces each have a style of their own."""
    solid = step.ring(faces)
    part = step.part([solid.brep], BREP)
    step.presentation(part, [step.add("STYLED_ITEM", "", [step.colour()], face) for face in solid.faces])


def nest(step: StepWriter, uses_from_the_top: Iterable[int]) -> None:
    part = step.part()
    for uses in reversed(list(uses_from_the_top)):
        part = step.assembly(part, uses)


def bolts(step: StepWriter, uses: int) -> None:
    """An assembly that uses one part many times."""
    nest(step, [uses])


def dag(step: StepWriter, levels: int) -> None:
    """Assemblies that each use the next four times."""
    nest(step, [4] * levels)


def bom(step: StepWriter, uses: int) -> None:
    """Five levels of assemblies, which use the next 40, 20, 20, N and 10 times."""
    nest(step, [40, 20, 20, uses, 10])


def mapped_tree(step: StepWriter, levels: int) -> None:
    """Representations that each map the next four times."""
    part = step.part([step.ring(9).brep], BREP)
    for _ in range(levels):
        source = step.add("REPRESENTATION_MAP", part.origin, part.representation)
        part = step.part([step.add("MAPPED_ITEM", "", source, place) for place in step.row_of_placements(4)])


def plies(step: StepWriter, count: int) -> None:
    """Plies, each in a sequence of a laminate and in one of a composite assembly."""
    for _ in range(count):
        ply = step.definition(category="ply")
        for sequence in "PLY_LAMINATE_SEQUENCE_DEFINITION", "COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION":
            step.usage(step.definition(sequence), ply)


def chamfers(step: StepWriter, count: int) -> None:
    """Chamfers with their two offsets, and as many edge rounds."""
    face = step.facet([(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)])
    part = step.part()
    amount = step.combine(
        LENGTH_MEASURE_WITH_UNIT=[],
        MEASURE_REPRESENTATION_ITEM=[],
        MEASURE_WITH_UNIT=[Token("LENGTH_MEASURE(1.)"), step.units[0]],
        REPRESENTATION_ITEM=["offset amount"],
    )
    parameters = step.add("SHAPE_REPRESENTATION_WITH_PARAMETERS", "", [amount], part.context)
    names = "chamfer face", "edge round face", "first face shape", "second face shape"
    flat, rounded, first, second = (step.add("FACE_SHAPE_REPRESENTATION", name, [face], part.context) for name in names)

    def feature(entity: str, description: str, *representations: Token) -> Token:
        aspect = step.add(entity, step.fresh_name(), description, part.shape, True)
        definition = step.add("PROPERTY_DEFINITION", "", "", aspect)
        for representation in representations:
            step.add("PROPERTY_DEFINITION_REPRESENTATION", definition, representation)
        return aspect

    for _ in range(count):
        chamfer = feature("CHAMFER", "", flat)
        for description, side in ("first offset", first), ("second offset", second):
            offset = feature("CHAMFER_OFFSET", description, parameters, side)
            step.add("FEATURE_COMPONENT_RELATIONSHIP", "", "", chamfer, offset)
        feature("EDGE_ROUND", "", rounded, first, second)


def datum_systems(step: StepWriter, count: int) -> None:
    """Datum systems in one shape, each with a datum of its own."""
    shape = step.part().shape
    for _ in range(count):
        feature = step.add("DATUM_FEATURE", step.fresh_name(), None, shape, True)
        datum = step.add("DATUM", "", None, shape, False, step.fresh_name())
        step.add("SHAPE_ASPECT_RELATIONSHIP", "", None, feature, datum)
        compartment = step.add("DATUM_REFERENCE_COMPARTMENT", "", None, shape, False, datum, None)
        step.add("DATUM_SYSTEM", step.fresh_name(), None, shape, False, [compartment])


class Shape(NamedTuple):
    make: Callable[[StepWriter, int], None]
    # The smaller of the two sizes that the suite runs.
    size: int
    schemas: tuple[str, ...]


WITH_STYLES = "ap203e2", "ap214e3", "ap242e4"
WITH_ASSEMBLIES = "ap203", *WITH_STYLES
SHAPES = {
    "face-colours": Shape(face_colours, 2_000, WITH_STYLES),
    "styled": Shape(styled, 10_000, WITH_STYLES),
    "bolts": Shape(bolts, 2_000, WITH_ASSEMBLIES),
    "dag": Shape(dag, 20, WITH_ASSEMBLIES),
    "mapped-tree": Shape(mapped_tree, 20, WITH_ASSEMBLIES),
    "bom": Shape(bom, 100, WITH_ASSEMBLIES),
    "plies": Shape(plies, 2_000, ("ap242e4",)),
    "chamfers": Shape(chamfers, 2_000, ("ap242e4",)),
    "datum-systems": Shape(datum_systems, 2_000, ("ap242e4",)),
}


def write_shape(shape: str, size: int, schema: str, target: Path) -> None:
    with whole_or_absent(target) as partial, partial.open("w", encoding="ascii") as out:
        step = StepWriter(out, SCHEMA_NAMES[schema])
        SHAPES[shape].make(step, size)
        step.finish()


if __name__ == "__main__":
    listing = "\n".join(f"  {name:15}{shape.make.__doc__}" for name, shape in SHAPES.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"shapes:\n{listing}", formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("shape", choices=SHAPES, metavar="SHAPE")
    parser.add_argument("size", type=int, metavar="N")
    parser.add_argument("schema", choices=SCHEMA_NAMES, metavar="SCHEMA", help=", ".join(SCHEMA_NAMES))
    parser.add_argument("target", type=Path, metavar="OUT")
    write_shape(**vars(parser.parse_args()))
