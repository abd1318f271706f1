"""Test hardness proofs.

>>> from reductions import check, solve
>>> from reductions.problems import IndependentSet
>>> triangle = IndependentSet("a b c".split(), [("a", "b"), ("b", "c"), ("c", "a")], k=2)
>>> certificate = solve(triangle)
>>> certificate.answer, bool(check(certificate))
('no', True)
"""

from checkers.errors import Invalid
from checkers.model import Model
from checkers.problem import Problem
from reductions.certificates import Certificate, Checked, check, export_refutation
from reductions.claims import Claim, Conclusion, Reduction, Statement
from reductions.solving import solve
from reductions.version import VERSION as __version__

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
    "check",
    "export_refutation",
    "solve",
]
