"""`python -m bibmill` is the `bibmill` command."""

from pipeline.cli.main import main

__all__ = ["main"]

if __name__ == "__main__":
    main()
