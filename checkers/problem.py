"""What a problem is: a definition, and optionally a model and an objective."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from dataclasses import MISSING, fields
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar, NamedTuple, Self

from checkers.errors import Invalid, Rejected, brief, own_code
from checkers.exact import Number, number, written
from checkers.model import Model

Value = Number | tuple[Number, ...]


class Kind(NamedTuple):
    """How a field or a witness is read and written. Both functions take the instance first."""

    read: Callable[[Any, Any], Any]
    write: Callable[[Any, Any], Any]


def _write_plain(x: object, value: Any) -> Any:
    if isinstance(value, Mapping):
        return {"map": [_write_plain(x, item) for item in value.items()]}
    if isinstance(value, Set):
        return {"set": sorted((_write_plain(x, item) for item in value), key=repr)}
    if isinstance(value, tuple | list | range):
        return [_write_plain(x, item) for item in value]
    if isinstance(value, Fraction | float | Decimal):
        return {"number": written(number(value))}
    return value if value is None or isinstance(value, int | str) else {"python": repr(value)}


def _read_plain(x: object, value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_read_plain(x, item) for item in value)
    if not isinstance(value, dict):
        return number(value) if isinstance(value, float | Decimal) else value
    match list(value.items()):
        case [("map", list(items))]:
            return dict(_read_plain(x, items))
        case [("set", list(items))]:
            return frozenset(_read_plain(x, items))
        case [("number", text)]:
            return number(text)
        case [("python", text)]:
            raise Invalid(f"{brief(text)} has no JSON form")
    return {key: _read_plain(x, item) for key, item in value.items()}


PLAIN = Kind(_read_plain, _write_plain)


def kinds(problem: Any) -> dict[str, Kind]:
    """The kind that each field's annotation carries, `PLAIN` if it carries none."""
    return _kinds(problem if isinstance(problem, type) else type(problem))


@cache
def _kinds(problem: Any) -> dict[str, Kind]:
    found = ((f.name, getattr(f.type, "__metadata__", [None])[0]) for f in fields(problem))
    return {name: kind if isinstance(kind, Kind) else PLAIN for name, kind in found}


class Problem:
    """Base of every problem. A subclass is a frozen dataclass, and its objects are instances."""

    problem: ClassVar[str]
    witness_kind: ClassVar[Kind] = PLAIN

    def __init_subclass__(cls) -> None:
        if "problem" not in vars(cls):
            cls.problem = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", cls.__name__).lower()

    def __post_init__(self) -> None:
        for name, kind in kinds(self).items():
            if kind is not PLAIN:
                try:
                    object.__setattr__(self, name, kind.read(self, getattr(self, name)))
                except Invalid as error:
                    raise type(error)(f"{name}: {error}") from None

    def check(self, witness: Any) -> bool:
        """The definition: is `witness` a solution? Write this or `verify`."""
        try:
            self.verify(witness)
        except Rejected:
            return False
        return True

    def verify(self, witness: Any) -> None:
        """The definition, raising `Rejected` with the reason why `witness` is no solution."""
        raise NotImplementedError(f"{type(self).__name__} needs check(witness)")

    def explain(self, witness: Any) -> str:
        """Why a witness that fails `check` fails."""
        try:
            if self.defines("verify"):
                self.verify(witness)
        except Rejected as reason:
            return str(reason)
        return f"{type(self).__name__}.check rejects it"

    def candidates(self) -> Iterable[Any]:
        """Everything that might be a witness, for brute force."""
        raise NotImplementedError(f"{type(self).__name__} needs candidates() or model()")

    def model(self) -> Model:
        """Constraints whose solutions are the witnesses."""
        raise NotImplementedError(f"{type(self).__name__} has no model()")

    def decode(self, true: Set[Any]) -> Any:
        """The witness for which the decision variables with these keys are true."""
        return frozenset(true)

    def encode(self, witness: Any) -> Set[Hashable]:
        """The keys of the decision variables that `witness` makes true."""
        return set(witness)

    def optimises(self) -> bool:
        """Does this instance ask for an optimum rather than for YES or NO?"""
        return False

    def maximises(self) -> bool:
        return False

    def objective_value(self, witness: Any) -> Value:
        """A solution's value; vectors compare lexicographically."""
        raise Invalid(f"{self.problem} has nothing to optimise")

    def require_better(self, model: Model, value: Any) -> None:
        """Add to this instance's `model` that the solution is strictly better than `value`."""
        raise Invalid(f"{self.problem} has nothing to optimise")

    @classmethod
    def defines(cls, method: str) -> bool:
        return getattr(cls, method) is not getattr(Problem, method)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"problem": self.problem}
        for name, kind in kinds(self).items():
            value = kind.write(self, getattr(self, name))
            if value is not None or kind is PLAIN:
                data[name] = value
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        known = kinds(cls)
        for name in data:
            if name != "problem" and name not in known:
                raise Invalid(f"{cls.problem} has no field {brief(name)}, only {', '.join(known)}")
        for f in fields(cls):  # type: ignore[arg-type]
            if f.name not in data and f.default is MISSING and f.default_factory is MISSING:
                raise Invalid(f"{cls.problem} needs the field '{f.name}'")
        given = {name: data[name] for name in known if name in data}
        if PLAIN not in known.values():
            return cls(**given)
        with own_code(f"this is no instance of {cls.problem}"):
            return cls(
                **{n: PLAIN.read(cls, v) if known[n] is PLAIN else v for n, v in given.items()}
            )
