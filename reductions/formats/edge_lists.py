"""Edge lists: SNAP, KONECT, networkx, and CSV or TSV with or without a header."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from checkers.errors import brief
from checkers.exact import Number
from reductions.formats.integer_lists import read_integer_list
from reductions.formats.network import INTEGER, Link, Listing, as_vertices
from reductions.formats.source import Source, counted
from reductions.formats.tables import (
    MAX_TITLE,
    NUMERIC,
    Row,
    Table,
    column,
    note_lookalikes,
    numbers,
    read_table,
    word,
)

_END = "(?:node|vertex)?(?:{})(?:node|vertex)?(?:id|name)?"
_TAIL = re.compile(_END.format("source|src|from|tail|start|origin|parent|(?:node|vertex|id)[1a]"))
_HEAD = re.compile(
    _END.format("target|tgt|dst|dest|destination|to|head|end|child|(?:node|vertex|id)[2b]")
)
_WEIGHT = re.compile(r"(edge|arc)?(weight.*|w|wt|cost|value|length|distance|capacity|count)")
_NETWORKX_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""")
_WHOLE = re.compile(rf"({INTEGER.pattern})([.,]0+)?")


def read_edge_list(source: Source) -> Iterator[Listing]:
    bipartite = bool(re.match(r"%\s*bip\b", source.start))  # KONECT's mark
    if not bipartite and (quick := read_integer_list(source)):
        listing, comments = quick
        yield replace(listing, directed=_direction(source, comments))
    else:
        yield _from_table(source, bipartite)


def _from_table(source: Source, bipartite: bool) -> Listing:
    table = read_table(source, spaces=True)
    if bipartite:
        source.note("the two sides are numbered separately, so they are named L1, ... and R1, ...")
        table.rows[:] = [(f"L{r[0]}", *(f"R{v}" for v in r[1:2]), *r[2:]) for r in table.rows]
    arrows = _take_arrows(table)
    _refuse_other_layouts(source, table)
    declared = _declared_vertices(source, table)
    header = _take_header(source, table) if declared is None else ()
    rows = table.rows
    if not rows:
        raise source.error(None, "found no edges; --format names the format if it is another")
    ends = _end_columns(header) or _default_ends(header)
    tails, heads = (column(rows, end) for end in ends)
    _check_shape(source, table, header, tails, heads)
    vertex = _vertices(source, dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))))
    vertices: list[Hashable] = list(dict.fromkeys(vertex.values()))
    if all(isinstance(v, int) for v in vertices):
        vertices = sorted({*vertices, *(declared or ())})  # type: ignore[type-var]
        pairs: list[Link] = list(zip(map(vertex.get, tails), map(vertex.get, heads), strict=True))
    else:
        pairs = list(zip(tails, heads, strict=True))
    if not header and declared is None and source.reading.header is None:
        _question_first_row(source, table)
    weights, where = _weights(source, table, header, ends)
    types = [column(rows, i) for i, name in enumerate(header) if word(name) == "type"]
    directed = _direction(source, table.comments, *types[:1]) if arrows is None else arrows
    return Listing(vertices, pairs, directed, weights, where)


def _take_arrows(table: Table) -> bool | None:
    """Remove the middle of rows such as `a -> b` or `a -- b`, and say if they are arcs."""
    for arrow, directed in (("->", True), ("--", False), ("-", None)):
        if table.rows and all(len(row) > 2 and row[1] == arrow for row in table.rows):
            table.rows[:] = [(row[0], *row[2:]) for row in table.rows]
            return directed
    return None


def _refuse_other_layouts(source: Source, table: Table) -> None:
    """Tables that would pass for an edge list with odd names or with weights."""
    rows = table.rows
    if not rows or source.reading.header is False:
        return
    square = len(rows) == len(rows[0]) == len(rows[-1]) > 2
    if square and (
        rows[0][1:] == tuple(column(rows[1:], 0))
        or all(row[i : i + 1] in (("0",), ("0.0",)) for i, row in enumerate(rows))
        or {cell for row in rows for cell in row} <= {"0", "1"}
    ):
        what = "an adjacency matrix"
    elif all(row[0].endswith(":") for row in rows):
        what = "lists of neighbours"
    elif all(re.match(r"[(\[][^)\]]*$", row[0]) for row in rows):
        what = "pairs in brackets"
    else:
        return
    cause = f"this looks like {what}; write just the two vertices of an edge on each line"
    raise source.error(table.lines[0], f"{cause}, or say --no-header if it already does")


def _end_columns(header: Row) -> tuple[int, int] | None:
    words = list(map(word, header))
    tails, heads = ([i for i, w in enumerate(words) if end.fullmatch(w)] for end in (_TAIL, _HEAD))
    return (tails[0], heads[0]) if tails and heads else None


