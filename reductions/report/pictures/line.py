"""An order laid on a line: left-going arcs above it, the others below, then the degrees."""

from collections.abc import Hashable, Iterator, Sequence

from reductions.report.pictures.diagram import Diagram, numeral, strands
from reductions.report.pictures.labels import Label
from reductions.report.pictures.shapes import (
    HEIGHT,
    NOTE,
    Box,
    Curve,
    Picture,
    Shape,
    Text,
    box_width,
    framed,
)

_ROW = 19
Row = tuple[str, list[str], list[bool]]  # a heading, the entries, and which of them are violated


def _rows(diagram: Diagram, order: Sequence[Hashable]) -> Iterator[Row]:
    for measure in diagram.measures:
        violated = list(map(measure.violated, order))
        yield measure.name, [numeral(measure.values[v]) for v in order], violated
        if any(bounds := list(map(measure.bound, order))):
            yield "its bound", bounds, violated
    if diagram.notes:
        yield "", [", ".join(diagram.notes.get(v, ())) for v in order], [False] * len(order)


def _arcs(diagram: Diagram, boxes: dict[Hashable, Box]) -> Iterator[Shape]:
    place = {v: i for i, v in enumerate(boxes)}
    lines = strands(diagram.links, 3)
    lines.sort(key=lambda line: abs(place[line[0].tail] - place[line[0].head]))
    # At a vertex, the longer an arc is the nearer the middle it ends, so that arcs nest.
    ports: dict[tuple[Hashable, bool], list[tuple[int, int]]] = {}
    for i, (link, _) in enumerate(lines):
        for v, other in (link[:2], link[1::-1]):
            key = (0, i) if place[other] < place[v] else (1, -i)
            ports.setdefault((v, place[link.head] < place[link.tail]), []).append(key)

    def port(v: Hashable, i: int, left: bool) -> complex:
        keys, box = sorted(ports[v, left]), boxes[v]
        rank = [abs(number) for _, number in keys].index(i) - (len(keys) - 1) / 2
        x = rank * min(8, (box.width - 4) / len(keys))
        curved = max(0, abs(x) - (box.width - HEIGHT) / 2)
        y = ((HEIGHT / 2) ** 2 - curved**2) ** 0.5 + 1
        return box.at + complex(x, -y if left else y)

    drawn: list[tuple[bool, int, int, float]] = []
    labels = []
    for i, (link, text) in enumerate(lines):
        left = place[link.head] < place[link.tail]
        low, high = sorted((place[link.tail], place[link.head]))
        a, b = port(link.tail, i, left), port(link.head, i, left)
        under = [h for side, s, t, h in drawn if side == left and low <= s and t <= high]
        step = 15 if text else max(3, 9 - len(lines) / 12)
        height = max(max(under, default=0) + step, 2.3 * abs(b - a) ** 0.5)
        drawn.append((left, low, high, height))
        rise, lean = (-1j if left else 1j) * height * 4 / 3, (b - a) * 0.14
        style = "faint" if link.style == "plain" else link.style
        yield (curve := Curve.through((a, a + lean + rise, b - lean + rise, b), style, True))
        if text:
            labels.append(Text(curve.point(0.5), Label(text), style, backed=True))
    yield from labels


def line(diagram: Diagram, order: Sequence[Hashable]) -> Picture:
    rows = list(_rows(diagram, order))
    boxes, x = {}, 0.0
    for i, v in enumerate(order):
        width = box_width(diagram.labels[v])
        entries = (Label(row[1][i]).width(NOTE) + 8 for row in rows)
        column = max(width + (24 if len(order) < 12 else 10), *entries)
        style = diagram.styles.get(v, "plain")
        boxes[v] = Box(complex(x + column / 2), width, diagram.labels[v], style)
        x += column
    drawing = [*_arcs(diagram, boxes), *boxes.values()]
    depths = (shape.point(0.5).imag for shape in drawing if isinstance(shape, Curve))
    top = max([HEIGHT / 2, *depths]) + 12
    table: list[Shape] = [Curve.straight(complex(0, top), complex(x, top), "rule")]
    for r, (heading, entries_of, violated) in enumerate(rows):
        y = 1j * (top + _ROW * (r + 0.7))
        table.append(Text(y - 4, Label(heading), "faint", anchor=1))
        for box, entry, bad in zip(boxes.values(), entries_of, violated, strict=True):
            if entry:
                table.append(Text(box.at + y, Label(entry), "violated" if bad else "plain"))
    height = top + _ROW * (len(rows) + 0.3) + HEIGHT * 0.7
    bands = [
        Box(box.at + 1j * (height / 2 - HEIGHT * 0.7), box.width + 10, Label(""), "band", 6, height)
        for box in boxes.values()
        if box.style == "violated"
    ]
    return framed(
        [*bands, *drawing, *table], ["The order runs from left to right.", *diagram.legend]
    )
