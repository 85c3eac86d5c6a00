"""What an INPUT stands for: a file, the files of a folder, standard input, or a puzzle itself."""

import os
import re
import sys
from collections.abc import Iterator
from functools import partial
from io import BufferedIOBase
from typing import cast

from gridrace.errors import InputError
from gridrace.formats.decoding import CHUNK_BYTES

Input = str | os.PathLike[str]
Source = tuple[str, Iterator[bytes]]
"""A name, and bytes that are fetched only when asked for, so any failure comes then."""

_NOT_PUZZLE_NAMES = "readme license licence copying notice changelog makefile answers __pycache__"
_NOT_PUZZLE_SUFFIXES = (
    "md rst html pdf png jpg jpeg gif svg webp bmp ico py pyc sh c cpp h toml yml yaml ini db"
    " log bak cnf icnf drat"
)


def expand(given: Input) -> Iterator[Source]:
    name = os.fspath(given)
    if name == "-":
        yield "<stdin>", _standard_input()
    elif os.path.isdir(name):
        found = False
        for source in _folder(name):
            found = True
            yield source
        if not found:
            yield name, _failing(InputError("there is no puzzle file in this folder"))
    elif isinstance(given, str) and not os.path.lexists(name) and _is_puzzle(name):
        yield "<argument>", text_chunks(name)
    else:
        yield name, _file(name)


def text_chunks(text: str | bytes) -> Iterator[bytes]:
    data = text.encode(errors="replace") if isinstance(text, str) else text
    return (data[start : start + CHUNK_BYTES] for start in range(0, len(data), CHUNK_BYTES))


def _chunks(stream: BufferedIOBase) -> Iterator[bytes]:
    # read1 returns what has arrived, so a slow pipe is never waited on for more.
    return iter(partial(stream.read1, CHUNK_BYTES), b"")


def _standard_input() -> Iterator[bytes]:
    if sys.stdin is None:
        raise InputError("standard input is closed")
    yield from _chunks(cast(BufferedIOBase, sys.stdin.buffer))


def _file(name: str) -> Iterator[bytes]:
    if "\0" in name:
        raise FileNotFoundError("no file can have this name")
    with open(name, "rb") as file:
        yield from _chunks(file)


def _failing(error: Exception) -> Iterator[bytes]:
    yield from ()
    raise error


def _folder(name: str) -> Iterator[Source]:
    try:
        with os.scandir(name) as listing:
            entries = sorted(listing, key=lambda entry: _natural(entry.name))
    except OSError as error:
        yield name, _failing(error)
        return
    for entry in entries:
        if _is_skipped(entry.name):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _folder(entry.path)
        elif os.path.isfile(entry.path):
            yield entry.path, _file(entry.path)


def _natural(name: str) -> tuple[list[str | int], str]:
    """Sorts 9x9 before 10x10."""
    parts = re.split(r"([0-9]+)", name.lower())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def _is_skipped(name: str) -> bool:
    stem, *suffixes = name.lower().split(".")
    if not stem or name.endswith("~") or stem in _NOT_PUZZLE_NAMES.split():
        return True
    return bool(suffixes) and suffixes[-1] in _NOT_PUZZLE_SUFFIXES.split()


def _is_puzzle(text: str) -> bool:
    """Whether an argument that names no file is meant as a puzzle, or as a file that is missing."""
    if "\n" in text or re.match(r"\s*([{\[]|([a-z-]+:)?\d+\w*[:#])|.*(://|/p(\.html)?\?)", text):
        return True
    word = (text.split() or [""])[0]
    if re.match(r"\.+\w*(\.\w*)*~|\.Anti|(www\.)?f-puzzles\.com/|(fpuzzles)?N4Ig", word):
        return True
    if re.fullmatch(r"([0-9.]{4,9}/){3,8}[0-9.]{4,9}|\w+ *= *[\[{].*", text):
        return True
    if "/" in word or (len(word) < 81 and re.search(r"\.[a-zA-Z]{2,}$", word)):
        return False
    plain = sum(sign in "0123456789.*_-, " for sign in text)
    return len(word) >= 81 or (len(text) >= 16 and 4 * plain >= 3 * len(text))
