"""Run with `python3 -m unittest discover benchmarks`."""

import io
import re
import unittest

from shapes import SHAPES
from step_writer import StepWriter, Token, spell


def model(shape: str, size: int) -> str:
    out = io.StringIO()
    step = StepWriter(out, "s")
    SHAPES[shape].make(step, size)
    step.finish()
    return out.getvalue()


class Shapes(unittest.TestCase):
    def test_each_kind_of_parameter_is_spelled(self) -> None:
        self.assertEqual(spell(["a", Token("#1"), None, True, 2, (0.5,)]), "('a',#1,$,.T.,2,(0.500000))")

    def test_ten_times_the_size_is_about_ten_times_the_growth(self) -> None:
        for shape in SHAPES:
            one, ten, hundred = (model(shape, size).count("\n") for size in (9, 90, 900))
            self.assertAlmostEqual((hundred - ten) / (ten - one), 10, delta=1.5, msg=shape)

    def test_each_edge_of_a_solid_is_used_once_in_each_direction(self) -> None:
        text = model("styled", 16)
        edges = re.findall(r"(#\d+)=EDGE_CURVE", text)
        uses = re.findall(r"ORIENTED_EDGE\('',\*,\*,(#\d+),\.(.)\.", text)
        self.assertEqual(len(edges), 32)
        self.assertCountEqual(uses, [(edge, sense) for edge in edges for sense in "TF"])
