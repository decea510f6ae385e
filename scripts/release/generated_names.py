"""Compares the public items that each release generates with those that this checkout does."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from checkouts import CURRENT, ROOT, CheckFailed, Checkout, releases, run

LISTER = "tests/public-names"
MAX_SHOWN = 10
DOES_NOT_COMPILE = 1


class Case(NamedTuple):
    """The arguments of the lister, for the release and for this checkout."""

    old: list[str | Path]
    new: list[str | Path]
    may_be_invalid: bool = False


def built_lister(checkout: Checkout) -> Path:
    if checkout != CURRENT:
        shutil.copytree(ROOT / LISTER, checkout.root / LISTER, dirs_exist_ok=True)
        manifest = checkout.root / "Cargo.toml"
        if f'"{LISTER}"' not in (text := manifest.read_text()):
            manifest.write_text(text.replace("\nmembers = [", f'\nmembers = ["{LISTER}",'))
    target = checkout.target("names")
    command = ["cargo", "build", "--quiet", "--package=public-names", f"--target-dir={target}"]
    run(*command, cwd=checkout.root, CARGO_PROFILE_DEV_OPT_LEVEL="1")
    return target / "debug/public-names"


def same_for_both(source: Path, *includes: Path, may_be_invalid: bool = False) -> Case:
    arguments: list[str | Path] = ["plain", source, *includes]
    return Case(arguments, arguments, may_be_invalid)


def cases(release: Checkout, corpus: Path | None) -> Iterator[Case]:
    shipped = release.root / "schemas"
    yield Case(["shipped", shipped], ["shipped", ROOT / "schemas"])
    yield same_for_both(shipped)
    # Many test schemas are faulty on purpose.
    for listing in sorted({*release.root.rglob("*.exp"), *(ROOT / "tests").rglob("*.exp")}):
        if not listing.is_relative_to(shipped):
            yield same_for_both(listing, listing.parent, shipped, may_be_invalid=True)
    if corpus:
        published = sorted((corpus / "schemas/long").glob("*.exp"))
        if not published:
            raise CheckFailed(f"{corpus} has no schemas/long")
        yield from map(same_for_both, published)


def listed(lister: Path, arguments: list[str | Path]) -> subprocess.CompletedProcess[str]:
    return subprocess.run([lister, *arguments], capture_output=True, encoding="utf-8", check=False)


def count_breaks(release: Checkout, corpus: Path | None) -> int:
    old_lister, new_lister = built_lister(release), built_lister(CURRENT)
    compared = items = breaks = 0
    for case in cases(release, corpus):
        old = listed(old_lister, case.old)
        if old.returncode == DOES_NOT_COMPILE and case.may_be_invalid:
            continue
        if old.returncode != 0:
            raise CheckFailed(f"{release.name} fails on {case.old[1]}:\n{old.stderr}")
        new, promised = listed(new_lister, case.new), set(old.stdout.splitlines())
        compared, items = compared + 1, items + len(promised)
        if new.returncode != 0:
            breaks += 1
            print(f"{case.new[1]} no longer compiles:\n{new.stderr}", flush=True)
        elif lost := sorted(promised - set(new.stdout.splitlines())):
            breaks += 1
            print(f"{case.new[1]} lost {len(lost)} items:", *lost[:MAX_SHOWN], sep="\n    ", flush=True)
    print(f"Compared {items} items in {compared} builds with {release.name}", flush=True)
    return breaks


def check() -> None:
    corpus = os.environ.get("EXPRESS_CORPUS")
    if not corpus:
        print("Left out, since EXPRESS_CORPUS is not set: the published schemas", flush=True)
    if breaks := sum(count_breaks(release, Path(corpus) if corpus else None) for release in releases()):
        raise CheckFailed(f"{breaks} builds lost something")
