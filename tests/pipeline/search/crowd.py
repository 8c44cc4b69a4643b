"""Enough works for several pages, a shortlist and a sample."""

from pipeline.entity import Totals
from tests.pipeline.search.catalogue import by, edition, entity, link, to, work

WORKS = 330
ABSENT = entity("Work", "", sources=(), identifiers={"openlibrary": ("OL9W",)}, totals=Totals(2))


def crowd():
    """Work n has n % 3 + 1 editions, and only every second edition is in German."""
    for number in range(WORKS):
        editions = [
            {"languages": ("ger" if place % 2 else "eng",), "year": 1600 + number + place} for place in range(3)
        ]
        yield from work(f"Crowd {number}", link("subject", f"Topic {number % 7}"), editions=editions[: number % 3 + 1])
    yield from work("Hub", by("Hub, Hal"), editions=[{"name": f"Hub {number}"} for number in range(60)])
    yield from (edition("Hubcaps of the long-distance lorries"), ABSENT)
    for number in range(40):
        yield from work(f"Ferry {number}", editions=[{}] * (number % 2))
        yield from work(f"Night ferry {number}", editions=[{}] * 3)
    yield entity("Subject", "Ferry")
    yield from (edition("Orphan", to(ABSENT, "work")) for _ in range(2))
