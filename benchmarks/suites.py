"""Runs this project and its peers in turn, and prints medians, ratios and peak memory."""

import argparse
import hashlib
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from measure import Command, Cost, in_turn, medians, once, row, show, table
from scale import write_scaled

HERE = Path(__file__).resolve().parent
WORK = HERE / "target"
OURS, PEERS = WORK / "release/ours", WORK / "release/peers"
EXPRESSC = HERE.parent / "target/release/expressc"
WRITTEN = WORK / "written.stp"
BINDINGS = [
    ("AP203", "ap203", {}),
    ("AP214", "ap214e3", {}),
    ("AP242e4", "ap242e4", {}),
    ("AP242e4, `lean()`", "ap242e4", {"LEAN": "1"}),
    ("AP242e4, B-rep, no rules", "ap242e4", {"BREP_ONLY": "1"}),
]
# A label, the name in `ours/src/bin/edit`, and the smaller count.
EDITS = [
    ("Give a property set to each wall that lacks one: all reads first", "two-pass", 4_700),
    ("The same, reading the inverse and editing in turn", "in-turn", 4_700),
    ("Create walls, and push each into its storey's list", "push", 10_000),
    ("The same, setting the whole list each time", "set", 1_000),
    ("Remove walls with their placements, in scattered order", "remove", 4_700),
    ("Detach all walls of a storey, in scattered order", "detach", 1_000),
    ("Copy walls into another model", "copy", 4_700),
    ("Validate walls in one call", "validate-all", 4_700),
    ("Validate walls, one call each", "validate-each", 4_700),
    ("Sum the coordinates of points, borrowed", "sum-borrowed", 100_000),
    ("The same, as a `Vec`", "sum-owned", 100_000),
]
# A label, the command for an input, the model to scale, and the smaller number of copies.
Work = tuple[str, Callable[[Path], Command], Path, int]


class Corpus(NamedTuple):
    root: Path
    step: Path
    ifc: Path

    def schema(self, name: str) -> Path:
        return self.root / f"schemas/long/{name}.exp"

    def validate(self, schema: str, file: Path) -> Command:
        return [EXPRESSC, "validate", "--schema", self.schema(schema), file]


def cargo(*arguments: str, cwd: Path = HERE) -> None:
    subprocess.run(["cargo", *arguments, "--quiet"], cwd=cwd, check=True)


def build_expressc() -> None:
    cargo("build", "--release", "-p", "express-cli", cwd=HERE.parent)


def build_ours() -> None:
    build_expressc()
    cargo("build", "--release", "-p", "ours")


def scaled(file: Path, copies: int) -> Path:
    digest = hashlib.sha256(file.read_bytes()).hexdigest()[:8]
    path = WORK / f"{copies}x-{digest}-{file.name}"
    if not path.exists():
        WORK.mkdir(exist_ok=True)
        write_scaled(file, copies, path)
    return path


def growth(runs: int, works: list[Work]) -> None:
    table("Work", "Input", "Ten times the input", "Time", "Memory")
    for work, command, file, copies in works:
        one, ten = in_turn(min(runs, 3), *(command(scaled(file, n)) for n in (copies, 10 * copies)))
        ratios = (f"{large / small:.1f}×" for small, large in zip(one, ten, strict=True))
        row(f"{work}, {copies:,} copies", show(one), show(ten), *ratios)


def modules(runs: int) -> None:
    build_expressc()
    slots, copies = HERE.parent / "examples/slots.stp", 20_000
    works: list[Work] = [
        ("Read and write", lambda path: [EXPRESSC, "convert", path, "-o", WRITTEN], slots, copies),
        ("Validate", lambda path: [EXPRESSC, "validate", path], slots, copies),
        ("Map to the MIM", lambda path: [EXPRESSC, "map", "--to", "mim", path, "-o", WRITTEN], slots, copies),
    ]
    growth(runs, works)


def ifcopenshell() -> Command:
    python = WORK / "venv/bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "ifcopenshell", "pytest"], check=True)
    return [python, HERE / "ifcopenshell_validate.py"]


def peers(runs: int, corpus: Corpus) -> None:
    build_ours()
    cargo("build", "--release", "-p", "peers")
    step, tenth, ifc, small = scaled(corpus.step, 200), scaled(corpus.step, 20), scaled(corpus.ifc, 10), corpus.ifc
    step_size, ifc_size = (f"{path.stat().st_size / 1e6:.0f} MB" for path in (step, ifc))
    ifc_validate: Command = [PEERS, "validate", ifc, corpus.schema("ifc4")]
    ap242, ap203 = corpus.schema("ap242e1"), corpus.schema("ap203")
    contests: list[tuple[str, Command, str, Command]] = [
        (f"Read STEP, {step_size}", [OURS, "read", step], "openbim-step", [PEERS, "read", step]),
        ("Read a tenth of it", [OURS, "read", tenth], "ruststep", [PEERS, "ruststep", tenth]),
        ("Write STEP", [OURS, "write", step, WRITTEN], "openbim-step", [PEERS, "write", step, WRITTEN]),
        (f"Validate IFC, {ifc_size}, generated code", [OURS, "validate", ifc], "ifc-validate", ifc_validate),
        ("The same, `expressc`", corpus.validate("ifc4", ifc), "ifc-validate", ifc_validate),
        (
            f"Validate `{small.name}`, `expressc`",
            corpus.validate("ifc4", small),
            "IfcOpenShell",
            [*ifcopenshell(), small],
        ),
        ("Check AP242e1", [EXPRESSC, "check", ap242], "espr on AP203", [PEERS, "espr", ap203]),
    ]
    table("Work", "Ours", "Peer", "Peer's cost", "Speed-up")
    for work, our_command, peer, peer_command in contests:
        ours, theirs = in_turn(runs, our_command, peer_command)
        row(work, show(ours), peer, show(theirs), f"{theirs.seconds / ours.seconds:.1f}×")


