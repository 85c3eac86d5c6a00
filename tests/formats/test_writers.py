import io
import random
from contextlib import suppress

import pytest

from gridrace.errors import InputError, OptionError
from gridrace.formats import WRITERS, Writer, dumps, parse, parse_all
from gridrace.kinds import Puzzle
from tests.formats.samples import HITORI, SUDOKU, entries, odd_puzzle, rows
from tests.kinds.variant_samples import random_killer

PUZZLES = [odd_puzzle(seed) for seed in range(400)]
KILLERS = [random_killer(seed) for seed in range(20)]
FORMATS = [format for format in WRITERS if format != "non"]


def held(format):
    for puzzle in KILLERS if format.startswith("killer") else PUZZLES:
        with suppress(OptionError):
            yield puzzle, dumps(puzzle, format)


@pytest.mark.parametrize("format", FORMATS)
def test_every_writer_is_read_back_with_no_flag(format):
    puzzles, texts = zip(*held(format), strict=True)
    assert len(puzzles) == len(PUZZLES) or format not in ("json", "grid", "drawn")
    assert len(puzzles) > 10
    for puzzle, text in zip(puzzles, texts, strict=True):
        assert parse(text) == puzzle, text
    together = io.StringIO()
    writer = Writer(format, together)
    for puzzle in puzzles:
        writer.add(puzzle)
    assert tuple(parse_all(together.getvalue())) == puzzles


def test_a_refusal_names_the_format():
    with pytest.raises(OptionError, match=r"as sdk: .* 9x9"):
        dumps(HITORI, "sdk")
    with pytest.raises(OptionError, match="one of json"):
        dumps(HITORI, "docx")


def mangled(text, rng):
    data = bytearray(text.encode())
    junk = [*(bytes([byte]) for byte in b'\n\n\r\t ,;|+-.#:<>^vx09"[]{}/?%\0\xff'), b"9" * 5000]
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 1, 5, 40, len(data)])
        other = rng.randrange(len(data) + 1)
        data[start:end] = rng.choice([b"", rng.choice(junk), data[other : other + 30]])
    return bytes(data)


@pytest.mark.parametrize("format", [*FORMATS, "sheet"])
def test_mangled_input_ends_in_puzzles_or_input_errors(tmp_path, format):
    rng = random.Random(format)
    if format == "sheet":
        texts = [rows(puzzle, ",", "") for puzzle in (SUDOKU, *PUZZLES[:40])]
    else:
        texts = [text for _, text in held(format) if len(text) < 1000]
    for _ in range(250):
        data = mangled("".join(rng.choices(texts, k=rng.randint(1, 2))), rng)
        found = entries(tmp_path, data)
        assert found
        assert all(isinstance(p, Puzzle) or (isinstance(p, InputError) and p.line) for p in found)
