import gzip
import tracemalloc

import pytest

from gridrace.errors import InputError
from gridrace.formats import WRITERS, dumps, parse
from gridrace.formats.decoding import whole_lines
from tests.formats.samples import FUTOSHIKI, HITORI, SUDOKU, entries, line, refusal, rows
from tests.kinds.variant_samples import random_killer

FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000}

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: f"# Rätsel\n{text}".encode("cp1252"),
    "shift-jis": lambda text: f"# 数独\n{text}".encode("shift-jis"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "title": lambda text: f"\nPuzzle of the day, no. 12\n\n{text}\n\n",
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "full width": lambda text: text.translate(FULL_WIDTH),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "gzip members": lambda text: (
        gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode())
    ),
}
PUZZLE_FOR = {"coordinates": FUTOSHIKI, "drawn": FUTOSHIKI, "singles": HITORI}
PUZZLE_FOR |= dict.fromkeys(["killer-short", "killer-long"], random_killer(0))


@pytest.mark.parametrize("way", SAVED)
def test_files_as_they_are_saved(way):
    for format in WRITERS.keys() - {"non"}:
        puzzle = PUZZLE_FOR.get(format, SUDOKU)
        assert parse(SAVED[way](dumps(puzzle, format))) == puzzle, format


@pytest.mark.parametrize("way", ["crlf", "cr", "utf-16", "gzip members"])
def test_bytes_may_arrive_one_at_a_time(way):
    saved = SAVED[way](rows(HITORI))
    data = saved.encode() if isinstance(saved, str) else saved
    text = b"".join(whole_lines(bytes([byte]) for byte in data))
    assert text.replace(b"\r\n", b"\n") == rows(HITORI).encode()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no puzzle"),
        (b"# only a comment\n\n", "no puzzle"),
        (bytes(range(256)), "binary"),
        (bytes(1000), "binary"),
        (b"PK\x03\x04....", "zip"),
        (b"\x1f\x8bnot really gzip", "damaged"),
        (b"[" * 100_000, "nested deeper"),
        (b"1 " * 600_000, "1 MiB"),
    ],
    ids=lambda value: str(value[:12]),
)
def test_what_is_no_puzzle_file(data, cause):
    error = refusal(data)
    assert cause in error.cause
    assert error.line == 1


def test_a_cut_off_gzip_keeps_its_whole_puzzles(tmp_path):
    *puzzles, error = entries(tmp_path, gzip.compress(f"{line(SUDOKU)}\n".encode() * 3)[:-8])
    assert puzzles == [SUDOKU] * 3
    assert "cut short" in error.cause
    (error,) = entries(tmp_path, gzip.compress(rows(HITORI).encode(), 0)[:-20])
    assert isinstance(error, InputError)


def test_a_gzip_of_one_huge_line_is_refused_in_little_memory():
    bomb = gzip.compress(b"1" * 2**22) * 500
    tracemalloc.start()
    try:
        assert "limit" in refusal(bomb).cause
        assert tracemalloc.get_traced_memory()[1] < 8 << 20
    finally:
        tracemalloc.stop()
