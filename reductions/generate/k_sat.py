"""Formulas of a restricted form, grown a clause at a time until they are just unsatisfiable.

Random clauses rarely make a formula with few occurrences unsatisfiable, and never a short one. So
the generator keeps the set of assignments that remain, and prefers clauses that rule out many.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from random import Random

from checkers.problems.formulas import Sat
from checkers.problems.k_sat import KSat, ThreeSat
from reductions.generate.formulas import random_formula

TRACKED = 12  # the most variables whose assignments are kept as the bits of one integer


@cache
def _falsifying(n: int) -> dict[int, int]:
    """For each literal, the set of assignments that make it false."""
    true = [sum(1 << a for a in range(2**n) if a >> v & 1) for v in range(n)]
    return {s * v: ~bits if s > 0 else bits for v, bits in enumerate(true, 1) for s in (1, -1)}


def _clause(rng: Random, form: KSat, spare: dict[int, int], repeats: float) -> list[int] | None:
    """A clause of the form on variables that have occurrences to spare; `None` if there is none."""
    spare, chosen = dict(spare), list[int]()
    for _ in range(rng.randint(form.min_width or form.width, form.width)):
        free = [v for v, left in spare.items() if left]
        fresh, again = [v for v in free if v not in chosen], [v for v in free if v in chosen]
        pool = fresh if form.distinct or (fresh and rng.random() >= repeats) else again or fresh
        if not pool:
            return None
        chosen.append(rng.choice(pool))
        spare[chosen[-1]] -= 1
    common = rng.choice((1, -1))
    sign = {v: common if form.monotone else rng.choice((1, -1)) for v in chosen}
    if not form.monotone and rng.random() < 0.1:  # a repeated variable may have both signs
        return [rng.choice((v, -v)) for v in chosen]
    return [sign[v] * v for v in chosen]


def _remaining(assignments: int, clause: Sequence[int], n: int) -> int:
    failing = assignments
    for literal in clause:
        failing &= _falsifying(n)[literal]
    return assignments & ~failing


def random_k_sat(form: KSat, rng: Random, size: int, most: int | None = None) -> KSat:
    """A formula of the form of `form`, on about `size` variables and with up to `most` clauses."""
    least = form.width if form.distinct else 1
    n = max(size, least)
    used = rng.randint(least, n) if rng.random() < 0.3 else n
    most = most or min(2**form.width, 64) * used
    spare = dict.fromkeys(range(1, used + 1), form.occurrences or most * form.width)
    repeats, greed = rng.choice((0, 0, 0.2, 0.6)), rng.choice((1, 4, 16))
    clauses: list[list[int]] = []
    assignments = (1 << 2 ** min(used, TRACKED)) - 1
    while assignments and len(clauses) < most:
        drawn = [c for _ in range(greed) if (c := _clause(rng, form, spare, repeats))]
        if not drawn:
            break
        if used <= TRACKED:
            drawn.sort(key=lambda clause: _remaining(assignments, clause, used).bit_count())
            assignments = _remaining(assignments, drawn[0], used)
        clauses.append(drawn[0])
        for literal in drawn[0]:
            spare[abs(literal)] -= 1
    count = len(clauses)
    kept = rng.choice((count, count, max(0, count - 1), rng.randint(0, count)))
    return replace(form, variables=n, clauses=rng.sample(clauses, kept))


def any_k_sat(rng: Random, size: int) -> KSat:
    """A formula of any form."""
    width = rng.choice((2, 3, 3, 3, 4))
    form = KSat(
        0,
        (),
        width,
        occurrences=rng.choice((None, None, 3, 4, 6)),
        monotone=rng.random() < 0.3,
        min_width=rng.choice((None, None, 1, 2)),
        distinct=rng.random() < 0.3,
    )
    return random_k_sat(form, rng, size)


def three_sat(rng: Random, size: int) -> ThreeSat:
    """A short formula, since gadgets multiply its length; `size` 3 allows the eight clauses."""
    most = 2 * size + 2
    x: Sat
    if rng.random() < 0.3:
        x = random_formula(Sat, rng, size, (3,))
    else:
        x = random_k_sat(KSat(0, (), 3), rng, size, most)
    return ThreeSat(x.variables, x.clauses[:most])
