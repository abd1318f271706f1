"""Turn a solver's DRUP proof into a trimmed LRAT proof.

The proof is walked backwards from the empty clause. Only a lemma that a later step uses gets its
hints worked out, by unit propagation with watched literals, clauses already in use first.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sat.deadline import Deadline


class BrokenProof(Exception):
    """A lemma does not follow by unit propagation."""


class _Database:
    """Clauses that can be switched on and off, numbered from 0."""

    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.live: list[bool] = []
        self.used: set[int] = set()
        self.short: dict[int, None] = {}  # the live clauses with fewer than two literals
        # One watch table for the clauses in use, and one for the others.
        self._watches: tuple[dict[int, list[int]], ...] = (defaultdict(list), defaultdict(list))

    def switch_on(self, c: int) -> None:
        self.live[c] = True
        if len(self.clauses[c]) < 2:
            self.short[c] = None
        else:
            for literal in self.clauses[c][:2]:
                self._watches[c not in self.used][literal].append(c)

    def switch_off(self, c: int) -> None:
        self.live[c] = False
        if len(self.clauses[c]) < 2:
            del self.short[c]
        else:
            for literal in self.clauses[c][:2]:
                self._watches[c not in self.used][literal].remove(c)

    def hints(self, lemma: Sequence[int]) -> list[int]:
        """The clauses that refute the negation of `lemma`, in the order they become unit."""
        reason: dict[int, int] = dict.fromkeys(lemma, -1)  # false literal -> clause that set it
        if any(-literal in reason for literal in lemma):
            return []
        conflict = self._propagate(reason)
        chain, needed = [conflict], set(self.clauses[conflict])
        for literal, c in reversed(reason.items()):
            if c >= 0 and literal in needed:
                chain.append(c)
                needed.update(self.clauses[c])
        for c in chain:
            if c not in self.used:
                self.switch_off(c)
                self.used.add(c)
                self.switch_on(c)
        return chain[::-1]

    def _propagate(self, reason: dict[int, int]) -> int:
        clauses = self.clauses
        for c in self.short:
            if not clauses[c] or clauses[c][0] in reason:
                return c
            reason.setdefault(-clauses[c][0], c)
        trail = list(reason)
        done = [0, 0]
        while done[1] < len(trail):
            table = 0 if done[0] < len(trail) else 1
            watches = self._watches[table]
            false = trail[done[table]]
            done[table] += 1
            watching = watches[false]
            for c in watching[:]:
                clause = clauses[c]
                other = clause[0]
                if other == false:
                    other = clause[0] = clause[1]
                    clause[1] = false
                if -other in reason:
                    continue
                for i in range(2, len(clause)):
                    if (literal := clause[i]) not in reason:
                        clause[1], clause[i] = literal, false
                        watches[literal].append(c)
                        watching.remove(c)
                        break
                else:
                    if other in reason:
                        return c
                    reason[-other] = c
                    trail.append(-other)
        raise BrokenProof


def elaborate(
    formula: Sequence[Sequence[int]], drup: Iterable[str], deadline: Deadline
) -> tuple[list[tuple[list[int], list[int]]], list[int]]:
    """The steps (lemma, hints) of a refutation, and each step's clause number.

    Clauses are numbered from 0: the formula's, then the lemmas of `drup`.
    """
    database = _Database()
    clauses = database.clauses
    clauses += [list(dict.fromkeys(clause)) for clause in formula]
    lemmas: dict[frozenset[int], list[int]] = defaultdict(list)
    events: list[tuple[int, bool]] = []  # (clause, is it added?)
    for line in drup:
        literals = list(dict.fromkeys(map(int, line.removeprefix("d").split()[:-1])))
        if line.startswith("d"):
            # Only lemmas are dropped, and never units: keeping a clause is always sound.
            if len(literals) > 1 and (same := lemmas.get(frozenset(literals))):
                events.append((same.pop(), False))
        elif not literals:
            break
        else:
            lemmas[frozenset(literals)].append(len(clauses))
            events.append((len(clauses), True))
            clauses.append(literals)
    database.live = [False] * len(clauses)
    dropped = {c for c, added in events if not added}
    for c in range(len(clauses)):
        if c not in dropped:
            database.switch_on(c)
    steps, numbers = [([], database.hints([]))], [len(clauses)]  # type: ignore[var-annotated]
    for c, added in reversed(events):
        if not added:
            database.switch_on(c)
            continue
        database.switch_off(c)
        if c in database.used:
            deadline.enforce()
            steps.append((sorted(clauses[c], key=abs), database.hints(clauses[c])))
            numbers.append(c)
    return steps[::-1], numbers[::-1]
