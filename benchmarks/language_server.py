"""Times `expressc lsp` as an editor sees it: from a message to its answer."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import row, table
from workshop import EXPRESSC, Corpus, build_expressc

Message = dict[str, Any]
# Of the library's module schemas, in order of name.
SAMPLE_STEP = 10


class Editor:
    def __init__(self, root: Path) -> None:
        self.server = subprocess.Popen([EXPRESSC, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.number = 0
        self.request("initialize", {"rootUri": root.as_uri(), "capabilities": {}})
        self.send({"method": "initialized", "params": {}})

    def send(self, message: Message) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0"} | message).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait(self, is_wanted: Callable[[Message], bool]) -> Message:
        assert self.server.stdout
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            message: Message = json.loads(self.server.stdout.read(int(header.split()[1])))
            if is_wanted(message):
                return message
        sys.exit("the server has stopped")

    def request(self, method: str, parameters: Message) -> Message:
        self.number += 1
        self.send({"id": self.number, "method": method, "params": parameters})
        return self.wait(lambda it: it.get("id") == self.number)

    def open(self, file: Path) -> None:
        document = {"uri": file.as_uri(), "languageId": "express", "version": 0, "text": text_of(file)}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})

    def edit(self, file: Path, line: int, old: str, new: str) -> tuple[float, list[Message]]:
        """Replaces the start of a line. Gives the milliseconds until the diagnostics, and those."""
        self.number += 1
        span = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": len(old)}}
        document = {"uri": file.as_uri(), "version": self.number}
        parameters = {"textDocument": document, "contentChanges": [{"range": span, "text": new}]}
        start = time.perf_counter()
        self.send({"method": "textDocument/didChange", "params": parameters})
        answer = self.wait(lambda it: it.get("params", {}).get("version") == self.number)
        return 1000 * (time.perf_counter() - start), answer["params"]["diagnostics"]

    def type_in(self, file: Path, runs: int) -> list[float]:
        """Adds a type with a mistake and removes it again, and sees that the diagnostics follow."""
        lines = text_of(file).split("\n")
        line = max(number for number, it in enumerate(lines) if "END_SCHEMA" in it.upper())
        typed, times = "TYPE typed_here = not_declared; END_TYPE; ", []
        for old, new in [("", typed), (typed, "")] * runs:
            milliseconds, diagnostics = self.edit(file, line, old, new)
            if any(it["range"]["start"]["line"] == line for it in diagnostics) != bool(new):
                sys.exit(f"the diagnostics of {file} do not follow the edit")
            times.append(milliseconds)
        return times

    def ask(self, method: str, file: Path, before: str, runs: int) -> list[float]:
        """Times a request just after the first text `before`."""
        head = text_of(file).partition(before)[0] + before
        position = {"line": head.count("\n"), "character": len(head.rpartition("\n")[2])}
        parameters = {"textDocument": {"uri": file.as_uri()}, "position": position, "newName": "renamed_here"}
        times = []
        for _ in range(runs):
            start = time.perf_counter()
            answer = self.request(f"textDocument/{method}", parameters | {"context": CONTEXT})
            times.append(1000 * (time.perf_counter() - start))
            if not answer.get("result"):
                sys.exit(f"{method} in {file} gave {answer}")
        return times

    def close(self) -> str:
        """Gives the server's peak memory."""
        assert self.server.stdout
        self.request("shutdown", {})
        self.send({"method": "exit"})
        self.server.stdout.read()
        return f"{os.wait4(self.server.pid, 0)[2].ru_maxrss * 1024 / 1e6:.0f} MB"


CONTEXT = {"includeDeclaration": True, "triggerKind": 1}


def text_of(file: Path) -> str:
    return file.read_text(errors="replace")


def report(label: str, times: list[float]) -> None:
    times = sorted(times)
    figures = statistics.median(times), times[len(times) * 9 // 10], times[-1]
    row(label, *(f"{it:.0f} ms" for it in figures))


def editor(runs: int, corpus: Corpus) -> None:
    build_expressc()
    library = corpus.root / "smrl12/library"
    files = sorted(library.rglob("*.exp"))
    table("Answer", "Median", "90th percentile", "Slowest")
    session = Editor(library)
    for file in files:
        session.open(file)
    # A missing import hides unknown names, so the edit would not show in such a module.
    modules = [it for it in files if it.stem in ("arm", "mim")][::SAMPLE_STEP]
    sound = [it for it in modules if not any(d["severity"] == 1 for d in session.edit(it, 0, "", "")[1])]
    times = [time for file in sound for time in session.type_in(file, runs)]
    report(f"Diagnostics, in {len(sound)} module schemas, with all {len(files):,} files open", times)
    largest = library / "modules/ap242_managed_model_based_3d_engineering/mim.exp"
    report("Diagnostics, in the AP242 MIM short form", session.type_in(largest, runs))
    library_memory = session.close()

    session, resource = Editor(library), library / "resources/product_definition_schema.exp"
    for method in "references", "rename":
        report(f"{method.title()} of `product` in the library", session.ask(method, resource, "ENTITY pro", runs))
    session.close()

    long_form = corpus.schema("ap242e4")
    session = Editor(long_form.parent)
    session.open(long_form)
    report("Diagnostics, in the AP242 long form", session.type_in(long_form, 4 * runs))
    report("Completion after `\\`, in that long form", session.ask("completion", long_form, "SELF\\", runs))
    report("Hover, in that long form", session.ask("hover", long_form, "SELF\\", runs))
    print(f"\nPeak memory: {library_memory} for the library, {session.close()} for the long form.")
