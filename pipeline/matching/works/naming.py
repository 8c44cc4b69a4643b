"""What a work without a record of its own is called: its title, and the subtitle that its editions agree on."""

import re
from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from mappings.model import Description
from pipeline.matching.evidence import Member
from pipeline.matching.words import Words, abbreviates, significant
from pipeline.matching.works.titles import is_by_body, title_and_subtitle

_BREAK = re.compile(r"( [:;|] )")
_GENRE = r"(?!the |der |le |il )(?:[\w-]+ ){0,2}(?:novel|[\w-]*(?:roman|krimi|thriller)|romanzo|novela)"
_APPARATUS = (
    r"(?:mit |with |avec |con )?(?:\d+|zahlr\S+) (?:\S+ )?(?:abb|tab|taf|ill|bild|fig|zeichn|foto|photo|plate|planch).*"
    r"|(?:ab|empfohlen ab|dès|à partir de|dai) \d+ (?:jahren?|ans|anni)"
    r"|with (?:an? )?(?:new )?(?:introd|foreword|afterword|preface|notes).*|mit (?:einem|e\.) (?:vor|nach)w.*"
    r"|(?:(?:un)?gekürzte |vollständige )?(?:lesung|hörbuch)|(?:un)?abridged|texte intégral|testo integrale"
    r"|(?:\S+ ){0,3}(?:edition|\w*ausgabe|édition|edizione)(?: \S+)?"
)
_PRAISE = (
    r"best-?sell(?:er|ing)(?:\b|autor)|unputdownable|page-?turner|must-read|book club pick|award-winning|winner of"
    r"|(?:short|long)listed|(?:now|soon to be) a (?:major|netflix)|(?:perfekte|ideale)s? geschenk"
    r"|perfect for (?:fans|readers)|für (?:alle )?(?:fans|leser\w*) von"
    r"|(?:from|by) the author of|(?:von der autorin|vom autor) (?:von|des)|par l'auteur d|dall'aut(?:ore|rice) d"
    r"|(?:gripping|heart-?warming|heartbreaking|addictive|spellbinding|packend|fesselnd|spannend|mitreißend|haletant"
    r"|avvincente).*(?:novel|roman|thriller|krimi|myster|saga|read\b)"
)
_OF_AN_EDITION = re.compile(rf"^\[?(?:{_GENRE}|{_APPARATUS})[\].]?$|{_PRAISE}")
_MOST_TRIED = 5


def named(ranked: Sequence[Member], kept: str) -> Description:
    """The best member's description under the work's name. `kept` is the name that an editor has accepted."""
    best = ranked[0].facts
    if ranked[0].is_record or best.heading:
        return best
    for member in ranked:
        if member.facts.name == kept:
            return member.facts
    if len(ranked) == 1:
        return _without_blurb(best)
    titled = [_without_blurb(member.facts) for member in ranked if member.facts.title == best.title]
    if is_by_body(best):  # Only its subtitle tells one of a body's reports from the next.
        return max(titled, key=lambda facts: len(facts.subtitle))
    return _agreed(titled, ranked) or _with_subtitle(best, "")


def _without_blurb(facts: Description) -> Description:
    """Drop what a subtitle says of one edition: its genre, its apparatus, and the publisher's praise.

    >>> subtitle = "a journey north ; with 12 plates : the gripping new thriller"
    >>> _without_blurb(Description(type="Work", name=f"Salt: {subtitle}", subtitle=subtitle)).name
    'Salt: a journey north'
    """
    if not facts.subtitle or facts.kind:  # "A graphic novel" tells an adaptation from its original.
        return facts
    parts = ["", *_BREAK.split(facts.subtitle)]
    own = [(mark, text) for mark, text in zip(parts[::2], parts[1::2], strict=True) if not _is_blurb(text)]
    return _with_subtitle(facts, "".join(part for pair in own for part in pair).removeprefix(own[0][0] if own else ""))


def _is_blurb(text: str) -> bool:
    return bool(_OF_AN_EDITION.search(text.lower()))


def _agreed(titled: Sequence[Description], members: Sequence[Member]) -> Description | None:
    """The one with the commonest subtitle that most of the members have, be it in other spellings or continued."""
    subtitles = Counter(significant(title_and_subtitle(member.facts)[1]) for member in members)
    spelled = Counter(facts.subtitle for facts in titled if facts.subtitle)
    for subtitle in sorted(spelled, key=lambda text: (-spelled[text], text.count("."), len(text)))[:_MOST_TRIED]:
        words = significant(subtitle)
        if 2 * sum(count for other, count in subtitles.items() if _has_most(other, words)) > len(members):
            return next(facts for facts in titled if facts.subtitle == subtitle)
    return None


def _has_most(words: Words, wanted: Words) -> bool:
    return 2 * sum(word in words or any(abbreviates(word, other) for other in words) for word in wanted) > len(wanted)


def _with_subtitle(facts: Description, subtitle: str) -> Description:
    old, new = f": {facts.subtitle}", f": {subtitle}" if subtitle else ""
    if subtitle == facts.subtitle or not facts.name.endswith(old):
        return facts
    name, sort_name = (text.removesuffix(old) + new for text in (facts.name, facts.sort_name or facts.name))
    return replace(facts, name=name, sort_name=sort_name, subtitle=subtitle)
