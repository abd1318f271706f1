"""When a search must stop."""

import math
import time


class OutOfTime(Exception):
    """The search ended without an answer."""


class Deadline:
    """A moment `seconds` from now; `None` means never."""

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    def remaining(self) -> float:
        return self._end - time.monotonic()

    def enforce(self) -> None:
        if self.remaining() <= 0:
            raise OutOfTime
