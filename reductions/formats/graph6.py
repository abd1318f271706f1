"""nauty's graph6, sparse6 and digraph6, one graph on each line."""

import re
from collections.abc import Iterator
from math import isqrt

from checkers.errors import brief
from reductions.formats.network import Link, Listing
from reductions.formats.source import Source

_LINE = re.compile(
    r"(?:>>(?:graph|sparse|digraph)6<<)?([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)"
)
_HEADER = re.compile(r">>(graph|sparse|digraph)6<<")
_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_SET_BITS = {63 + value: value.bit_count() for value in range(64)}


def _size(text: str) -> int:
    return int(text[{1: 0, 4: 1, 8: 2}[len(text)] :].translate(_BITS), 2)


def _length(kind: str, n: int) -> int:
    """The number of characters after the size, in the two dense formats."""
    return ((n * n if kind else n * (n - 1) // 2) + 5) // 6


def looks_like_graph6(start: str) -> bool:
    lines = start.split("\n", 2)[:2]
    if _HEADER.match(start):
        return True
    first, second = (_LINE.fullmatch(line.strip()) for line in lines)
    if not first or not (second or not lines[1].strip()):
        return False
    return first[1] == ":" or len(first[3]) == _length(first[1], _size(first[2]))


def read_graph6(source: Source) -> Iterator[Listing]:
    for line, text in source.stream():
        if _HEADER.fullmatch(text):
            continue
        if not (match := _LINE.fullmatch(text)):
            cause = "incremental sparse6 is not supported" if text[0] == ";" else brief(text)
            raise source.error(line, f"not graph6, sparse6 or digraph6: {cause}")
        kind, n, data = match[1], _size(match[2]), match[3]
        source.limit(line, n, "vertices")
        if kind == ":":
            source.limit(line, 6 * len(data) // (max(1, (n - 1).bit_length()) + 1), "edges")
            yield Listing(range(n), _sparse(n, data.translate(_BITS)), False)
            continue
        if len(data) != _length(kind, n):
            cause = f"{n:,} vertices need {_length(kind, n):,} characters, not {len(data):,}"
            raise source.error(line, cause)
        if len(data) > 10_000:
            source.limit(line, sum(data.count(chr(c)) * k for c, k in _SET_BITS.items()), "links")
        yield Listing(range(n), _dense(n, data, directed=bool(kind)), bool(kind))


def _dense(n: int, data: str, directed: bool) -> list[Link]:
    pairs: list[Link] = []
    for run in re.finditer(r"[^?]+", data):
        for one in re.finditer("1", run[0].translate(_BITS)):
            at = 6 * run.start() + one.start()
            if directed:
                u, v = divmod(at, n)
            else:
                v = (1 + isqrt(1 + 8 * at)) // 2
                u = at - v * (v - 1) // 2
            if max(u, v) < n:  # the rest is padding
                pairs.append((u, v))
    return pairs


def _sparse(n: int, bits: str) -> list[Link]:
    width = (n - 1).bit_length()
    pairs: list[Link] = []
    v = 0
    for at in range(0, len(bits) - width, width + 1):
        v += bits[at] == "1"
        u = int(bits[at + 1 : at + 1 + width] or "0", 2)
        if max(u, v) >= n:
            break
        if u > v:
            v = u
        else:
            pairs.append((u, v))
    return pairs
