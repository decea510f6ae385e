"""Runs our programs for the checks of scripts/interop."""

import functools
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ["EXPRESS_CORPUS"]).resolve()
SCHEMAS = CORPUS / "schemas/long"
PROGRAMS = tempfile.TemporaryDirectory()
# What was checked, and what is wrong with it.
Verdict = tuple[str, list[str]]


def run(*command: str | Path) -> str:
    outcome = subprocess.run(command, capture_output=True, text=True)
    if outcome.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{outcome.stderr}")
    return outcome.stdout


@functools.cache
def expressc() -> Path:
    """A release build, since a debug build takes too long to validate every extract."""
    command = ["cargo", "build", "--quiet", "--release", "--bin", "expressc", "--target-dir", "target"]
    subprocess.run(command, cwd=ROOT, check=True)
    return ROOT / "target/release/expressc"


@functools.cache
def example(folder: str, binary: str, schema: str) -> Path:
    """A copy of the program, since a build for another schema overwrites it."""
    target = ROOT / "target/tmp/outside"
    variables = os.environ | {f"{folder.upper()}_SCHEMA": str(SCHEMAS / f"{schema}.exp")}
    variables["CARGO_PROFILE_DEV_DEBUG"] = "false"
    command = ["cargo", "build", "--quiet", "--bin", binary, "--target-dir", str(target)]
    subprocess.run(command, cwd=ROOT / "examples" / folder, env=variables, check=True)
    return Path(shutil.copy(target / "debug" / binary, Path(PROGRAMS.name) / f"{binary}-{schema}"))


def corpus_files(schemas: dict[str, str]) -> Iterator[tuple[Path, str]]:
    """Each file whose header has one of the keys, with that key's schema."""
    for folder in "ifc", "step", "exports":
        for path in sorted(it for it in (CORPUS / folder).iterdir() if it.suffix in (".ifc", ".stp", ".step")):
            declared = path.read_text("latin-1").partition("FILE_SCHEMA")[2].partition(";")[0].upper()
            if schema := next((schema for name, schema in schemas.items() if name in declared), None):
                yield path, schema


def new_findings(schema: str, original: Path, outputs: list[Path]) -> Iterator[str]:
    """The rules and kinds of finding that an output has, and the original lacks."""
    command: list[str | Path] = [expressc(), "validate", "--schema", SCHEMAS / f"{schema}.exp", "--format", "json"]
    lines = subprocess.run([*command, original, *outputs], stdout=subprocess.PIPE, text=True).stdout.splitlines()
    found = {it["file"]: {(f["kind"], f["rule"]) for f in it["findings"]} for it in map(json.loads, lines)}
    for output in outputs:
        for kind, rule in found[str(output)] - found[str(original)]:
            yield f"{output.name} has a new finding: {kind} {rule}"
