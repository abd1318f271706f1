"""Test hardness proofs.

>>> from reductions import check, solve
>>> from reductions.problems import IndependentSet
>>> triangle = IndependentSet("a b c".split(), [("a", "b"), ("b", "c"), ("c", "a")], k=2)
>>> certificate = solve(triangle)
>>> certificate.answer, bool(check(certificate))
('no', True)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from checkers.errors import Invalid
from checkers.model import Model
from checkers.problem import Problem
from reductions.auditing import audit
from reductions.certificates import Certificate, Checked, check, export_refutation
from reductions.claims import Claim, Conclusion, Reduction, Statement
from reductions.solving import solve
from reductions.version import VERSION as __version__

if TYPE_CHECKING:
    from reductions.applications.activation import spread
    from reductions.applications.cores import degeneracy
    from reductions.applications.ranking import rank

_APPLICATIONS = {"degeneracy": "cores", "rank": "ranking", "spread": "activation"}

__all__ = [
    "Certificate",
    "Checked",
    "Claim",
    "Conclusion",
    "Invalid",
    "Model",
    "Problem",
    "Reduction",
    "Statement",
    "__version__",
    "audit",
    "check",
    "degeneracy",
    "export_refutation",
    "rank",
    "solve",
    "spread",
]


def __getattr__(name: str) -> Any:
    """The applications are imported on first use, as they bring in NumPy."""
    if name not in _APPLICATIONS:
        raise AttributeError(f"module 'reductions' has no attribute {name!r}")
    return getattr(import_module(f"reductions.applications.{_APPLICATIONS[name]}"), name)
