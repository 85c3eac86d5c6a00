"""How a board of each kind looks. Coordinates are in cells, with y running down."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.image import BboxImage
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox, Transform, TransformedBbox
from numpy.typing import NDArray

from gridrace.kinds import Clue, Futoshiki, Grid, Hitori, Sudoku
from gridrace.pictures.panel import Panel

INK = "#16191d"
FAINT = "#9aa1a9"
PENCIL = "#1a62c5"
SHADE = "#2f353c"
ON_SHADE = "#aab1b9"

_LIGHT, _HEAVY = 0.02, 0.07
_CELL_OF_THE_THINNEST_LINES = 18
_FUTOSHIKI_SQUARE = 0.68
_DIGIT_HEIGHT, _DIGIT_WIDTH = 0.73, 0.7
"""In DejaVu Sans Bold, as a share of the font size."""

Point = tuple[float, float]


class Board:
    """The artists for a panel whose cells are `cell` points wide."""

    def __init__(self, panel: Panel, cell: float, transform: Transform) -> None:
        self._panel = panel
        self._cell = cell
        self._transform = transform
        self._rows, self._columns = panel.puzzle.shape

    def artists(self) -> Iterator[Artist]:
        match self._panel.puzzle:
            case Sudoku() as puzzle:
                yield self._rules((1, 1), FAINT, _LIGHT)
                yield self._rules(puzzle.box, INK, _HEAVY)
                yield from self._givens_and_filled(room=1)
            case Futoshiki():
                everywhere = np.ones((self._rows, self._columns), bool)
                yield self._stroke(_squares(everywhere, _FUTOSHIKI_SQUARE), INK, 0.025)
                yield self._stroke(_lines(map(_chevron, self._panel.signs)), INK, 0.035)
                yield from self._givens_and_filled(room=1.1 * _FUTOSHIKI_SQUARE)
            case Hitori() as puzzle:
                yield from self._hitori(puzzle.grid)

    def _hitori(self, numbers: Grid) -> Iterator[Artist]:
        solution = self._panel.solution
        shaded = np.zeros(numbers.shape, bool) if solution is None else solution == 1
        if self._panel.numbered:
            size = self._font_size(int(numbers.max()), room=1)
            yield self._rules((1, 1), FAINT, _LIGHT)
            yield PathPatch(_squares(shaded, 1), transform=self._transform, fc=SHADE, ec="none")
            yield _Numbers(numbers * ~shaded, self._template(size, INK), self._cell)
            yield _Numbers(numbers * shaded, self._template(size, ON_SHADE), self._cell)
        else:
            yield self._bitmap(shaded)
        yield self._rules((self._rows, self._columns), INK, _HEAVY)

    def _givens_and_filled(self, room: float) -> Iterator[Artist]:
        """Givens are bold as well as black, so that they stand apart in print without colour."""
        givens, solution = self._panel.puzzle.grid, self._panel.solution
        size = self._font_size(self._rows, room)
        yield _Numbers(givens, self._template(size, INK, "bold"), self._cell)
        if solution is not None:
            yield _Numbers(solution * (givens == 0), self._template(size, PENCIL), self._cell)

    def _font_size(self, largest: int, room: float) -> float:
        return self._cell * room * min(0.58, 0.7 / (_DIGIT_WIDTH * len(str(largest))))

    def _template(self, size: float, colour: str, weight: str = "normal") -> Text:
        return Text(size=size, color=colour, weight=weight, ha="center", transform=self._transform)

    def _rules(self, step: tuple[int, int], colour: str, thickness: float) -> Artist:
        rows, columns = self._rows, self._columns
        across = [((0, y), (columns, y)) for y in range(0, rows + 1, step[0])]
        down = [((x, 0), (x, rows)) for x in range(0, columns + 1, step[1])]
        return self._stroke(_lines(across + down), colour, thickness)

    def _stroke(self, path: Path, colour: str, thickness: float) -> Artist:
        width = thickness * max(self._cell, _CELL_OF_THE_THINNEST_LINES)
        return PathPatch(
            path, transform=self._transform, fill=False, ec=colour, lw=width, capstyle="projecting"
        )

    def _bitmap(self, shaded: NDArray[np.bool_]) -> Artist:
        area = TransformedBbox(Bbox([[0, 0], [self._columns, self._rows]]), self._transform)
        colours = ListedColormap(["white", SHADE])
        image = BboxImage(area, cmap=colours, norm=Normalize(0, 1), interpolation="none", zorder=1)
        image.set_data(shaded)
        return image


class _Numbers(Artist):
    """The numbers of a grid, 0 aside. A Text for each cell would take several times as long."""

    zorder = 3

    def __init__(self, numbers: Grid, template: Text, cell: float) -> None:
        super().__init__()
        self._numbers = numbers
        self._text = template
        self._baseline = 0.5 + _DIGIT_HEIGHT / 2 * float(template.get_fontsize()) / cell

    def draw(self, renderer: RendererBase) -> None:
        text, font = self._text, self._text.get_fontproperties()
        pen = renderer.new_gc()
        pen.set_foreground(text.get_color())
        for number in np.unique(self._numbers[self._numbers != 0]).tolist():
            digits = str(number)
            width, _, _ = renderer.get_text_width_height_descent(digits, font, False)
            anchors = np.argwhere(self._numbers == number)[:, ::-1] + (0.5, self._baseline)
            points = text.get_transform().transform(anchors) - (width / 2, 0)
            if renderer.flipy():
                points[:, 1] = renderer.get_canvas_width_height()[1] - points[:, 1]
            for anchor, (x, y) in zip(anchors.tolist(), points.tolist(), strict=True):
                text.set_position(anchor)  # SVG centres by it, in whatever font the viewer has.
                renderer.draw_text(pen, x, y, digits, font, 0, mtext=text)
        pen.restore()


def _lines(lines: Iterable[Sequence[Point]]) -> Path:
    return Path.make_compound_path(*(Path(np.array(points, float)) for points in lines))


def _squares(where: NDArray[np.bool_], side: float) -> Path:
    centres = np.argwhere(where)[:, None, ::-1] + 0.5
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * side / 2
    return Path.make_compound_path_from_polys(centres + corners)


def _chevron(sign: Clue) -> list[Point]:
    """Between the two cells, pointing at the smaller."""
    greater, smaller = (complex(cell.column - 0.5, cell.row - 0.5) for cell in sign.cells)
    middle, towards = (greater + smaller) / 2, smaller - greater
    corners = (middle + towards * offset for offset in (-0.06 - 0.11j, 0.06, -0.06 + 0.11j))
    return [(corner.real, corner.imag) for corner in corners]
