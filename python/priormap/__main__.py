"""The `priormap` command, which is also `python -m priormap`."""

import sys

from . import _native


def main() -> None:
    sys.exit(_native.command([sys.executable, "-m", "priormap"], sys.argv[1:]))


if __name__ == "__main__":
    main()
