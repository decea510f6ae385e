"""The `peers` suite."""

import subprocess
import sys
from pathlib import Path

from measure import Command, in_turn, row, show, table, times
from workshop import EXPRESSC, HERE, OURS, PEERS, WORK, WRITTEN, Corpus, build_ours, cargo, scaled

# The work, our command, and each peer with its command.
Contest = tuple[str, Command, dict[str, Command]]


def ifcopenshell() -> Command:
    python = WORK / "venv/bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "ifcopenshell", "pytest"], check=True)
    return [python, HERE / "ifcopenshell_validate.py"]


def titled(file: Path, copies: int) -> tuple[str, Path]:
    large = scaled(file, copies)
    return f"`{file.name}` × {copies}, {large.stat().st_size / 1e6:.0f} MB", large


def on_step(file: Path, copies: int) -> list[Contest]:
    (title, large), tenth = titled(file, copies), scaled(file, copies // 10)
    return [
        (f"Read {title}", [OURS, "read", "ap214e3", large], {"openbim-step": [PEERS, "read", large]}),
        ("Read a tenth of it", [OURS, "read", "ap214e3", tenth], {"ruststep": [PEERS, "ruststep", tenth]}),
        ("Write it", [OURS, "write", "ap214e3", large, WRITTEN], {"openbim-step": [PEERS, "write", large, WRITTEN]}),
    ]


def on_ifc(corpus: Corpus, schema: str, file: Path, copies: int) -> list[Contest]:
    title, large = titled(file, copies)
    readers: dict[str, Command] = {
        "ifc-lite-core, full decode": [PEERS, "decode", large],
        "ifc-lite-core, keyword scan": [PEERS, "scan", large],
    }
    validator: dict[str, Command] = {"ifc-validate": [PEERS, "validate", schema, large, corpus.schema(schema)]}
    return [
        (f"Read {title}", [OURS, "read", schema, large], readers),
        ("Validate it, generated code", [OURS, "validate", schema, large], validator),
        ("The same, `expressc`", corpus.validate(schema, large), validator),
        ("Validate one copy, `expressc`", corpus.validate(schema, file), {"IfcOpenShell": [*ifcopenshell(), file]}),
    ]


def peers(runs: int, corpus: Corpus) -> None:
    build_ours("ours")
    cargo("build", "--release", "-p", "peers")
    espr: dict[str, Command] = {"espr on AP203": [PEERS, "espr", corpus.schema("ap203")]}
    contests: list[Contest] = [
        *on_step(corpus.step, 200),
        *on_step(corpus.exports / "inventor-1.stp", 100),
        *on_ifc(corpus, "ifc4", corpus.ifc, 10),
        *on_ifc(corpus, "ifc2x3", corpus.exports / "revit-2.ifc", 30),
        ("Check AP242e1", [EXPRESSC, "check", corpus.schema("ap242e1")], espr),
    ]
    table("Work", "Ours", "Peer", "Peer's cost", "Speed-up")
    for work, our_command, rivals in contests:
        ours, *costs = in_turn(runs, our_command, *rivals.values())
        for peer, theirs in zip(rivals, costs, strict=True):
            row(work, show(ours), peer, show(theirs), times(theirs.seconds, ours.seconds))
