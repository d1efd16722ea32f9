"""``python -m pandas_censored`` runs the command line."""

from pandas_censored.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
