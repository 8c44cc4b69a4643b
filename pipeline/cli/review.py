"""The commands that decide on imports."""

import click


@click.group()
def review() -> None:
    """Accept, discard, edit, merge and split entities."""
