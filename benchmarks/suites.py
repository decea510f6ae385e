"""Runs this project and its peers in turn, and prints medians, ratios and peak memory."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path

from against_peers import peers
from against_reading import rules, shapes
from language_server import editor
from measure import Command, Cost, growth_of, in_turn, medians, once, row, show, table
from workshop import EXPRESSC, HERE, OURS, WORK, WRITTEN, Corpus, build_expressc, build_ours, cargo, scaled

TOLERANCED = "step/nist_ftc_07_asme1_ap242-e2.stp"
QUICKEST = {"LEAN": "1", "INTERPRETED": "1"}
# Cargo builds a crate from a registry, such as the yardstick, in this way too.
NOT_INCREMENTAL = ("--config", "profile.dev.package.bindings.incremental=false")
# A label, the schema, the variables of `bindings/build.rs`, and options for Cargo.
BINDINGS: list[tuple[str, str, dict[str, str], tuple[str, ...]]] = [
    ("AP203", "ap203", {}, ()),
    ("AP214", "ap214e3", {}, ()),
    ("AP242e4", "ap242e4", {}, ()),
    ("AP242e4, not incremental", "ap242e4", {}, NOT_INCREMENTAL),
    ("AP242e4, `lean()`", "ap242e4", {"LEAN": "1"}, ()),
    ("AP242e4, `lean().interpreted()`", "ap242e4", QUICKEST, ()),
    ("AP242e4, `lean().interpreted()`, not incremental", "ap242e4", QUICKEST, NOT_INCREMENTAL),
    ("AP242e4, B-rep, no rules", "ap242e4", {"BREP_ONLY": "1"}, ()),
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


def growth(runs: int, works: list[Work]) -> None:
    table("Work", "Input", "Ten times the input", "Time", "Memory")
    for work, command, file, copies in works:
        one, ten = in_turn(min(runs, 3), *(command(scaled(file, n)) for n in (copies, 10 * copies)))
        row(f"{work}, {copies:,} copies", show(one), show(ten), *growth_of(one, ten))


def modules(runs: int) -> None:
    build_expressc()
    slots, copies = HERE.parent / "examples/slots.stp", 20_000
    works: list[Work] = [
        ("Read and write", lambda path: [EXPRESSC, "convert", path, "-o", WRITTEN], slots, copies),
        ("Validate", lambda path: [EXPRESSC, "validate", path], slots, copies),
        ("Map to the MIM", lambda path: [EXPRESSC, "map", "--to", "mim", path, "-o", WRITTEN], slots, copies),
    ]
    growth(runs, works)


def scaling(runs: int, corpus: Corpus) -> None:
    build_ours("ours")
    works: list[Work] = [
        ("Read STEP", lambda path: [OURS, "read", "ap214e3", path], corpus.step, 200),
        ("Write STEP", lambda path: [OURS, "write", "ap214e3", path, WRITTEN], corpus.step, 200),
        ("Validate IFC", lambda path: [OURS, "validate", "ifc4", path], corpus.ifc, 10),
        ("Validate STEP, `expressc`", lambda path: corpus.validate("ap214e3", path), corpus.step, 20),
        ("Map AP214 to the ARM", to_ap242_arm(corpus, "ap214e3"), corpus.step, 20),
        ("Map AP242 to the ARM", to_ap242_arm(corpus, "ap242e4"), corpus.root / TOLERANCED, 5),
    ]
    growth(runs, works)


def to_ap242_arm(corpus: Corpus, schema: str) -> Callable[[Path], Command]:
    """The command that maps a file by the sample tables, which this converts first."""
    tables = WORK / "tables"
    for sample in (corpus.root / "mappings/module-xml").iterdir():
        once([EXPRESSC, "extract", sample, "-o", tables, "--force"])
    module: Command = ["--module", HERE.parent / "examples/ap242.mapping", "--schema", corpus.schema(schema)]
    library = corpus.root / "smrl12/library"
    return lambda path: [EXPRESSC, "map", "--to", "arm", *module, "-I", tables, "-I", library, path, "-o", WRITTEN]


def editing(runs: int, _: Corpus) -> None:
    build_ours("edit")
    table("Work", "Count", "Cost", "For each", "Ten times the count", "Time")
    for label, work, count in EDITS:
        commands: list[Command] = [[WORK / "release/edit", work, str(n)] for n in (count, 10 * count)]
        one, ten = in_turn(runs, *commands)
        costs = (f"{cost.seconds * 1e3:.1f} ms, {cost.megabytes:.0f} MB" for cost in (one, ten))
        each = f"{one.seconds / count * 1e9:,.0f} ns"
        row(label, f"{count:,}", next(costs), each, next(costs), f"{ten.seconds / one.seconds:.1f}×")


def build_cost(profile: str, package: str, rebuilt: str, variables: dict[str, str], *options: str) -> Cost:
    """Of one package with its build script, once its dependencies are built."""
    cargo("clean", "--profile", profile, "-p", rebuilt)
    command = ["cargo", "build", "--profile", profile, "-p", package, *options]
    return once(command, cwd=HERE, env=os.environ | variables)


def builds(runs: int, corpus: Corpus) -> None:
    def bindings(profile: str, name: str, variables: dict[str, str], *options: str) -> Cost:
        return build_cost(profile, "bindings", "bindings", {"SCHEMA": str(corpus.schema(name))} | variables, *options)

    table("Profile", "Bindings", "Cost", "Share of `ruststep`'s AP203")
    for profile in "dev", "release":
        bindings(profile, "pdm", {})
        cargo("build", "--profile", profile, "-p", "ruststep-ap203")
        wanted = [it for it in BINDINGS if profile == "dev" or it[3] != NOT_INCREMENTAL]
        rounds = [
            [build_cost(profile, "ruststep-ap203", "ruststep", {})]
            + [bindings(profile, name, variables, *options) for _, name, variables, options in wanted]
            for _ in range(min(runs, 3))
        ]
        yardstick, *costs = medians(rounds)
        row(profile, "`ruststep`'s AP203, no rules", show(yardstick), "1")
        for (label, *_), cost in zip(wanted, costs, strict=True):
            row(profile, label, show(cost), f"{cost.seconds / yardstick.seconds:.2f}")


WITH_CORPUS = {suite.__name__: suite for suite in (peers, rules, shapes, scaling, editing, editor, builds)}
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
