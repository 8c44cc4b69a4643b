"""An edition as the German National Library catalogues it, after the GND records that it links to."""

from collections.abc import Iterator

from bench.synthetic.chance import Chance
from bench.synthetic.numbers import idn
from bench.synthetic.overlap import answers, loc, words
from bench.synthetic.overlap.answers import Answer, Described, marc, subfield
from bench.synthetic.overlap.imprints import Series
from bench.synthetic.overlap.people import Agent
from bench.synthetic.overlap.subjects import Topic
from bench.synthetic.overlap.works import Edition, Work

_FIXED = "008240101n||azznnaabn           | aaa    |c"
_AGENTS, _TOPICS, _WORKS, _SERIES, _PUBLISHERS, _TITLES = (first * 10_000_000 for first in (10, 12, 13, 14, 15, 20))
"""Where the numbers of each kind of record start."""


def records(edition: Edition, seed: int) -> Iterator[Described]:
    chance, work = Chance(f"dnb {seed}", edition.number), edition.work
    in_gnd = {agent: _is_in_gnd(agent, seed) for agent, _ in edition.credits}
    yield from (_agent(agent, seed) for agent in in_gnd if in_gnd[agent])
    yield from map(_subject, work.topics)
    has_work = work.edition_count > 3 and bool(work.creators) and in_gnd[work.creators[0]]
    if has_work:
        yield _work(work)
    if edition.series and Chance(f"dnb series {seed}", edition.series.number).share() < 0.6:
        yield _series(edition.series, edition)
    fields, found = _description(edition, chance)
    if edition.language != work.language and chance.share() < 0.8:
        title = words.mistyped(work.title, chance) if chance.share() < 0.03 else work.title
        # Before RDA, the original title stood in 730.
        tag = "7300 " if edition.year < 2015 else "24010" if work.creators else "1300 "
        fields.append(f"{tag}{_link(_WORKS + work.number) if has_work and edition.year >= 2015 else ''}$a{title}")
    for place, (agent, role) in enumerate(edition.credits):
        # In the corpus, four in five of DNB's names have a GND number.
        is_linked = in_gnd[agent] and chance.share() < 0.9
        heading = (
            _heading(agent, _link(_AGENTS + agent.number)) if is_linked else _heading(agent._replace(gnd_dates=""))
        )
        fields.append(f"{'1' if place == 0 and role == 'aut' else '7'}{heading}$4{role}")
        found.append(answers.author(agent, agent.inverted()))
    for place, topic in enumerate(work.topics):
        link = _link(_TOPICS + topic.number) if chance.share() < 0.9 else ""
        fields += [f"650 7{link}$a{topic.german}$2gnd", f"6890{place}{link}$Ds$a{topic.german}"]
        found.append(Answer("Subject", topic.answer("gnd"), topic.german))
    yield _title(_TITLES + edition.number, "am", fields, found)


def _description(edition: Edition, chance: Chance) -> tuple[list[str], list[Answer]]:
    work, series, is_rda = edition.work, edition.series, edition.year >= 2015
    publisher = edition.publisher.name(chance)
    names = " ; ".join(agent.spoken() for agent in work.creators or work.editors)
    subtitle = edition.subtitle if is_rda else edition.subtitle.replace("eine ", "e. ").replace(" und ", " u. ")
    fields = [
        answers.fixed_field(edition),
        f"020  $a{answers.isbn(edition)}$cPp." if edition.has_isbn and chance.share() < 0.9 else "",
        f"035  $a(OCoLC){edition.number + 1}" if chance.share() < 0.2 else "",
        answers.title_field(edition, f"{subfield('b', subtitle)}$c{'' if work.creators else 'hrsg. von '}{names}"),
        f"250  $a{edition.revision}. Aufl." if edition.revision > 1 or chance.share() < 0.2 else "",
        f"264 1$a{edition.publisher.place}$b{publisher}$c{edition.year}",
        f"300  $aXII, {edition.pages} {'Seiten' if is_rda else 'S.'}$c24 cm",
    ]
    if is_rda and chance.share() < 0.5:
        fields.append(f"7102 {_link(_PUBLISHERS + edition.publisher.number)}$a{edition.publisher.names[0]}$4pbl")
    if series:
        is_traced = chance.share() < 0.7
        fields.append(f"490{int(is_traced)} $a{series.title}$vBd. {edition.volume}")
        if is_traced:
            fields.append(f"830 0$a{series.title}$vBd. {edition.volume}$w(DE-101){idn(_SERIES + series.number)}")
    return fields, answers.of_edition(edition, publisher, series.title if series else "")


