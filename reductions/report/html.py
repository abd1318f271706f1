"""An audit's results as one self-contained page."""

from collections.abc import Sequence
from html import escape

from reductions.report import terminal
from reductions.results import Result
from reductions.version import VERSION


def render(results: Sequence[Result], *, seed: int, command: str, campaign: bool = False) -> str:
    """The page. `command` repeats the run; in a `campaign`, cases may repeat."""
    ordered = sorted(results, key=lambda result: not result.failures)
    texts = [terminal.summary(results, not campaign)]
    texts += [terminal.detail(result, distinct=not campaign) for result in ordered]
    texts.append(f"reductions {VERSION}, seed {seed}: {command}")
    body = "".join(f"<pre>{escape(text)}</pre>\n" for text in texts)
    return f'<!doctype html>\n<meta charset="utf-8">\n<title>Audit report</title>\n{body}'
