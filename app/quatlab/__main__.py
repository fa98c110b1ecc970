"""`python -m quatlab`."""

import sys

from quatlab.cli import main

if __name__ == "__main__":
    sys.exit(main())