def _default_ends(header: Row) -> tuple[int, int]:
    numbered = len(header) > 2 and word(header[0]) in ("", "id", "index", "edge", "edgeid")
    return (1, 2) if numbered else (0, 1)


def _counts(rows: Sequence[Row]) -> int | None:
    """If the first row can be `n m` or `n n m` for the rows below it, then n."""
    first = rows[0]
    if len(first) not in (2, 3) or first[0] != first[-2] or first[-1] != str(len(rows) - 1):
        return None
    names = {first[0], *(name for row in rows for name in row[:2] if row is not first)}
    if not all(INTEGER.fullmatch(name) and name[0] != "-" for name in names):
        return None
    n = int(first[0])
    return n if len(names) <= n + 1 and max(map(int, names)) == n else None


def _declared_vertices(source: Source, table: Table) -> range | None:
    """Take off a first line of counts, where it cannot be an edge or the user says so."""
    rows, said = table.rows, source.reading.header
    if len(rows) < 2 or said is False or not (said or len(rows[0]) != len(rows[1])):
        return None
    if (n := _counts(rows)) is None:
        return None
    source.limit(table.lines[0], n, "vertices")
    source.note(f"took line {table.lines[0]} as the numbers of vertices and edges")
    del rows[0], table.lines[0]
    return range(n) if any("0" in row[:2] for row in rows) else range(1, n + 1)


def _take_header(source: Source, table: Table) -> Row:
    """Remove any title and header from the table, and return the header."""
    rows, lines = table.rows, table.lines
    if source.reading.header is False or not rows:
        return ()
    top = _header_rows(source, table)
    header = rows[top - 1] if top and len(rows[top - 1]) > 1 else ()
    if header and not _end_columns(header) and top < len(rows) and len(header) != len(rows[top]):
        header = header if table.delimiter and len(header) > len(rows[top]) else ()
    if titles := top - bool(header):
        source.note(f"skipped {counted(titles, 'line')} of title, starting {brief(rows[0][0])}")
    if header and not _end_columns(header) and not source.reading.header:
        source.note(f"took line {lines[top - 1]} as a header; see --no-header")
    del rows[:top], lines[:top]
    return header


def _header_rows(source: Source, table: Table) -> int:
    rows = table.rows
    for top, row in enumerate(rows[:MAX_TITLE], 1):
        if ends := _end_columns(row):
            # Neither a header's names nor a title's come back as vertices.
            names = {row[end] for end in ends} | {title[0] for title in rows[: top - 1] if title[0]}
            below = (other for other in islice(rows, top, None) if other != row)
            last = 1 < top == len(rows)
            if source.reading.header or (all(map(names.isdisjoint, below)) and not last):
                return top
    titles = 0
    while table.delimiter and titles < min(MAX_TITLE, len(rows) - 1) and len(rows[titles]) < 2:
        titles += 1
    if source.reading.header:
        return titles + 1
    # Words above columns of numbers are a header: above the ends, or else above the weights.
    for part in (slice(0, 2), slice(2, 3)):
        worded = (i for i, row in enumerate(rows[: MAX_TITLE + 1]) if _worded(row[part]))
        top = max(worded, default=-1) + 1
        if not titles < top < min(len(rows), MAX_TITLE + 1) or not rows[top][part]:
            continue
        if _worded({cell for row in islice(rows, top, None) for cell in row[part]}):
            continue
        doubtful = [
            i
            for i in range(titles, top)
            if len(rows[i]) == len(rows[top]) and not all(_worded([c]) for c in rows[i][part] if c)
        ]
        if not doubtful and (top - titles == 1 or part.start == 0):
            return top
        if top == 1 and part.start == 0:
            cause = f"{brief(' '.join(rows[0]))} may be an edge or a title"
            raise source.error(table.lines[0], f"{cause}; say --header or --no-header")
    return titles


def _worded(cells: Sequence[str] | set[str]) -> bool:
    return any(cell and cell[0] != "{" and not NUMERIC.fullmatch(cell) for cell in cells)


def _check_shape(
    source: Source, table: Table, header: Row, tails: list[str], heads: list[str]
) -> None:
    rows, lines = table.rows, table.lines
    for ends in (tails, heads):
        if "" in ends:
            at = ends.index("")
            cause = f"expected two vertices, not {brief((table.delimiter or ' ').join(rows[at]))}"
            raise source.error(lines[at], cause)
    if header and (at := next((i for i in _find(tails, header) if rows[i] == header), -1)) >= 0:
        raise source.error(lines[at], "the header is repeated; remove this line")
    widths = Counter(map(len, rows))
    usual = len(header) or max(widths, key=widths.__getitem__, default=0)
    # Between delimiters, last cells may be empty; between spaces, they cannot.
    odd = {width for width in widths if width > usual or (width < usual and not table.delimiter)}
    if odd and not (header and not table.delimiter and len(widths) == 1 and usual == 2):
        at = next(i for i, row in enumerate(rows) if len(row) in odd)
        others = "the header has" if header else "most have"
        cause = f"{counted(len(rows[at]), 'column')} where {others} {usual}"
        fix = f"put names that hold {table.delimiter or ' '!r} in double quotes"
        raise source.error(lines[at], f"{cause}; {fix}")


