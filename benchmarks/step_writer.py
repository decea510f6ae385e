"""Writes the records that made-up STEP models share: contexts, parts, solids and colours."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TextIO


class Token(str):
    """Part 21 text that is written as it is, where a `str` is quoted."""


Parameter = str | int | float | bool | None | Sequence["Parameter"]
Point = tuple[float, float, float]
DERIVED = Token("*")


# What a model's header calls each schema, by the name of its file in the corpus.
SCHEMA_NAMES = {
    "ap203": "config_control_design",
    "ap203e2": "ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies_mim_lf",
    "ap214e3": "automotive_design",
    "ap242e1": "ap242_managed_model_based_3d_engineering_mim_lf",
    "ap242e4": "ap242_managed_model_based_3d_engineering_mim_lf",
}


def spell(value: Parameter) -> str:
    match value:
        case Token():
            return value
        case str():
            return f"'{value}'"
        case None:
            return "$"
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case float():
            return f"{value:.6f}"
    return f"({','.join(map(spell, value))})"


class Part(NamedTuple):
    definition: Token
    shape: Token
    representation: Token
    context: Token
    origin: Token


class Solid(NamedTuple):
    brep: Token
    faces: list[Token]


class StepWriter:
    """Each method writes its records at once, and gives a reference to the last."""

    def __init__(self, out: TextIO, schema: str) -> None:
        self.out, self.count = out, 0
        self.categories: dict[str, list[Token]] = {}
        out.write("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A made-up model'),'2;1');\n")
        out.write("FILE_NAME('','2000-01-01T00:00:00',(''),(''),'','','');\n")
        out.write(f"FILE_SCHEMA(('{schema.upper()}'));\nENDSEC;\nDATA;\n")
        application = self.add("APPLICATION_CONTEXT", "mechanical design")
        self.add("APPLICATION_PROTOCOL_DEFINITION", "international standard", schema, 2010, application)
        self.discipline = self.add("PRODUCT_CONTEXT", "", application, "mechanical")
        self.stage = self.add("PRODUCT_DEFINITION_CONTEXT", "part definition", application, "design")
        self.units = [
            self.combine(LENGTH_UNIT=[], NAMED_UNIT=[DERIVED], SI_UNIT=[Token(".MILLI."), Token(".METRE.")]),
            self.combine(NAMED_UNIT=[DERIVED], PLANE_ANGLE_UNIT=[], SI_UNIT=[None, Token(".RADIAN.")]),
            self.combine(NAMED_UNIT=[DERIVED], SI_UNIT=[None, Token(".STERADIAN.")], SOLID_ANGLE_UNIT=[]),
        ]
        gap = Token("LENGTH_MEASURE(0.001)")
        self.accuracy = self.add("UNCERTAINTY_MEASURE_WITH_UNIT", gap, self.units[0], "distance_accuracy_value", "")

    def finish(self) -> None:
        for name, products in self.categories.items():
            self.add("PRODUCT_RELATED_PRODUCT_CATEGORY", name, None, products)
        self.out.write("ENDSEC;\nEND-ISO-10303-21;\n")

    def record(self, body: str) -> Token:
        self.count += 1
        self.out.write(f"#{self.count}={body};\n")
        return Token(f"#{self.count}")

    def add(self, entity: str, *parameters: Parameter) -> Token:
        return self.record(entity + spell(parameters))

    def combine(self, **entities: Sequence[Parameter]) -> Token:
        """A complex instance."""
        return self.record(f"({''.join(name + spell(entities[name]) for name in sorted(entities))})")

    def fresh_name(self) -> str:
        return f"n{self.count}"

    def context(self) -> Token:
        return self.combine(
            GEOMETRIC_REPRESENTATION_CONTEXT=[3],
            GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT=[[self.accuracy]],
            GLOBAL_UNIT_ASSIGNED_CONTEXT=[self.units],
            REPRESENTATION_CONTEXT=[self.fresh_name(), "3D"],
        )

    def point(self, at: Point) -> Token:
        return self.add("CARTESIAN_POINT", "", at)

    def placement(self, at: Point = (0.0, 0.0, 0.0)) -> Token:
        axes = [self.add("DIRECTION", "", ratios) for ratios in ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0))]
        return self.add("AXIS2_PLACEMENT_3D", "", self.point(at), *axes)

    def row_of_placements(self, count: int) -> list[Token]:
        return [self.placement((10.0 * index, 0.0, 0.0)) for index in range(count)]

    def definition(self, entity: str = "PRODUCT_DEFINITION", category: str = "part") -> Token:
        """Of a new product."""
        product = self.add("PRODUCT", self.fresh_name(), category, "", [self.discipline])
        self.categories.setdefault(category, []).append(product)
        return self.add(
            entity, self.fresh_name(), "", self.add("PRODUCT_DEFINITION_FORMATION", "A", "", product), self.stage
        )

    def part(self, items: Iterable[Token] = (), entity: str = "SHAPE_REPRESENTATION") -> Part:
        definition, context, origin = self.definition(), self.context(), self.placement()
        shape = self.add("PRODUCT_DEFINITION_SHAPE", "", "", definition)
        representation = self.add(entity, "", [*items, origin], context)
        self.add("SHAPE_DEFINITION_REPRESENTATION", shape, representation)
        return Part(definition, shape, representation, context, origin)

    def usage(self, parent: Token, child: Token) -> Token:
        return self.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE", self.fresh_name(), "", "", parent, child, None)

    def assembly(self, child: Part, uses: int) -> Part:
        places = self.row_of_placements(uses)
        parent = self.part(places)
        for place in places:
            move = self.add("ITEM_DEFINED_TRANSFORMATION", "", "", child.origin, place)
            link = self.combine(
                REPRESENTATION_RELATIONSHIP=["", "", child.representation, parent.representation],
                REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION=[move],
                SHAPE_REPRESENTATION_RELATIONSHIP=[],
            )
            shape = self.add("PRODUCT_DEFINITION_SHAPE", "", "", self.usage(parent.definition, child.definition))
            self.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", link, shape)
        return parent

    def solid(self, entity: str, faces: list[Token]) -> Solid:
        return Solid(self.add(entity, "", self.add("CLOSED_SHELL", "", faces)), faces)

    def plane_face(self, entity: str, loop: Token, at: Point) -> Token:
        bound = self.add("FACE_OUTER_BOUND", "", loop, True)
        return self.add(entity, "", [bound], self.add("PLANE", "", self.placement(at)), True)

    def facet(self, corners: Sequence[Point]) -> Token:
        loop = self.add("POLY_LOOP", "", [self.point(corner) for corner in corners])
        return self.plane_face("FACE_SURFACE", loop, corners[0])

    def ring(self, faces: int) -> Solid:
        """About that many four-sided faces. They form a grid whose opposite sides meet, so each edge has two."""
        side = max(3, math.isqrt(faces))
        at = {(x, y): (float(x), float(y), 0.0) for x in range(side) for y in range(side)}
        vertices = {node: self.add("VERTEX_POINT", "", self.point(place)) for node, place in at.items()}

        def edge(x: int, y: int, dx: int, dy: int) -> Token:
            along = self.add("VECTOR", "", self.add("DIRECTION", "", (float(dx), float(dy), 0.0)), 1.0)
            line = self.add("LINE", "", self.point(at[x, y]), along)
            return self.add("EDGE_CURVE", "", vertices[x, y], vertices[(x + dx) % side, (y + dy) % side], line, True)

        east, north = ({node: edge(*node, *step) for node in at} for step in ((1, 0), (0, 1)))

        def face(x: int, y: int) -> Token:
            sides = east[x, y], north[(x + 1) % side, y], east[x, (y + 1) % side], north[x, y]
            edges = [self.add("ORIENTED_EDGE", "", DERIVED, DERIVED, it, turn < 2) for turn, it in enumerate(sides)]
            return self.plane_face("ADVANCED_FACE", self.add("EDGE_LOOP", "", edges), at[x, y])

        return self.solid("MANIFOLD_SOLID_BREP", [face(*node) for node in at])

    def colour(self) -> Token:
        paint = self.add("FILL_AREA_STYLE_COLOUR", "", self.add("COLOUR_RGB", "", 0.2, 0.4, 0.6))
        fill = self.add("SURFACE_STYLE_FILL_AREA", self.add("FILL_AREA_STYLE", "", [paint]))
        usage = self.add("SURFACE_STYLE_USAGE", Token(".BOTH."), self.add("SURFACE_SIDE_STYLE", "", [fill]))
        return self.add("PRESENTATION_STYLE_ASSIGNMENT", [usage])

    def presentation(self, part: Part, styled: list[Token]) -> Token:
        return self.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION", "", styled, part.context)
