"""Times whole processes."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def once(command: Command, cwd: Path | None = None, env: Mapping[str, str] | None = None, cpu: bool = False) -> Cost:
    """The wall time, or the CPU time of all threads. A line `seconds N` in the output stands for it."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=log, cwd=cwd, env=env)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = usage.ru_utime + usage.ru_stime if cpu else time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        # expressc exits with 1 when it has findings.
        if process.returncode not in ((0, 1) if str(command[0]).endswith("expressc") else (0,)):
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read().decode()}")
        out.seek(0)
        first = out.readline().split()
    return Cost(float(first[1]) if first[:1] == [b"seconds"] else seconds, usage.ru_maxrss * 1024 / 1e6)


def in_turn(runs: int, *commands: Command, cpu: bool = False) -> list[Cost]:
    """The median cost of each command. They take turns, so that a busy spell hits all alike."""
    return medians([[once(command, cpu=cpu) for command in commands] for _ in range(runs)])


def medians(rounds: list[list[Cost]]) -> list[Cost]:
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def table(*headings: str) -> None:
    print("\n| " + " | ".join(headings) + " |\n" + "|---" * len(headings) + "|")


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def show(cost: Cost) -> str:
    return f"{cost.seconds:.{3 if cost.seconds < 5 else 1}f} s, {cost.megabytes:.0f} MB"


def times(more: float, less: float) -> str:
    return f"{more / less:.1f}×"


def growth_of(small: Cost, large: Cost) -> list[str]:
    """Of time, and of memory."""
    return list(map(times, large, small))