def _find(cells: list[str], wanted: Row) -> Iterator[int]:
    names = set(wanted)
    return (i for i, cell in enumerate(cells) if cell in names)


def _vertices(source: Source, names: dict[str, None]) -> dict[str, Hashable]:
    vertex = as_vertices(names)
    if names and isinstance(next(iter(vertex.values())), str):
        if all(whole := [_WHOLE.fullmatch(name) for name in names]):
            source.note("took names such as 1.0 as whole numbers")
            return {match[0]: int(match[1]) for match in whole if match}
        note_lookalikes(source, names)
        words = [name for name in names if not name.removeprefix("-").isdecimal()]
        if words and 2 * len(words) < len(names):
            source.note(f"took {brief(words[0])} as a vertex, though most vertices are integers")
    return vertex


def _question_first_row(source: Source, table: Table) -> None:
    rows, line = table.rows, table.lines[0]
    if len(rows) > 2 and _counts(rows) is not None:
        source.note(f"took line {line} as an edge; if it holds the counts, say --header")
    names = set(rows[0][:2])
    if len(rows) > 1 and _worded(names) and all(map(names.isdisjoint, islice(rows, 1, None))):
        uses = Counter(name for row in rows for name in row[:2])
        # Where other edges stand alone too, the first is nothing special.
        if table.delimiter and not any(uses[u] == uses[v] == 1 for u, v, *_ in rows[1:]):
            cause = "no other row has these names, so this may be a header or an edge"
            raise source.error(line, f"{cause}; say --header or --no-header")
        source.note(f"took line {line} as an edge; if it is a header, say --header")


def _weights(
    source: Source, table: Table, header: Row, ends: tuple[int, int]
) -> tuple[list[Number] | None, str]:
    rows, lines, wanted = table.rows, table.lines, source.reading.weight
    width = max(len(header), max(map(len, rows), default=0))
    others = [i for i in range(width) if i not in ends]
    name = {i: brief(header[i]) if i < len(header) and header[i] else str(i + 1) for i in others}
    words = {i: word(header[i]) for i in others if i < len(header)}
    if wanted:
        chosen = [i for i in others if words.get(i) == word(wanted) or str(i + 1) == wanted]
        if not chosen:
            raise source.error(None, f"there is no column {brief(wanted)} beside the vertices")
    else:
        chosen = [i for i in others if (_WEIGHT.fullmatch(words[i]) if i in words else i == 2)]
        chosen.sort(key=lambda i: "weight" not in words.get(i, ""))
        if not chosen and others == [2] and not _worded(set(column(rows, 2))):
            chosen = others
    cells = column(rows, chosen[0]) if chosen else []
    if cells and all(cell[:1] == "{" for cell in cells):  # as networkx writes attributes
        cells = [match[1] if (match := _NETWORKX_WEIGHT.search(c)) else "" for c in cells]
    elif cells and not header and not any(map(NUMERIC.fullmatch, set(cells))):
        if not table.delimiter and not source.reading.unweighted:
            cause = f"{brief(cells[0])} is not a weight; put names with spaces in double quotes"
            raise source.error(lines[0], f"{cause}, or ignore the column with --unweighted")
        chosen, cells = [], []
    if source.reading.unweighted:
        return None, ""
    if ignored := [name[i] for i in others if i not in chosen[:1]]:
        source.note(f"ignored column {', '.join(ignored[:8])}; see --weight")
    if not any(cells):
        return None, ""
    if blank := cells.count(""):
        source.note(f"took 1 for {counted(blank, 'missing weight')}")
    values = numbers(source, cells, lines, table.delimiter) | {"": 1}
    return [values[cell] for cell in cells], f"column {name[chosen[0]]}"


def _direction(source: Source, comments: list[str], types: Sequence[str] = ()) -> bool | None:
    """What SNAP's and KONECT's first comments, or Gephi's column Type, say."""
    if source.reading.directed:
        return True
    for comment in comments[:5]:
        if said := re.match(r"(?i)\W+(directed graph|asym\b)|\W+(undirected|sym\b|bip\b)", comment):
            return bool(said[1])
    kinds = set(map(str.lower, types))
    return "directed" in kinds if kinds in ({"directed"}, {"undirected"}) else None
