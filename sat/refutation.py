"""The LRAT refutation of a model that a search found to have no solution."""

from contextlib import closing
from typing import Any

from checkers.cnf import refuted_clauses
from checkers.model import Model
from sat.deadline import Deadline
from sat.elaborate import BrokenProof, elaborate
from sat.engines import ProvingEngine


def refute(model: Model, cycles: list[list[int]], deadline: Deadline) -> dict[str, Any]:
    """Solve again with a proof (proof logging leaks memory, so searches run without it)."""
    clauses = refuted_clauses(model, cycles)
    drup: list[str] = []
    if all(clauses):
        with closing(ProvingEngine(clauses)) as engine:
            while (answer := engine.step(deadline)) is None:
                pass
            if answer:
                raise BrokenProof("the clauses to refute are satisfiable")
            drup = engine.proof()
    steps, numbers = elaborate(clauses, drup, deadline)
    fixed = len(clauses) - len(cycles)
    used = {hint for _, hints in steps for hint in hints}
    kept = [c for c in range(fixed, len(clauses)) if c in used]
    name = {c: i for i, c in enumerate([*range(fixed), *kept, *numbers], 1)}
    proof = [
        " ".join(map(str, [name[c], *lemma, 0, *(name[hint] for hint in hints), 0]))
        for c, (lemma, hints) in zip(numbers, steps, strict=True)
    ]
    return {"kind": "lrat", "cycles": [cycles[c - fixed] for c in kept], "proof": proof}
