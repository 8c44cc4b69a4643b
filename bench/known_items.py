"""How often a search for a known entity finds it first, and in the top ten."""

import random
from collections.abc import Callable, Sequence
from string import ascii_lowercase

import click

from mappings.model import CREATOR_ROLES
from mappings.text import fold
from pipeline import api
from pipeline.cli.options import SOLR, WORKSPACE, with_settings
from pipeline.entity import Entity
from pipeline.search import search
from pipeline.settings import Settings

_SHORTEST_MISTYPED = 5


def title(entity: Entity, _: random.Random) -> str:
    return entity.facts.name if entity.facts.type in ("Work", "Edition") else ""


def title_and_surname(entity: Entity, chance: random.Random) -> str:
    """The title without its subtitle, as people remember it."""
    creator = next((link.heading for link in entity.relationships if link.type in CREATOR_ROLES), "")
    if not (title(entity, chance) and "," in creator):
        return ""
    return f"{entity.facts.title or entity.facts.name} {creator.partition(',')[0]}"


def isbn(entity: Entity, chance: random.Random) -> str:
    number = chance.choice(entity.facts.identifiers.get("isbn", ("",)))
    return number and f"{number[:3]}-{number[3]}-{number[4:12]}-{number[12]}"


def name(entity: Entity, _: random.Random) -> str:
    return entity.facts.name if entity.facts.type == "Author" else ""


def inverted_name(entity: Entity, chance: random.Random) -> str:
    return entity.facts.sort_name if name(entity, chance) and "," in entity.facts.sort_name else ""


def one_typo(entity: Entity, chance: random.Random) -> str:
    """A title or name with a letter left out, added, replaced or swapped, anywhere in a word of five or more."""
    words = (title(entity, chance) or name(entity, chance)).split()
    places = [place for place, word in enumerate(words) if len(word) >= _SHORTEST_MISTYPED and word.isalpha()]
    if not places:
        return ""
    place = chance.choice(places)
    word, letter = words[place], chance.choice(ascii_lowercase)
    at = chance.randrange(len(word) - 1)
    middles = ["", letter + word[at], letter]
    slips = [word[:at] + middle + word[at + 1 :] for middle in middles]
    slips.append(word[:at] + word[at + 1] + word[at] + word[at + 2 :])
    words[place] = chance.choice([slip for slip in slips if slip.lower() != word.lower()])
    return " ".join(words)


Kind = Callable[[Entity, random.Random], str]
"""Makes a query for the entity, or nothing if the entity does not lend itself to this kind."""

KINDS: tuple[Kind, ...] = (title, title_and_surname, isbn, name, inverted_name, one_typo)


def queries(entities: Sequence[Entity], kind: Kind, count: int, seed: int) -> list[tuple[str, Entity]]:
    chance = random.Random(f"{seed} {kind.__name__}")
    possible = [(query, entity) for entity in entities if entity.facts.name and (query := kind(entity, chance))]
    return chance.sample(possible, min(count, len(possible)))


def rank(settings: Settings, query: str, wanted: Entity, *, respell: bool) -> int | None:
    """The place, from 0, of the first entity of the same name in the top ten."""
    result = search(settings, query, facet_limit=0)
    names = [fold(hit.name) for hit in result.results]
    if fold(wanted.name) in names:
        return names.index(fold(wanted.name))
    return rank(settings, result.did_you_mean, wanted, respell=False) if respell and result.did_you_mean else None


@click.command()
@click.option("--queries", "count", default=1000, show_default=True, help="Queries of each kind.")
@click.option("--seed", default=1, show_default=True)
@click.option("--misses", is_flag=True, help="Also print each query whose entity was not first.")
@with_settings(*WORKSPACE, *SOLR)
def main(settings: Settings, count: int, seed: int, misses: bool) -> None:
    """Search a loaded collection for a random sample of its workspace's entities."""
    entities = list(api.entities(settings))
    print(f"{len(entities):,} entities\n\n| Query | Queries | First | Top ten |\n|---|---:|---:|---:|")
    for kind in KINDS:
        asked = queries(entities, kind, count, seed)
        ranks = [rank(settings, query, entity, respell=kind is one_typo) for query, entity in asked]
        if ranks:
            first, found = ranks.count(0) / len(ranks), 1 - ranks.count(None) / len(ranks)
            print(f"| {kind.__name__.replace('_', ' ')} | {len(ranks):,} | {first:.1%} | {found:.1%} |", flush=True)
        for (query, entity), place in zip(asked, ranks, strict=True):
            if misses and place != 0:
                click.echo(f"{place}: {query!r} for {entity.facts.type} {entity.name!r}", err=True)


if __name__ == "__main__":
    main()
