"""Writing files so that a crash or a full disk never leaves half of one."""

import os
import re
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    target = Path(path)
    if target.exists() and not target.is_file():  # a pipe or a device cannot be replaced
        target.write_text(text, encoding="utf-8")
        return
    target = target.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with open(draft, "w", encoding="utf-8", errors="backslashreplace", newline="\n") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def safe_name(text: str) -> str:
    """`text` as one harmless file name.

    >>> safe_name("../x y/thm-2.5")
    'x-y-thm-2.5'
    """
    return re.sub(r"[^A-Za-z0-9_.]+", "-", text).strip(".-")[:120] or "unnamed"
