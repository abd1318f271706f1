from itertools import combinations, product

from checkers.model import Model


def pigeons(holes, count=None):
    """Unsatisfiable with more pigeons than holes, and out of any solver's reach from 14 holes."""
    model, birds = Model(), range(holes + 1 if count is None else count)
    sits = model.variables(list(product(birds, range(holes))))
    for bird in birds:
        model.clause(sits[bird, hole] for hole in range(holes))
    for hole, (a, b) in product(range(holes), combinations(birds, 2)):
        model.clause([-sits[a, hole], -sits[b, hole]])
    return model


def random_model(rng):
    """Clauses, inequalities and arcs, with repeats, tautologies, loops and idle variables."""
    model, n = Model(), rng.randint(1, 6)
    literals = [sign * v for v in model.variables(range(n)).values() for sign in (1, -1)]
    for _ in range(rng.randint(0, 2 * n)):
        model.clause(rng.choices(literals, k=rng.choice([1, 2, 2, 3, 3, 3, 4])))
    for _ in range(rng.randint(0, 2)):
        weights = rng.choices(range(1, 5), k=6)
        model.at_most(rng.choices(literals, k=6), rng.randint(4, 12), weights)
    for _ in range(rng.randint(0, 2)):
        model.acyclic((*rng.choices(range(5), k=2), x) for x in rng.choices(literals, k=7))
    return model
