"""`python -m wallflow` is the wallflow program that came with this package."""
import os
import sys

from . import _core


def main() -> None:
    program = os.path.join(os.fsdecode(_core.installation()), "bin", "wallflow")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
