"""The `rules` and `shapes` suites: what validating costs, against only reading or converting the same file."""

import json
import statistics
import subprocess
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from measure import Command, Cost, growth_of, in_turn, row, show, table, times
from shapes import SHAPES
from workshop import EXPRESSC, WORK, WRITTEN, Corpus, build_expressc, build_ours, scaled, shaped

WORST_SHOWN = 5
# A larger model is timed once.
MOST_BYTES_TO_REPEAT = 20_000_000


class Report(NamedTuple):
    schema: Path
    not_evaluated: int


def report(file: Path, *options: str | Path) -> Report:
    command: Command = [EXPRESSC, "validate", "--format", "json", *options, file]
    fields = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)
    return Report(Path(fields["schema_file"]), sum(it["kind"] == "not-evaluated" for it in fields["findings"]))


class Trial(NamedTuple):
    convert: Cost
    validate: Cost
    not_evaluated: int

    @property
    def ratio(self) -> float:
        return self.validate.seconds / self.convert.seconds

    def cells(self) -> list[str]:
        return [show(self.convert), show(self.validate), f"{self.ratio:.1f}×", str(self.not_evaluated or "none")]


TRIAL_HEADINGS = "`convert`, CPU", "`validate`, CPU", "Ratio", "Not evaluated"


def trial(runs: int, file: Path, *options: str | Path) -> Trial:
    """`options` say where the schema is. The timed runs are given its file, so that they try no other edition."""
    # In a process of its own, since a child's peak memory never reads below its parent's.
    with ProcessPoolExecutor(1) as apart:
        schema, not_evaluated = apart.submit(report, file, *options).result()
    convert, validate = in_turn(
        min(runs, 3) if file.stat().st_size <= MOST_BYTES_TO_REPEAT else 1,
        [EXPRESSC, "convert", "--schema", schema, file, "-o", WRITTEN],
        [EXPRESSC, "validate", "--schema", schema, file],
        cpu=True,
    )
    return Trial(convert, validate, not_evaluated)


def phases(runs: int, *arguments: Path) -> list[float]:
    """The CPU time of reading, and of all rules."""
    outputs = [subprocess.check_output([WORK / "release/phases", *arguments]).split() for _ in range(runs)]
    return [statistics.median(map(float, phase)) for phase in zip(*outputs, strict=True)]


def rules(runs: int, corpus: Corpus) -> None:
    build_ours("phases")
    table("File", *TRIAL_HEADINGS)
    for line in (corpus.root / "step/expected.tsv").read_text().splitlines()[1:]:
        file, name, _ = line.split("\t")
        row(f"`{file}`", *trial(runs, corpus.root / "step" / file, "--schema", corpus.schema(name)).cells())

    table("Model", "Rules are", "Reading, CPU", "All rules, CPU", "Ratio")
    models = {
        f"`{corpus.step.name}` × 20": scaled(corpus.step, 20),
        "styled 10,000": shaped("styled", 10_000, "ap214e3"),
    }
    for title, path in models.items():
        for evaluator, text in ("generated", []), ("interpreted", [corpus.schema("ap214e3")]):
            reading, checking = phases(runs, path, *text)
            row(title, evaluator, f"{reading:.3f} s", f"{checking:.3f} s", times(checking, reading))


def made_up_models(runs: int, corpus: Corpus) -> None:
    table("Shape", "Schema", "Size", *TRIAL_HEADINGS, "Time, against a tenth", "Memory")
    for name, shape in SHAPES.items():
        for schema in shape.schemas:
            sizes = shape.size, 10 * shape.size
            one, ten = (trial(runs, shaped(name, size, schema), "--schema", corpus.schema(schema)) for size in sizes)
            row(name, schema, f"{sizes[0]:,}", *one.cells(), "", "")
            row(name, schema, f"{sizes[1]:,}", *ten.cells(), *growth_of(one.validate, ten.validate))


def exports(runs: int, corpus: Corpus) -> None:
    search: Command = ["-I", corpus.root / "schemas/long", "-I", corpus.root / "catalogue"]
    files = [file for file in corpus.exports.iterdir() if file.suffix in (".stp", ".ifc")]
    ranked = sorted(((file.name, trial(runs, file, *search)) for file in files), key=lambda it: -it[1].ratio)
    table("Export", *TRIAL_HEADINGS)
    for name, result in ranked[:WORST_SHOWN]:
        row(f"`{name}`", *result.cells())
    name, middle = ranked[len(ranked) // 2]
    row(f"The median of {len(ranked)}, `{name}`", *middle.cells())
    unfinished = [name for name, result in ranked if result.not_evaluated]
    print(f"\nExports with a rule that was not evaluated: {', '.join(unfinished) or 'none'}")


def shapes(runs: int, corpus: Corpus) -> None:
    build_expressc()
    made_up_models(runs, corpus)
    exports(runs, corpus)
