"""`python -m dary_fp`."""

import sys

from dary_fp.cli import main

if __name__ == "__main__":
    sys.exit(main())
