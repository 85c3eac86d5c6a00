"""The base-64 form of lz-string, the LZW coding in the addresses of f-puzzles and SudokuPad.

The libraries for it cannot limit what they unpack, which grows with the square of the input.

A code names a phrase in a table that both sides build up, and is just wide enough for that table.
Codes 0 and 1 bring a new character of 8 or 16 bits, and 2 ends the text. Characters are those of
UTF-16. Numbers start with their lowest bit, and the six bits of a symbol with their highest.
"""

import re
from string import ascii_lowercase, ascii_uppercase, digits

from gridrace.errors import InputError

MAX_LENGTH = 4_000_000

_SYMBOLS = ascii_uppercase + ascii_lowercase + digits + "+/"
# The form for addresses has a dash for the slash.
_BITS = {symbol: f"{value:06b}" for value, symbol in enumerate(_SYMBOLS)} | {"-": "1" * 6}
_NARROW, _WIDE, _END = range(3)


def decompress(packed: str) -> str:
    if stray := re.search(r"[^A-Za-z0-9+/-]", packed := packed.rstrip("=$")):
        raise InputError(f"{stray[0]!r} has no place in the packed puzzle")
    bits, place = "".join(map(_BITS.__getitem__, packed)), 0

    def take(width: int) -> int:
        nonlocal place
        if (place := place + width) > len(bits):
            raise InputError("the packed puzzle is cut short")
        return int(bits[place - width : place][::-1], 2)

    phrases, parts, length = [""] * 3, [""], 0
    while (code := take(_width(len(phrases) + bool(length)))) != _END:
        if code in (_NARROW, _WIDE):
            phrases.append(chr(take(16 if code == _WIDE else 8)))
            code = len(phrases) - 1
        if code >= len(phrases) + bool(length):
            raise InputError("the packed puzzle is damaged")
        # The one code past the table is the phrase that this very step adds to it.
        phrase = phrases[code] if code < len(phrases) else parts[-1] + parts[-1][0]
        if length:
            phrases.append(parts[-1] + phrase[0])
        parts.append(phrase)
        if (length := length + len(phrase)) > MAX_LENGTH:
            raise InputError(f"the packed puzzle unpacks to over {MAX_LENGTH:,} characters")
    return "".join(parts).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def compress(text: str) -> str:
    """Of ASCII text, which is all that we write."""
    codes: dict[str, int] = {}
    fields: list[tuple[int, int]] = []
    start, previous = 0, ""
    while start < len(text):
        first, width = text[start], _width(len(codes) + 3 + bool(previous))
        is_new = first not in codes
        codes.setdefault(first, len(codes) + 3)
        codes.setdefault(previous + first, len(codes) + 3)
        end = start + 1
        while end < len(text) and text[start : end + 1] in codes:
            end += 1
        start, previous = end, text[start:end]
        fields += [(_NARROW, width), (ord(first), 8)] if is_new else [(codes[previous], width)]
    fields.append((_END, _width(len(codes) + 3 + bool(previous))))
    bits = "".join(f"{value:0{width}b}"[::-1] for value, width in fields)
    bits += "0" * (6 - len(bits) % 6)
    packed = "".join(_SYMBOLS[int(bits[at : at + 6], 2)] for at in range(0, len(bits), 6))
    return packed + "=" * (-len(packed) % 4)


def _width(entries: int) -> int:
    return (entries - 1).bit_length()
