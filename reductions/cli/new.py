"""`reductions new`."""

import argparse
import re
import shlex
from importlib.resources import files
from pathlib import Path
from string import Template

from checkers.errors import Invalid, brief

_TAKEN = ("Clique", "False", "IndependentSet", "None", "Reduction", "True")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the proof's name; the file is NAME.py")


def run(options: argparse.Namespace) -> int:
    path = Path(options.name.removesuffix(".py") + ".py")
    if not re.fullmatch(r"\w[\w .-]*", path.name):
        raise Invalid(f"{brief(options.name)}: a name is made of letters, digits, '_' and '-'")
    name = "".join(word[0].upper() + word[1:] for word in re.findall("[A-Za-z0-9]+", path.stem))
    if not name.isidentifier() or name in _TAKEN:
        name = f"Proof{name}"
    template = Template(files(__package__).joinpath("starter.txt").read_text(encoding="utf-8"))
    try:
        with open(path, "x", encoding="utf-8") as stream:
            stream.write(template.substitute(name=name, file=shlex.quote(path.name)))
    except FileExistsError:
        raise Invalid(f"{path}: the file exists, and is left as it is") from None
    print(f"wrote {path}; now run: {shlex.join(['reductions', 'audit', str(path)])}")
    return 0
