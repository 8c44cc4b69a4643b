"""A subject, an author and a publisher with very many links each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click

from bench.scale.printing import print_table
from bench.speed.commands import Measured
from bench.speed.runs import quick
from bench.speed.versions import new

_NAMES = {"subject": "Orchards", "author": "Quill, Ada", "publisher": "Folio House"}
_NEXT_NAMES = {"subject": "Fruit gardens", "author": "Quill, Adelaide", "publisher": "Folio Press"}
_AUTHORITIES = {"subject": ("sh1", "150", "  "), "author": ("n1", "100", "1 ")}
"""The number, tag and indicators. No authority record describes a Publisher, so an editor renames that."""

_ORDINARY_LINKS = 20
"""Of each subject, author and publisher in the load without hubs."""


@dataclass(frozen=True)
class _Catalogue:
    folder: Path
    name: str
    workers: int

    def command(self, *arguments: object) -> Measured:
        return new().run(self.folder, *arguments, "-w", self.name, "--json")

    def run(self, records: Iterable[bytes]) -> Measured:
        with (self.folder / "input.mrc").open("wb") as file:
            file.writelines(records)
        return self.command("run", "input.mrc", "--no-load", "--workers", self.workers)

    def rename(self, role: str, bbid: str) -> Measured:
        if role in _AUTHORITIES:
            return self.run([_authority(role, renamed=True)])
        self.command("review", "edit", bbid, "--set", f"name={_NEXT_NAMES[role]}", "--by", "bench")
        return self.command("normalize", "--workers", self.workers)


def measure_hub(scratch: Path, links: int, workers: int) -> None:
    plain, catalogue = _Catalogue(scratch, "plain", workers), _Catalogue(scratch, "hubs", workers)
    ordinary_books = (_book(number, f" {number // _ORDINARY_LINKS}") for number in range(links))
    rows = [_row("First load without hubs", plain.run(ordinary_books))]
    catalogue.run(_authority(role, renamed=False) for role in _AUTHORITIES)
    rows.append(_row("First load with hubs", catalogue.run(map(_book, range(links)))))
    hubs = _hubs(catalogue)
    rows += _shows(catalogue, hubs, links, "after the load")
    for role, bbid in hubs.items():
        renaming = catalogue.rename(role, bbid)
        if renaming.summary["entities"]["updated"] <= links:
            raise click.ClickException(f"Renaming the {role} did not reach all that link to it: {renaming.output}")
        rows.append(_row(f"Renaming the {role}", renaming))
    rows += _shows(catalogue, hubs, links, "after the renaming")
    print_table([f"{links:,} records", "Entities or links", "Seconds", "Largest process, GB"], rows)


def _hubs(catalogue: _Catalogue) -> dict[str, str]:
    targets = {link["type"]: link["target"] for link in catalogue.command("show", "loc:1").summary["relationships"]}
    return {role: targets[role] for role in _NAMES}


def _shows(catalogue: _Catalogue, hubs: dict[str, str], links: int, when: str) -> Iterator[list[str]]:
    for role, bbid in hubs.items():
        show = partial(catalogue.command, "show", bbid)
        shown = show()
        if (total := shown.summary["inverse"]["total"]) < links:
            raise click.ClickException(f"The {role} has only {total:,} links.")
        yield [f"`show` the {role} {when}", f"{total:,}", f"{quick(show):.2f}", _gigabytes(shown)]


def _row(title: str, run: Measured) -> list[str]:
    counts = run.summary["entities"]
    return [title, f"{counts['created'] + counts['updated']:,}", f"{run.seconds:.1f}", _gigabytes(run)]


def _gigabytes(measured: Measured) -> str:
    return f"{measured.peak_bytes / 1e9:.2f}"


def _book(number: int, suffix: str = "") -> bytes:
    """With a suffix, it names others than the hubs."""
    subject, author, publisher = (name + _in_letters(suffix) for name in _NAMES.values())
    fields = {"100": f"1 $a{author}", "245": f"10$aTitle {number}", "260": f"  $b{publisher}", "650": f" 0$a{subject}"}
    if number % 2:  # Both an edition and its work link to an author, so half the records make as many links.
        del fields["100"]
    return _record("a", {"001": str(number + 1), "003": "DLC", **fields})


def _in_letters(digits: str) -> str:
    """Figures in a name would be read as dates."""
    return digits.translate(str.maketrans("0123456789", "bdgkmaeiou"))


def _authority(role: str, *, renamed: bool) -> bytes:
    (number, tag, indicators), name, next_name = _AUTHORITIES[role], _NAMES[role], _NEXT_NAMES[role]
    fields = {"001": number, "003": "DLC", "005": f"202{renamed:d}0101120000.0", "010": f"  $a{number}"}
    fields[tag] = f"{indicators}$a{next_name if renamed else name}"
    if renamed:
        fields[f"4{tag[1:]}"] = f"{indicators}$a{name}"
    return _record("z", fields)


def _record(kind: str, fields: dict[str, str]) -> bytes:
    """ISO 2709 from ASCII text. pymarc is slow for a million."""
    directory = data = ""
    for tag, text in fields.items():
        directory += f"{tag}{len(text) + 1:04}{len(data):05}"
        data += text.replace("$", "\x1f") + "\x1e"
    base = 24 + len(directory) + 1
    level = "m" if kind == "a" else " "
    return f"{base + len(data) + 1:05}n{kind}{level} a22{base:05} a 4500{directory}\x1e{data}\x1d".encode()
