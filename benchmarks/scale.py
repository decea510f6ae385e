"""Makes a large Part 21 file from a small one: its DATA section, repeated under new instance numbers."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Strings, remarks and URIs are matched only so that nothing inside them is.
TOKEN = re.compile(
    rb"'(?:\\\\|\\S\\'|[^'])*'|/\*.*?\*/|<[^>]*>|#(?P<id>\d+)|\b(?P<start>DATA)\b|\b(?P<end>ENDSEC)\b|(?P<stop>;)",
    re.DOTALL,
)


def data_section(model: bytes) -> slice:
    """The records of the first DATA section."""
    tokens = TOKEN.finditer(model)
    try:
        # Each search goes on from where the last one stopped.
        _, opening, closing = [next(it for it in tokens if it[group]) for group in ("start", "stop", "end")]
    except StopIteration:
        raise ValueError("the model has no DATA section") from None
    return slice(opening.end(), closing.start())


def scaled(model: bytes, copies: int) -> Iterator[bytes]:
    """No copy refers to another, so each has the WHERE findings of the original."""
    section = data_section(model)
    records = model[section]
    references = [token for token in TOKEN.finditer(records) if token["id"]]
    if not references:
        raise ValueError("the model has no instances")
    numbers = [int(token["id"]) for token in references]
    starts = [0, *(token.end() for token in references)]
    ends = [*(token.start() for token in references), len(records)]
    between = (records[start:end].replace(b"%", b"%%") for start, end in zip(starts, ends, strict=True))
    template, stride = b"#%d".join(between), max(numbers) - min(numbers) + 1
    yield model[: section.start]
    for copy in range(copies):
        yield template % tuple(number + copy * stride for number in numbers)
    yield model[section.stop :]


@contextmanager
def whole_or_absent(target: Path) -> Iterator[Path]:
    """The path to write to. A run that is interrupted leaves no `target` for the next one to trust."""
    partial = target.with_name(f"{target.name}.partial")
    yield partial
    partial.replace(target)


def write_scaled(source: Path, copies: int, target: Path) -> None:
    with whole_or_absent(target) as partial, partial.open("wb") as file:
        file.writelines(scaled(source.read_bytes(), copies))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("copies", type=int)
    parser.add_argument("target", type=Path)
    write_scaled(**vars(parser.parse_args()))
