"""Ballots in CSV: a ranking on each row, a column for each candidate, or a row for each mark."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from checkers.errors import brief
from checkers.exact import Number
from reductions.formats.ballots import Ballots, Ranking, Vote, checked, read_preflib
from reductions.formats.detection import detect
from reductions.formats.source import FilePath, Reading, Source, counted, opened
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

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()  # noqa: SIM905
_PLACE = "(?:rank|ranking|choice|pref|preference|place|position|pick)"
_CHOICE = re.compile(
    rf"{_PLACE}([0-9]{{1,6}})|([0-9]{{1,6}})(?:st|nd|rd|th|(?={_PLACE})){_PLACE}?"
    rf"|({'|'.join(_ORDINALS)}){_PLACE}?"
)
_COUNT = re.compile(r"count|counts|votes|voters|ballots|weight|frequency|freq|numberofvot\w+")
_VOTER = re.compile(
    r"((voter|ballot|respondent|judge|user|participant)(id|name|no|number)?|id|name|)"
)
_ASIDE = re.compile(
    r"timestamp|time|date|email(address)?|precinct|district|comments?|notes?|remarks?"
)
_CANDIDATE = re.compile(r"candidate|alternative|option|item")
_RANK = re.compile(rf"{_PLACE}|order")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}((\.[0-9]{3})+|(,[0-9]{3})+)")
_UNRANKED = {"", "-", "n/a", "na", "nan", "null", "skipped", "undervote", "#n/a"}


def read_ballots(path: FilePath, reading: Reading | None = None) -> Ballots:
    """The ballots in a PrefLib or CSV file; `-` is standard input."""
    with opened(path, reading) as source:
        format = detect(source)
        if format == "preflib":
            return read_preflib(source)
        if format not in ("csv", "edges"):
            raise source.error(None, f"this reads as {format}, and ballots are PrefLib or CSV")
        table = read_table(source, spaces=False)
        header = _take_header(source, table)
        if not table.rows:
            raise source.error(None, "there are no ballots")
        _refuse_totals(source, table)
        ballots = _with_header(source, table, header) if header else _bare(source, table)
        if not ballots.candidates:
            raise source.error(None, "no ballot ranks any candidate")
        if blank := sum(not ranking for _, ranking in ballots.votes):
            source.note(f"found {counted(blank, 'row')} on which no one is ranked")
        note_lookalikes(source, ballots.candidates)
        return ballots


def _matching(pattern: re.Pattern[str], header: Row) -> list[int]:
    return [i for i, name in enumerate(header) if pattern.fullmatch(word(name))]


def _marks(cells: Iterable[str]) -> bool:
    """Are these ranks or blanks, with at least one rank?"""
    filled = {cell for cell in cells if cell.lower() not in _UNRANKED}
    return bool(filled) and all(map(NUMERIC.fullmatch, filled))


def _only_words(cells: Iterable[str]) -> bool:
    filled = {cell for cell in cells if cell.lower() not in _UNRANKED}
    return bool(filled) and not any(re.search(r"\d", cell) for cell in filled)


def _skip_title(source: Source, table: Table, uses: Counter[str]) -> None:
    """A title stands above a header of choices, or is a lone cell whose text is on no ballot."""
    rows, top = table.rows, 0
    if max(map(len, rows)) > 1:
        while top < min(MAX_TITLE, len(rows) - 1) and len(rows[top]) == 1:
            if uses[rows[top][0]] > 1 or re.search("[>=]", rows[top][0]):
                break
            top += 1
    for i, row in enumerate(rows[:MAX_TITLE]):
        if len(_matching(_CHOICE, row)) > 1:
            top = max(top, i)
            break
    if top:
        source.note(f"skipped {counted(top, 'line')} of title, starting {brief(rows[0][0])}")
        del rows[:top], table.lines[:top]


def _take_header(source: Source, table: Table) -> Row:
    rows, lines = table.rows, table.lines
    if source.reading.header is False or not rows:
        return ()
    uses = Counter(cell for row in rows for cell in row)
    _skip_title(source, table, uses)
    first = rows[0]
    if not source.reading.header and len(_matching(_CHOICE, first)) < 2:
        known = (_CHOICE, _COUNT, _VOTER, _RANK, _ASIDE)
        named = any(word(first[i]) for pattern in known for i in _matching(pattern, first))
        recurs = any(uses[cell] > first.count(cell) for cell in first if cell)
        if recurs or (len(rows) == 1 and not named) or ">" in "".join(first):
            return ()
        places = first == tuple(map(str, range(1, len(first) + 1)))
        ranks = not _marks(first) and _marks(cell for row in rows[1:] for cell in row[1:])
        if not (named or places or ranks):
            cause = "no other row has these names, so this may be a header or a ballot"
            raise source.error(lines[0], f"{cause}; say --header or --no-header")
    del rows[0], lines[0]
    if first in rows and not _marks(first):
        raise source.error(lines[rows.index(first)], "the header is repeated; remove this line")
    return first


def _refuse_totals(source: Source, table: Table) -> None:
    *others, last = table.rows
    fresh = set(last).difference(*others) if others else set()
    if any(word(cell) in ("total", "totals", "sum", "grandtotal") for cell in fresh):
        raise source.error(table.lines[-1], "this looks like a row of totals; remove it")


def _counts(source: Source, table: Table, index: int | None) -> list[int]:
    if index is None:
        return [1] * len(table.rows)
    cells = column(table.rows, index)
    if all(re.fullmatch("[0-9]+[.,]000", cell) for cell in cells):
        cause = f"the count {brief(cells[0])} may have decimals or thousands; write only digits"
        raise source.error(table.lines[0], cause)
    # A count is whole, so any other separator before three digits marks thousands.
    cells = [re.sub("[.,]", "", cell) if _THOUSANDS.fullmatch(cell) else cell for cell in cells]
    values = numbers(source, cells, table.lines, table.delimiter)
    counts = []
    for line, cell in zip(table.lines, cells, strict=True):
        count = values.get(cell)
        if not isinstance(count, int) or count < 0:
            raise source.error(line, f"the count {brief(cell)} is not a whole number of voters")
        counts.append(count)
    return counts


def _bare(source: Source, table: Table) -> Ballots:
    rows, lines = table.rows, table.lines
    if all(len(row) == 1 for row in rows) and any(re.match(r"\d+ *:", row[0]) for row in rows):
        rows[:] = [tuple(map(str.strip, row[0].split(":", 1))) for row in rows]
    width = max(map(len, rows))
    if width == 1 and source.reading.header is None and not any(">" in row[0] for row in rows):
        cause = "no row has a second choice; separate candidates with commas or >"
        raise source.error(lines[0], f"{cause}, or say --no-header if each names only one")
    firsts, others = column(rows, 0), {cell for row in rows for cell in row[1:] if cell}
    counted_first = _marks(firsts) and bool(others) and not any(map(NUMERIC.fullmatch, others))
    distinct = len(set(firsts)) == len(rows) > 2 and others and others.isdisjoint(firsts)
    running = firsts == [str(i) for i in range(1, len(rows) + 1)] and len(rows) > 1
    if source.reading.header is None and (running if counted_first else distinct):
        cause = "the first column may name the voters"
        raise source.error(lines[0], f"{cause}; add a header such as 'voter' or 'count' above it")
    if counted_first:
        source.note(
            f"took the first column as the number of voters, on {counted(len(rows), 'row')}"
        )
    elif _marks(others):
        source.note("took the numbers as candidates, best first; ranks need a header of names")
    return _rankings(source, table, range(counted_first, width), 0 if counted_first else None)


def _with_header(source: Source, table: Table, header: Row) -> Ballots:
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) > len(header):
            raise source.error(line, f"{len(row)} columns where the header has {len(header)}")
    voter, candidate, rank = (_matching(p, header) for p in (_VOTER, _CANDIDATE, _RANK))
    if voter and candidate and rank:
        return _row_for_each_mark(source, table, voter[0], candidate[0], rank[0])
    counts = _matching(_COUNT, header)
    if len(counts) > 1:
        raise source.error(
            None, f"{' and '.join(brief(header[i]) for i in counts)} may be the count"
        )
    count = counts[0] if counts else None
    choices = sorted(_matching(_CHOICE, header), key=lambda i: _place(header[i]))
    aside = {*voter, *counts, *_matching(_ASIDE, header)}
    used = choices or [i for i in range(len(header)) if i not in aside]
    if len({_place(header[i]) for i in choices}) < len(choices):
        raise source.error(None, "two columns are for the same place")
    ranks = [i for i in used if not choices and _marks(column(table.rows, i))]
    if ranks:  # beside ranks, a column of words is no candidate's
        used = [i for i in used if i in ranks or not _only_words(column(table.rows, i))]
    if ignored := [brief(name) for i, name in enumerate(header) if i not in (*used, count)]:
        source.note(f"ignored column {', '.join(ignored[:8])}")
    if ranks:
        return _column_for_each_candidate(source, table, header, used, count)
    if not choices:
        source.note("took the columns from left to right as first choice, second choice, ...")
    return _rankings(source, table, used, count)


def _place(name: str) -> int:
    match = _CHOICE.fullmatch(word(name))
    place = next(filter(None, match.groups())) if match else "0"
    return int(place) if place.isdecimal() else _ORDINALS.index(place) + 1


def _rankings(source: Source, table: Table, used: Sequence[int], count: int | None) -> Ballots:
    votes: list[Vote] = []
    blanks: Counter[str] = Counter()
    counts = _counts(source, table, count)
    for line, row, voters in zip(table.lines, table.rows, counts, strict=True):
        cells = [row[i] for i in used if i < len(row)]
        blanks.update(cell for cell in cells if cell and cell.lower() in _UNRANKED)
        cells = [cell for cell in cells if cell.lower() not in _UNRANKED]
        if "overvote" in map(str.lower, cells):
            raise source.error(line, "an overvote names no candidate; write a tie as A=B")
        if len(cells) == 1:
            cells = [part for cell in cells for part in cell.split(">")]
        ranking = tuple(tuple(name.strip() for name in cell.split("=")) for cell in cells)
        if not all(map(all, ranking)):
            raise source.error(line, "a name is missing beside = or >")
        votes.append((voters, checked(source, line, ranking)))
    if blanks:
        source.note(f"took {counted(blanks.total(), 'cell')} such as {brief(min(blanks))} as blank")
    names = Counter(name for _, ranking in votes for group in ranking for name in group)
    if len(votes) > 2 and (rare := [name for name, rows in names.items() if rows == 1]):
        # A remark, a footer or a misspelling would otherwise stand for election unnoticed.
        source.note(f"found {counted(len(rare), 'candidate')} on one row only: {brief(rare)}")
    return Ballots(tuple(names), tuple(votes))


def _grouped(ranks: Mapping[str, Number]) -> Ranking:
    groups: dict[Number, list[str]] = {}
    for name, rank in ranks.items():
        groups.setdefault(rank, []).append(name)
    return tuple(tuple(groups[rank]) for rank in sorted(groups))


def _ranks(source: Source, table: Table, index: int) -> list[Number | None]:
    cells = ["" if cell.lower() in _UNRANKED else cell for cell in column(table.rows, index)]
    values = numbers(source, cells, table.lines, table.delimiter)
    for cell, value in values.items():
        if value < 1:
            cause = f"the rank {brief(cell)} is below 1; leave an unranked candidate blank"
            raise source.error(table.lines[cells.index(cell)], cause)
    return [values.get(cell) for cell in cells]


def _column_for_each_candidate(
    source: Source, table: Table, header: Row, used: Sequence[int], count: int | None
) -> Ballots:
    names = [header[i] for i in used]
    bracketed = [re.fullmatch(r".*\[(.+)\]", name) for name in names]  # as survey forms export
    if all(bracketed):
        names = [match[1] for match in bracketed if match]
    if len(set(names)) < len(names):
        raise source.error(None, f"two columns are named {brief(max(names, key=names.count))}")
    rows = zip(*(_ranks(source, table, i) for i in used), strict=True)
    rankings = [_grouped({n: r for n, r in zip(names, row, strict=True) if r}) for row in rows]
    source.note(f"took {counted(len(names), 'column')} as candidates and their ranks, 1 being best")
    return Ballots(tuple(names), tuple(zip(_counts(source, table, count), rankings, strict=True)))


def _row_for_each_mark(
    source: Source, table: Table, voter: int, candidate: int, rank: int
) -> Ballots:
    voters, names = column(table.rows, voter), column(table.rows, candidate)
    marks: dict[str, dict[str, Number]] = {}
    ranks = _ranks(source, table, rank)
    for line, who, name, place in zip(table.lines, voters, names, ranks, strict=True):
        if not who or not name:
            raise source.error(line, "the voter or the candidate is missing")
        if name in marks.setdefault(who, {}):
            raise source.error(line, f"{brief(who)} ranks {brief(name)} twice")
        if place is not None:
            marks[who][name] = place
    return Ballots(tuple(dict.fromkeys(names)), tuple((1, _grouped(m)) for m in marks.values()))