def rules(runs: int, corpus: Corpus) -> None:
    build_ours()
    table("File", "Read", "All rules", "Ratio")
    for line in (corpus.root / "step/expected.tsv").read_text().splitlines()[1:]:
        file, name, _ = line.split("\t")
        path = corpus.root / "step" / file
        read, checked = in_turn(runs, [WORK / "release/load", corpus.schema(name), path], corpus.validate(name, path))
        row(f"`{file}`", f"{read.seconds:.3f} s", f"{checked.seconds:.3f} s", f"{checked.seconds / read.seconds:.1f}×")


def scaling(runs: int, corpus: Corpus) -> None:
    build_ours()
    works: list[Work] = [
        ("Read STEP", lambda path: [OURS, "read", path], corpus.step, 200),
        ("Write STEP", lambda path: [OURS, "write", path, WRITTEN], corpus.step, 200),
        ("Validate IFC", lambda path: [OURS, "validate", path], corpus.ifc, 10),
        ("Validate STEP, `expressc`", lambda path: corpus.validate("ap214e3", path), corpus.step, 20),
    ]
    growth(runs, works)


def editing(runs: int, _: Corpus) -> None:
    build_ours()
    table("Work", "Count", "Cost", "For each", "Ten times the count", "Time")
    for label, work, count in EDITS:
        commands: list[Command] = [[WORK / "release/edit", work, str(n)] for n in (count, 10 * count)]
        one, ten = in_turn(runs, *commands)
        costs = (f"{cost.seconds * 1e3:.1f} ms, {cost.megabytes:.0f} MB" for cost in (one, ten))
        each = f"{one.seconds / count * 1e9:,.0f} ns"
        row(label, f"{count:,}", next(costs), each, next(costs), f"{ten.seconds / one.seconds:.1f}×")


def build_cost(profile: str, package: str, rebuilt: str, variables: dict[str, str]) -> Cost:
    """Of one package with its build script, once its dependencies are built."""
    cargo("clean", "--profile", profile, "-p", rebuilt)
    return once(["cargo", "build", "--profile", profile, "-p", package], cwd=HERE, env=os.environ | variables)


def builds(runs: int, corpus: Corpus) -> None:
    def bindings(profile: str, name: str, variables: dict[str, str]) -> Cost:
        return build_cost(profile, "bindings", "bindings", {"SCHEMA": str(corpus.schema(name))} | variables)

    table("Profile", "Bindings", "Cost", "Share of `ruststep`'s AP203")
    for profile in "dev", "release":
        bindings(profile, "pdm", {})
        cargo("build", "--profile", profile, "-p", "ruststep-ap203")
        rounds = [
            [build_cost(profile, "ruststep-ap203", "ruststep", {})]
            + [bindings(profile, name, variables) for _, name, variables in BINDINGS]
            for _ in range(min(runs, 3))
        ]
        yardstick, *costs = medians(rounds)
        row(profile, "`ruststep`'s AP203, no rules", show(yardstick), "1")
        for (label, *_), cost in zip(BINDINGS, costs, strict=True):
            row(profile, label, show(cost), f"{cost.seconds / yardstick.seconds:.2f}")


WITH_CORPUS = {suite.__name__: suite for suite in (peers, rules, scaling, editing, builds)}
SUITES = ["modules", *WITH_CORPUS]


def find_corpus(step: Path | None, ifc: Path | None) -> Corpus | None:
    if not (folder := os.environ.get("EXPRESS_CORPUS")):
        return None
    root = Path(folder).resolve()
    # The build scripts run in another folder.
    os.environ["EXPRESS_CORPUS"] = str(root)
    return Corpus(root, step or root / "step/as1-oc-214.stp", ifc or root / "ifc/facade.ifc")


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"{', '.join(SUITES)} (default: all that can run)")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--step", type=Path, help="an AP214 model to scale, in place of the corpus's")
    parser.add_argument("--ifc", type=Path, help="an IFC4 model to scale, in place of the corpus's")
    options = parser.parse_args()
    corpus = find_corpus(options.step, options.ifc)
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    if not corpus and (needy := WITH_CORPUS.keys() & options.suites):
        parser.error(f"set EXPRESS_CORPUS to run {', '.join(needy)}; see docs/testing.md")
    os.environ.pop("CARGO_TARGET_DIR", None)
    left_out = []
    for suite in options.suites or SUITES:
        if suite == "modules":
            modules(options.runs)
        elif corpus:
            WITH_CORPUS[suite](options.runs, corpus)
        else:
            left_out.append(suite)
    if left_out:
        print(f"\nLeft out, since EXPRESS_CORPUS is not set: {', '.join(left_out)}")


if __name__ == "__main__":
    main()
