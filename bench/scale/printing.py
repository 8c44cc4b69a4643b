"""Markdown tables."""

from collections.abc import Iterable, Sequence


def print_table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The first column is text, and the others are figures."""
    body = list(rows)
    widths = [max(3, *map(len, column)) for column in zip(head, *body, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    for first, *figures in (head, rule, *body):
        print("| " + " | ".join([first.ljust(widths[0]), *map(str.rjust, figures, widths[1:])]) + " |")
    print(flush=True)
