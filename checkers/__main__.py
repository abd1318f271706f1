"""`python -m checkers CERT...`: verify certificates with the standard library alone."""

import argparse
import signal
import sys
from collections.abc import Sequence

from checkers.certificate import verify
from checkers.document import documents, read_text
from checkers.errors import Invalid, Rejected
from checkers.problem import Problem
from checkers.problems import read_instance


def _check(path: str, about: Problem | None) -> set[int]:
    statuses = set()
    for line, certificate in documents(read_text(path)):
        place = path if line == 1 else f"{path}:{line}"
        try:
            meaning = verify(certificate, about)
        except Rejected as reason:
            print(f"{place}: REJECTED: {reason}")
            statuses.add(1)
        except Invalid as error:
            raise Invalid(f"line {line}: {error}") from None
        else:
            undecided = certificate["answer"] == "unknown"
            print(f"{place}: {'undecided' if undecided else 'accepted'}: {meaning}")
            statuses.add(3 if undecided else 0)
    return statuses


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 accepted, 1 rejected, 2 unreadable, 3 the answer is `unknown`."""
    parser = argparse.ArgumentParser(prog="python -m checkers", description=main.__doc__)
    parser.add_argument("certificates", nargs="+", metavar="CERT")
    parser.add_argument("--instance", metavar="FILE", help="the JSON instance they must be about")
    options = parser.parse_args(arguments)
    about, statuses = None, set()
    try:
        if options.instance is not None:
            (_, first), *others = documents(read_text(options.instance))
            if others:
                raise Invalid("expected one instance")
            about = read_instance(first)
    except Invalid as error:
        print(f"error: {options.instance}: {error}", file=sys.stderr)
        return 2
    for path in options.certificates:
        try:
            statuses |= _check(path, about)
        except Invalid as error:
            print(f"error: {path}: {error}", file=sys.stderr)
            statuses.add(2)
    return min(statuses - {0}, default=0)


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    if hasattr(signal, "SIGPIPE"):  # end quietly when the reader leaves, as `head` does
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
    except MemoryError:
        print("error: out of memory", file=sys.stderr)
        sys.exit(3)
