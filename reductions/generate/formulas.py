"""Formulas: every small one, and random ones near the threshold of satisfiability."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice, permutations
from random import Random
from typing import TypeVar

from checkers.problems.formulas import Formula

F = TypeVar("F", bound=Formula)
_WIDTHS = ((3,), (3,), (3,), (2,), (2, 3), (1, 2, 3), (2, 3, 4), (1, 2, 3, 4, 5), (2, 2, 4, 6))


def all_formulas(problem: type[F], size: int, widths: Sequence[int] = (1, 2, 3)) -> Iterator[F]:
    """Every formula whose variables and clauses number `size` together, up to renaming."""
    for n in range(size, 0, -1):
        literals = [sign * v for v in range(1, n + 1) for sign in (1, -1)]
        pool = [c for w in widths for c in combinations_with_replacement(literals, w)]
        for clauses in combinations_with_replacement(pool, size - n):
            if not clauses or _first_of_its_kind(n, clauses):
                yield problem(n, clauses)


def _first_of_its_kind(n: int, clauses: Sequence[Sequence[int]]) -> bool:
    def renamed(name: Sequence[int]) -> list[list[int]]:
        rows = ([name[v - 1] if v > 0 else -name[-v - 1] for v in clause] for clause in clauses)
        return sorted(map(sorted, rows))

    own = renamed(range(1, n + 1))
    return all(own <= renamed(name) for name in permutations(range(1, n + 1)))


def random_formula(problem: type[F], rng: Random, n: int, widths: Sequence[int] | None = None) -> F:
    """A formula on n variables with about one expected solution, or with a planted one.

    Some repeat a variable within a clause, leave variables unused, or have no negation.
    """
    widths = widths or rng.choice(_WIDTHS)
    allows = problem(0, ()).allows
    if not allows(1, 1) and rng.random() < 0.9:  # one unit clause would settle the answer
        widths = [w for w in widths if w > 1] or widths
    chance = sum(
        math.comb(w, true) / 2**w for w in widths for true in range(w + 1) if allows(true, w)
    ) / len(widths)
    critical = n * math.log(2) / -math.log(min(max(chance, 0.1), 0.875))
    count = round(critical * rng.uniform(0.15, 1.4)) + rng.randrange(2)
    used = range(1, (rng.randint(1, n) if rng.random() < 0.15 else n) + 1)
    repeats, negation = rng.choice((0, 0, 0.1, 0.6)), rng.choice((0.5, 0.5, 0.5, 0.2, 0))
    planted = {v for v in used if rng.random() < 0.5} if rng.random() < 0.3 else None

    def clause() -> list[int]:
        width = rng.choice(widths)
        free = width > len(used) or rng.random() < repeats
        chosen = rng.choices(used, k=width) if free else rng.sample(used, width)
        return [-v if rng.random() < negation else v for v in chosen]

    def fits(literals: Sequence[int]) -> bool:
        if planted is None:
            return True
        return allows(sum((abs(v) in planted) == (v > 0) for v in literals), len(literals))

    drawn = (clause() for _ in range(4 * count))
    return problem(n, list(islice(filter(fits, drawn), count)))
