"""Graphviz's DOT language: the vertices, links and weights, without the drawing."""

import re
from collections.abc import Iterator
from itertools import pairwise

from checkers.errors import brief
from reductions.formats.network import Listing, as_vertices, attributed
from reductions.formats.source import Source

SKIPPED = r"(?:\s++|//[^\n]*+|\#[^\n]*+|/\*(?s:.*?)\*/)*+"
_TOKEN = re.compile(
    SKIPPED + r'(?:"(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"|(?P<mark>--|->|[{}\[\];,=:+<])'
    r"|(?P<name>(?:[A-Za-z_]|[^\0-\x7f])(?:\w|[^\0-\x7f])*+|-?(?:\.[0-9]+|[0-9]+\.?[0-9]*+)"
    r"(?![\w.]))|(?P<other>\S{1,30})|(?P<end>\Z))"
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_ESCAPES = {'\\"': '"', "\\\\": "\\", "\\\n": ""}
Names = dict[str, None]


class _Parser:
    """Recursive descent. `kind` is a mark, a keyword, `name` or `end`; `value` is its text."""

    def __init__(self, source: Source) -> None:
        self.source, self.text = source, source.text()
        self.attribute = source.reading.weight or "weight"
        self.at, self.counted, self.line = 0, 0, 1
        self.kind = self.value = self.arrow = ""
        self.links: list[tuple[str, str, str | None, int]] = []
        self.subgraphs: dict[str, Names] = {}
        self.advance()

    def advance(self) -> None:
        token = _TOKEN.match(self.text, self.at)
        if token is None or token.lastgroup is None:
            raise self.source.error(self.line, "this is not DOT")
        group, start, self.at = token.lastgroup, token.start(token.lastgroup), token.end()
        self.line += self.text.count("\n", self.counted, start) if group != "end" else 0
        self.counted, self.kind, self.value = start, group, token[group]
        if group == "quoted":
            self.kind = "name"
            self.value = re.sub(r"(?s)\\.", lambda m: _ESCAPES.get(m[0], m[0]), self.value)
        elif self.value == "<":
            self.markup()
        elif group == "mark" or self.value.lower() in _KEYWORDS:
            self.kind = self.value.lower()

    def markup(self) -> None:
        depth = 1
        for angle in _ANGLE.finditer(self.text, self.at):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.kind, self.value = "name", self.text[self.at : angle.start()]
                self.at = angle.end()
                return
        raise self.source.error(self.line, "this < is never closed")

    def accept(self, *kinds: str) -> bool:
        if found := self.kind in kinds:
            self.advance()
        return found

    def expect(self, *kinds: str) -> str:
        value = self.value
        if not self.accept(*kinds):
            wanted = " or ".join("a name" if kind == "name" else f"'{kind}'" for kind in kinds)
            found = "the end of the file" if self.kind == "end" else brief(value)
            raise self.source.error(self.line, f"expected {wanted}, not {found}")
        return value

    def name(self) -> str:
        parts = [self.expect("name")]
        while self.accept("+"):
            parts.append(self.expect("name"))
        return "".join(parts)

    def graph(self) -> Listing:
        strict = self.accept("strict")
        directed = self.expect("graph", "digraph").lower() == "digraph"
        self.arrow, self.links, self.subgraphs = "->" if directed else "--", [], {}
        if self.kind == "name":
            self.name()
        names = self.body(None, 1)
        if strict:  # a later statement is about the same link, and may set its weight
            single: dict[object, tuple[str, str, str | None, int]] = {}
            for link in self.links:
                ends = link[:2] if directed else frozenset(link[:2])
                if ends not in single or link[2] is not None:
                    single[ends] = link
            self.links = list(single.values())
        return attributed(self.source, as_vertices(names), self.links, directed, self.attribute)

    def body(self, weight: str | None, depth: int) -> Names:
        self.source.nesting(self.line, depth)
        self.expect("{")
        names: Names = {}
        while not self.accept("}"):
            if self.kind == "end":
                self.expect("}")
            if self.accept("edge"):
                weight = self.attributes(weight)
            elif self.accept("node", "graph"):
                self.attributes(None)
            elif not self.accept(";"):
                self.statement(names, weight, depth)
        return names

    def statement(self, names: Names, weight: str | None, depth: int) -> None:
        line, groups = self.line, [self.group(weight, depth)]
        if self.accept("="):
            self.name()
            return
        while self.kind in ("--", "->"):
            self.expect(self.arrow)
            groups.append(self.group(weight, depth))
        weight = self.attributes(weight)
        for group in groups:
            names.update(group)
        self.source.limit(line, len(names), "vertices")
        for tails, heads in pairwise(groups):
            self.source.limit(line, len(self.links) + len(tails) * len(heads), "links")
            self.links += ((u, v, weight, line) for u in tails for v in heads)

    def group(self, weight: str | None, depth: int) -> Names:
        """One end of an edge statement: a subgraph, or nodes with their ports."""
        if self.accept("subgraph") and self.kind == "name":
            known = self.subgraphs.setdefault(self.name(), {})
            known.update(self.body(weight, depth + 1) if self.kind == "{" else {})
            return known
        if self.kind == "{":
            return self.body(weight, depth + 1)
        names: Names = {}
        while not names or self.accept(","):
            names[self.name()] = None
            while self.accept(":"):
                self.name()
        return names

    def attributes(self, weight: str | None) -> str | None:
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                value = self.name() if self.accept("=") else "true"
                self.accept(",", ";")
                if key == self.attribute and not self.source.reading.unweighted:
                    weight = value or None
                elif key == "dir" and value != ("forward" if self.arrow == "->" else "none"):
                    self.source.note(f"ignored dir={brief(value)}, which only changes the drawing")
        return weight


def read_dot(source: Source) -> Iterator[Listing]:
    parser = _Parser(source)
    yield parser.graph()
    while parser.kind != "end":
        if not parser.accept(";"):
            yield parser.graph()
