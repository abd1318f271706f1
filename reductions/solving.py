"""`solve`: choose an engine, decide, and certify."""

from contextlib import suppress
from dataclasses import replace

from checkers.certificate import refute
from checkers.errors import Invalid, Rejected
from checkers.problem import Problem
from reductions.certificates import Certificate
from reductions.errors import SolverFault
from sat.deadline import Deadline

ENGINES = ("auto", "polynomial", "sat", "smt", "brute")


def solve(
    instance: Problem, engine: str = "auto", timeout: float | None = None, minimise: bool = False
) -> Certificate:
    """Decide or optimise `instance`. The evidence has passed the checker when it is returned.

    After `timeout` seconds the answer is `unknown`. `minimise` asks for the lightest part of a
    `family-partition`.
    """
    from reductions import polynomial
    from reductions.deciders import certify, decide

    if engine not in ENGINES:
        raise Invalid(f"the engine '{engine}' is none of {', '.join(ENGINES)}")
    if minimise and (not instance.defines("objective_value") or instance.maximises()):
        raise Invalid(f"{instance.problem} has nothing to minimise")
    if engine == "polynomial":
        return _checked(polynomial.solve(instance, minimise, Deadline(timeout)))
    deadline = Deadline(timeout)
    if engine == "auto":
        with suppress(polynomial.NotPolynomial):
            return _checked(polynomial.solve(instance, minimise, deadline))
    return _checked(certify(decide(instance, deadline, engine, minimise), deadline))


def _checked(certificate: Certificate) -> Certificate:
    x, witness = certificate.instance, certificate.witness
    try:
        if certificate.answer in ("yes", "optimal") and not x.check(witness):
            raise Rejected(x.explain(witness))
        if certificate.answer == "optimal" and x.objective_value(witness) != certificate.value:
            raise Rejected("the witness has another value")
        if certificate.answer in ("no", "optimal"):
            return replace(certificate, reason=refute(x, certificate.refutation, certificate.value))
    except Rejected as error:
        raise SolverFault(f"the checker rejects {certificate.method}'s answer: {error}") from None
    return certificate
