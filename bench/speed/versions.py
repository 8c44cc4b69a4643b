"""The two bibmills that are compared: the checkout, and the release that the targets are set against."""

import compileall
import hashlib
import os
import shutil
import site
import sys
import sysconfig
import venv
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from bench.speed.commands import Measured, measure
from bench.synthetic.cache import root

RELEASE = "c51919c"
CHECKOUT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True, eq=False)
class Version:
    program: Path
    variables: dict[str, str] = field(default_factory=dict)

    def run(self, folder: Path, *arguments: object) -> Measured:
        return measure(folder, [self.program, *arguments], self.variables)


@cache
def new() -> Version:
    """The code of this checkout, wherever the environment's own install points."""
    for package in ("mappings", "producers", "pipeline"):  # As pip does for the release.
        compileall.compile_dir(CHECKOUT / package, quiet=1)
    return Version(Path(sys.executable).with_name("bibmill"), {"PYTHONPATH": str(CHECKOUT)})


@cache
def old() -> Version:
    """Installed once for each environment that the benchmark runs in."""
    environment = hashlib.sha256(f"{os.path.realpath(sys.prefix)} {sys.version}".encode()).hexdigest()[:12]
    folder = root() / f"release-{RELEASE}-{environment}"
    if not (folder / "installed").exists():
        print(f"Installing {RELEASE} in {folder}", file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        _install(folder)
        (folder / "installed").touch()
    return Version(folder / "venv/bin/bibmill")


def _install(folder: Path) -> None:
    """Its virtualenv sees our libraries behind its own packages, so pip adds only bibmill and what we have dropped."""
    source, home = folder / "source.tar", folder / "venv"
    venv.create(home, with_pip=True, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(home)}))
    (packages / "libraries.pth").write_text("\n".join(map(os.path.realpath, site.getsitepackages())))
    measure(CHECKOUT, ["git", "archive", "--prefix=bibmill/", "--output", source, RELEASE])
    measure(folder, [home / "bin/python", "-m", "pip", "install", "--quiet", source])
