"""An edition as the Library of Congress catalogues it, after the authorities for its headings."""

from collections.abc import Iterator

from bench.synthetic import numbers
from bench.synthetic.chance import Chance
from bench.synthetic.overlap import answers, words
from bench.synthetic.overlap.answers import Answer, Described, marc, subfield
from bench.synthetic.overlap.people import Agent
from bench.synthetic.overlap.subjects import Topic
from bench.synthetic.overlap.works import Edition

_FIXED = "008240101n| azannaabn          |a aaa      "
_RELATORS = {"aut": "author", "edt": "editor", "trl": "translator"}
_LANGUAGES = {"eng": "English", "ger": "German"}


def name_number(agent: Agent) -> str:
    return f"n{numbers.lccn(agent.number)}"


def subject_number(topic: Topic) -> str:
    return f"sh{numbers.lccn(topic.number)}"


def viaf_field(agent: Agent) -> str:
    return f"0247 $a{10_000_000 + agent.number}$2viaf"


def records(edition: Edition, seed: int) -> Iterator[Described]:
    for agent, _ in edition.credits:
        if (own := Chance(f"lc name {seed}", agent.number)).share() < 0.8:
            yield _name(agent, own)
    yield from map(_subject, edition.work.topics)
    if edition.language != edition.work.language and Chance(f"lc title {seed}", edition.work.number).share() < 0.3:
        yield _translation(edition)
    yield _book(edition, Chance(f"loc {seed}", edition.number))


def _book(edition: Edition, chance: Chance) -> Described:
    number, work, is_rda = numbers.lccn(edition.number), edition.work, edition.year > 2012
    publisher, series = edition.publisher.name(chance), edition.series
    found = answers.of_edition(edition, publisher, series.title if series else "")
    subtitle = f" :$b{edition.subtitle}" if edition.subtitle else ""
    names = ", ".join(agent.spoken() for agent in work.creators or work.editors)
    fields = [
        f"001{number}",
        "003DLC",
        answers.fixed_field(edition),
        f"010  $a  {number}",
        f"020  $a{answers.isbn(edition)}" if edition.has_isbn and chance.share() < 0.9 else "",
        f"035  $a(OCoLC){edition.number + 1}" if chance.share() < 0.5 else "",
        answers.title_field(edition, f"{subtitle} /$c{'by' if work.creators else 'edited by'} {names}."),
        f"250  $a{edition.revision}. ed." if edition.revision > 1 else "",
        f"{'264 1' if is_rda else '260  '}$a{edition.publisher.place} :$b{publisher},$c{edition.year}.",
        f"300  $axii, {edition.pages} {'pages' if is_rda else 'p.'} ;$c24 cm",
    ]
    if edition.language != work.language and chance.share() < 0.75:
        title = words.mistyped(work.title, chance) if chance.share() < 0.03 else work.title
        fields.append(f"{'24010' if work.creators else '1300 '}$a{title}.$l{_LANGUAGES[edition.language]}")
    for place, (agent, role) in enumerate(edition.credits):
        # An old record may have a form that was never brought into line with the authority.
        is_established = is_rda or chance.share() < 0.9
        name = agent.inverted() if is_established else agent.inverted("initials" if chance.share() < 0.3 else "usual")
        heading = _heading(agent) if is_established else f"{'102 ' if agent.is_body else '001 '}$a{name}"
        relator = f",$e{_RELATORS[role]}." if is_rda or role != "aut" else ""
        link = f"$0http://id.loc.gov/authorities/names/{name_number(agent)}" if is_rda and chance.share() < 0.3 else ""
        fields.append(f"{'1' if place == 0 and role == 'aut' else '7'}{heading}{relator}{link}")
        found.append(answers.author(agent, name))
    for topic in work.topics:
        fields.append(f"650 0$a{topic.english}.")
        found.append(Answer("Subject", topic.answer("lcsh"), topic.english))
    if series:
        is_traced = chance.share() < 0.7
        fields.append(f"490{int(is_traced)} $a{series.title} ;$v{edition.volume}")
        fields.append(f"830 0$a{series.heading} ;$v{edition.volume}." if is_traced else "")
    return Described("loc-books.mrc", f"loc:{number}", marc("am", fields), found)


def _heading(agent: Agent) -> str:
    """A field without the first digit of its tag."""
    if agent.is_body:
        return f"102 $a{agent.surname}"
    return f"001 $a{agent.inverted()}" + (f",$d{agent.lc_dates}" if agent.lc_dates else "")


def _name(agent: Agent, chance: Chance) -> Described:
    fields = [
        f"1{_heading(agent)}",
        viaf_field(agent) if chance.share() < 0.25 else "",
        f"4001 $a{agent.inverted('full')}{subfield('d', agent.lc_dates)}" if agent.middle_name else "",
        f"046  $f{agent.born}$2edtf" if agent.born and chance.share() < 0.3 else "",
    ]
    return _authority("loc-names.mrc", name_number(agent), fields, answers.author(agent))


def _translation(edition: Edition) -> Described:
    work, language = edition.work, _LANGUAGES[edition.language]
    if work.creators:
        name = _heading(work.creators[0])
        fields = [f"1{name}.$t{work.title}.$l{language}", f"4{name}.$t{edition.title}"]
    else:
        fields = [f"130 0$a{work.title}.$l{language}", f"430 0$a{edition.title}"]
    return _authority("loc-names.mrc", f"no{numbers.lccn(work.number)}", fields, answers.work(work))


def _subject(topic: Topic) -> Described:
    answer = Answer("Subject", topic.answer("lcsh"))
    return _authority("loc-subjects.mrc", subject_number(topic), [f"150  $a{topic.english}"], answer)


def _authority(file: str, number: str, fields: list[str], answer: Answer) -> Described:
    content = marc("z ", [f"001{number}", "003DLC", _FIXED, f"010  $a{number}", "040  $aDLC$beng$cDLC", *fields])
    return Described(file, f"lcauth:{number}", content, [answer])
