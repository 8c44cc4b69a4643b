"""Reads the README and the manual: their code blocks, commands, links and headings."""

import re
import shlex
from dataclasses import dataclass
from functools import cache
from itertools import dropwhile, groupby, pairwise, takewhile
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
MANUAL = ROOT / "docs"
PAGES = [README, *sorted(MANUAL.glob("*.md"))]
SAMPLES = ROOT / "data/samples"

_SHELLS = "", "sh", "console", "crontab", "ini"
LANGUAGES = *_SHELLS, "toml", "python", "sql", "yaml", "text"
"""An indented block has no language. Output, and all else that is no example to run, is `text`."""
_BEFORE_A_COMMAND = re.compile(r"^(\$ |ExecStart=|([\d*/,-]+ +){5})")


@dataclass(frozen=True)
class Block:
    page: Path
    line: int
    language: str
    text: str

    def __str__(self):
        return f"{self.page.name}:{self.line}"

    @property
    def file_name(self):
        """A block that is a file names it in its first line, as in `# local.toml`."""
        named = re.match(r"# (\w+\.\w+)\n", self.text)
        return named and named[1]

    @property
    def lines(self):
        """What a shell would be given, without a prompt, cron's times or systemd's key."""
        lines = self.text.replace("\\\n", "").splitlines() if self.language in _SHELLS else []
        if self.language == "console":
            lines = [line for line in lines if line.startswith("$ ")]
        return [_BEFORE_A_COMMAND.sub("", line.strip()) for line in lines if line.strip()]


@cache
def _tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def _inline(page):
    return [child for token in _tokens(page) for child in token.children or ()]


def blocks(*pages, language=None):
    return [
        Block(page, token.map[0] + 1, token.info, token.content)
        for page in pages
        for token in _tokens(page)
        if token.type in ("fence", "code_block") and language in (None, token.info)
    ]


def words(line):
    lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    lexer.commenters = ""  # To a shell, the sign starts a comment only at the start of a word.
    return list(takewhile(lambda word: word != "#", lexer))


def bibmill_calls(line):
    """The arguments of each `bibmill` in a line of shell."""
    if "bibmill " not in line:
        return []
    commands = groupby(words(line), lambda word: word in ("&&", "||", ";", "|", ">", ">>", "<"))
    commands = [list(dropwhile(re.compile(r"[A-Z_]+=").match, command)) for _, command in commands]
    return [command[1:] for command in commands if command and Path(command[0]).name == "bibmill"]


def quoted_commands(page):
    """The words after `bibmill` in each piece of code within a sentence or a table."""
    spans = [token.content for token in _inline(page) if token.type == "code_inline"]
    return [re.sub(r"[][]", "", span).split()[1:] for span in spans if span.startswith("bibmill ")]


def links(page):
    targets = [token.attrs.get("href") or token.attrs.get("src") for token in _inline(page)]
    return [target for target in targets if target and "://" not in target]


def anchors(page):
    """As GitHub makes them of the headings."""
    titles = [text.content for token, text in pairwise(_tokens(page)) if token.type == "heading_open"]
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
