"""Run the command line as `python -m bankput`."""

from bankput.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
