"""A picture as shapes that SVG and TikZ both can draw. Points are complex; y runs downwards."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from reductions.report.pictures.labels import Label

NAME, NOTE = 15.0, 12.5  # sizes of text
HEIGHT = 28.0  # of a vertex or a cell
_MARGIN = 6


class Style(NamedTuple):
    colour: str
    line: float
    fill: float = 0  # the opacity of a box
    dashes: tuple[float, ...] = ()


# Each meaning differs from the others in weight or dashes too, and colour classes are numbered.
STYLES = {
    "plain": Style("1F2328", 1.1),
    "faint": Style("6A727C", 1.0),
    "aside": Style("6A727C", 1.4, dashes=(1.5, 3.5)),
    "marked": Style("0B5CAD", 2.4, 0.16),
    "violated": Style("B3261E", 2.4, 0.12, (6, 3)),
    "band": Style("B3261E", 0, 0.1),
    "rule": Style("C9CED6", 0.8),
    "first": Style("2F81D6", 1.6, 0.28),
    "second": Style("D98A00", 1.6, 0.28),
    "third": Style("1A9E77", 1.6, 0.28),
    "fourth": Style("B667C9", 1.6, 0.28),
}
CLASSES = ("first", "second", "third", "fourth")


@dataclass(frozen=True)
class Text:
    """`anchor` is the share of the width that lies left of `at`. A `backed` text hides lines."""

    at: complex
    label: Label
    style: str = "plain"
    size: float = NOTE
    anchor: float = 0.5
    backed: bool = False


@dataclass(frozen=True)
class Box:
    """A rectangle with its centre `at`."""

    at: complex
    width: float
    label: Label = Label("")  # noqa: RUF009
    style: str = "plain"
    radius: float = HEIGHT / 2
    height: float = HEIGHT


@dataclass(frozen=True)
class Curve:
    """A cubic Bezier curve from `at`. Its other three points are relative to that."""

    at: complex
    offsets: tuple[complex, complex, complex]
    style: str = "plain"
    arrow: bool = False

    @classmethod
    def through(cls, points: Sequence[complex], style: str, arrow: bool = False) -> "Curve":
        a, b, c, d = points
        return cls(a, (b - a, c - a, d - a), style, arrow)

    @classmethod
    def straight(cls, a: complex, b: complex, style: str) -> "Curve":
        return cls.through((a, a + (b - a) / 3, b - (b - a) / 3, b), style)

    @property
    def is_straight(self) -> bool:
        return all(abs(self.offsets[i] - self.offsets[2] * (i + 1) / 3) < 0.1 for i in (0, 1))

    def point(self, t: float) -> complex:
        b, c, d = self.offsets
        return self.at + 3 * (1 - t) * t * ((1 - t) * b + t * c) + t**3 * d


Shape = Text | Box | Curve


def box_width(label: Label) -> float:
    return max(HEIGHT, label.width(NAME) + 10)


def _corners(shape: Shape) -> Iterator[complex]:
    if isinstance(shape, Curve):
        yield from (shape.point(t / 8) for t in range(9))
    elif isinstance(shape, Box):
        half = complex(shape.width, shape.height) / 2
        yield from (shape.at - half, shape.at + half)
    else:
        width = shape.label.width(shape.size)
        yield shape.at - complex(width * shape.anchor, shape.size * 0.6)
        yield shape.at + complex(width * (1 - shape.anchor), shape.size * 0.7)


def moved(shapes: Iterable[Shape], by: complex) -> list[Shape]:
    return [replace(shape, at=shape.at + by) for shape in shapes]


@dataclass(frozen=True)
class Picture:
    """The shapes lie between 0 and `size`. The `legend` says in sentences what the marks mean."""

    shapes: Sequence[Shape]
    size: complex
    legend: tuple[str, ...]


def framed(shapes: Sequence[Shape], legend: Iterable[str] = ()) -> Picture:
    points = [point for shape in shapes for point in _corners(shape)] or [0j]
    xs, ys = [p.real for p in points], [p.imag for p in points]
    margin = complex(_MARGIN, _MARGIN)
    low, high = complex(min(xs), min(ys)) - margin, complex(max(xs), max(ys)) + margin
    return Picture(moved(shapes, -low), high - low, tuple(legend))


def packed(pictures: Sequence[Picture], width: float, gap: float) -> list[Shape]:
    """In rows of about that width, each picture at the top of its row."""
    shapes: list[Shape] = []
    x = top = bottom = 0.0
    for picture in pictures:
        if x and x + picture.size.real > width:
            x, top = 0, bottom + gap
        shapes += moved(picture.shapes, complex(x, top))
        x, bottom = x + picture.size.real + gap, max(bottom, top + picture.size.imag)
    return shapes