def _is_in_gnd(agent: Agent, seed: int) -> bool:
    return Chance(f"in gnd {seed}", agent.number).share() < 0.88


def _link(number: int) -> str:
    return f"$0(DE-588){idn(number)}$0(DE-101){idn(number)}"


def _heading(agent: Agent, link: str = "") -> str:
    """A field without the first digit of its tag."""
    return f"{'102 ' if agent.is_body else '001 '}{link}$a{agent.inverted()}{subfield('d', agent.gnd_dates)}"


def _agent(agent: Agent, seed: int) -> Described:
    chance, kind = Chance(f"gnd {seed}", agent.number), "102" if agent.is_body else "001"
    lc_name = f"$0(DLC){loc.name_number(agent)}$a{agent.inverted()}{subfield('d', agent.lc_dates)}"
    # Older links do not say that the equivalence is exact.
    exact = "$4=EQ" if chance.share() < 0.5 else ""
    fields = [
        f"075  $b{'b' if agent.is_body else 'p'}$2gndgen",
        f"1{_heading(agent)}",
        loc.viaf_field(agent) if chance.share() < 0.25 else "",
        f"4001 $a{agent.inverted('full')}{subfield('d', agent.gnd_dates)}" if agent.middle_name else "",
        f"548  $a{agent.gnd_dates}$4datl" if agent.gnd_dates else "",
        f"7{kind}7{lc_name}{exact}$2naf" if chance.share() < 0.25 else "",
    ]
    return _authority(_AGENTS + agent.number, fields, answers.author(agent))


def _subject(topic: Topic) -> Described:
    link = f"750 7$a{topic.english}$0(DLC){loc.subject_number(topic)}$2lcsh" if topic.is_linked else ""
    fields = ["075  $bs$2gndgen", f"150  $a{topic.german}", link]
    return _authority(_TOPICS + topic.number, fields, Answer("Subject", topic.answer("gnd")))


def _work(work: Work) -> Described:
    creator = work.creators[0]
    fields = [
        "075  $bu$2gndgen",
        f"1{_heading(creator)}$t{work.title}",
        f"5{_heading(creator, _link(_AGENTS + creator.number))}$4aut1",
    ]
    return _authority(_WORKS + work.number, fields, answers.work(work))


def _series(series: Series, edition: Edition) -> Described:
    """It has no answer of its own: it is scored through the books in it."""
    fields = [
        f"008240101c19509999gw u||m|r ||| 0||||0{edition.language} c",
        f"24500$a{series.title}",
        f"264 1$a{edition.publisher.place}$b{edition.publisher.names[0]}",
    ]
    return _title(_SERIES + series.number, "as", fields, [])


def _title(number: int, kind: str, fields: list[str], found: list[Answer]) -> Described:
    content = marc(kind, [f"001{idn(number)}", "003DE-101", *fields])
    return Described("dnb-titles.mrc", f"dnb:{idn(number)}", content, found)


def _authority(number: int, fields: list[str], answer: Answer) -> Described:
    start = [f"001{idn(number)}", "003DE-101", _FIXED, f"035  $a(DE-588){idn(number)}", "040  $aDE-101$bger"]
    return Described("gnd.mrc", f"gnd:{idn(number)}", marc("z ", start + fields), [answer])
