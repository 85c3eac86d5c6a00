"""A cursor over the lines of one input, with a look ahead and with access to the bytes in bulk."""

from collections import deque
from collections.abc import Iterator

from gridrace.errors import InputError
from gridrace.formats.decoding import plain_text, whole_lines
from gridrace.formats.rows import Line


class Lines:
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.failure: InputError | None = None
        """Why the lines ended before the input did."""
        self._chunks = self._until_failure(chunks)
        self._chunk = b""
        self._offset = 0
        self._count = 0
        self._ahead: deque[Line] = deque()

    def peek(self, distance: int = 0) -> Line | None:
        while len(self._ahead) <= distance:
            if not self._refill():
                return None
            end = self._chunk.index(b"\n", self._offset)
            self._count += 1
            self._ahead.append(Line(self._count, plain_text(self._chunk[self._offset : end])))
            self._offset = end + 1
        return self._ahead[distance]

    def take(self, count: int = 1) -> list[Line]:
        return [self._ahead.popleft() for _ in range(count) if self.peek()]

    def take_through(self, last: Line) -> list[Line]:
        """Takes up to a line that `peek` has returned."""
        return self.take(self._ahead.index(last) + 1)

    def put_back(self, lines: list[Line]) -> None:
        self._ahead.extendleft(reversed(lines))

    def unread(self) -> tuple[bytes, int]:
        """Whole lines that have arrived and where the next starts; none after a look ahead."""
        return (self._chunk, self._offset) if not self._ahead and self._refill() else (b"", 0)

    def skip_unread(self, size: int, lines: int) -> None:
        self._offset += size
        self._count += lines

    def _refill(self) -> bool:
        if self._offset == len(self._chunk):
            self._chunk, self._offset = next(self._chunks, b""), 0
        return bool(self._chunk)

    def _until_failure(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        try:
            yield from whole_lines(chunks)
        except InputError as error:
            self.failure = InputError(error.cause, line=self._count + 1)
        except OSError as error:
            self.failure = InputError(f"cannot be read: {error.strerror or error}")
