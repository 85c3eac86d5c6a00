import io
from contextlib import suppress

import pytest

from gridrace.errors import OptionError
from gridrace.formats import WRITERS, Writer, dumps, parse, parse_all
from tests.formats.samples import HITORI, odd_puzzle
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
