"""`python -m reductions`."""

import sys

from reductions.cli import main

if __name__ == "__main__":
    sys.exit(main())
