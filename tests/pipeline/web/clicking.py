"""A reader who clicks at random, and checks each number on a link against the page that it opens."""

import re
from collections import Counter
from random import Random

from tests.pipeline.web.serving import texts

ROWS = "//li[@class='entry']"
_FACETS = "//details[@class='facet']//a[span[@class='count']]"
_SIZE = 20


def number_in(text):
    return int(re.search(r"\d[\d,]*", text)[0].replace(",", ""))


class Clicker:
    def __init__(self, reader, seed):
        self.reader, self.chance = reader, Random(seed)
        self.checked = Counter()
        self.wrong = []

    def open(self, address):
        answer = self.reader.get(address)
        assert answer.status_code == 200, (address, answer.text)
        return answer.html

    def some(self, things, most):
        return self.chance.sample(things, min(most, len(things)))

    def expect(self, kind, address, promised, found):
        self.checked[kind] += 1
        if promised != found:
            self.wrong.append((kind, address, promised, found))

    def results(self, kind, address, promised):
        """Opens a search. Its heading must have the number, and so many rows must be there."""
        html = self.open(address)
        found = number_in(texts(html, "//h1")[0]), len(html.xpath(ROWS))
        self.expect(kind, address, (promised, min(promised, _SIZE)), found)
        return html

    def home(self):
        for link in self.open("/").xpath("//main//a[starts-with(@href, '/search')]"):
            self.results("home", link.get("href"), number_in(texts(link, "./*[last()]")[0]))

    def narrow(self, address, clicks):
        """Each click adds a filter. Every second one is in a facet that has one already, if there is such a value."""
        html = self.open(address)
        for click in range(clicks):
            again = html.xpath(f"{_FACETS}[ancestor::details[@class='facet']//a[@class='chosen']]")
            if not (links := (click % 2 and again) or html.xpath(_FACETS)):
                return
            link = self.chance.choice(links)
            html = self.results("facet", link.get("href"), number_in(texts(link, "span[@class='count']")[0]))

    def without_filters(self, address):
        for link in self.open(address).xpath("//p[@class='empty']/a[starts-with(., 'Search without')]"):
            self.results("without filters", link.get("href"), number_in(link.text))

    def entity(self, address):
        for tab in self.open(address).xpath("//nav[@class='pills']/a"):
            own, total = tab.get("href").partition("#")[0], number_in(texts(tab, "span")[0])
            html = self.open(own)
            is_paged = not tab.text.startswith("By language")
            self.expect("list", own, min(total, _SIZE) if is_paged else total, len(html.xpath(ROWS)))
            for search in html.xpath("//div[@class='toolbar']/a/@href"):
                self.results("search of a list", search, total)
            for row in html.xpath(f"{ROWS}[.//h3/a[starts-with(@href, '/search')]]"):
                self.results("language", row.xpath(".//h3/a/@href")[0], number_in(texts(row, ".//p")[0]))

    def headings(self, address, most):
        for heading in self.some(self.open(address).xpath("//p[@class='heading'][a]"), most):
            self.records("heading", heading.xpath("a/@href")[0], number_in(texts(heading, "span")[0]))

    def shelf(self, address):
        html = self.open(f"{address}/shelf")
        self.expect("own shelf", address, [address], html.xpath("//li[@aria-current]/a[1]/@href")[:1])
        for link in html.xpath("//a[@class='all']"):
            self.records("shelf", link.get("href"), number_in(link.text))

    def records(self, kind, address, promised):
        html = self.open(address)
        found = number_in(texts(html, "//div[@class='toolbar']/h2")[0]), len(html.xpath(ROWS))
        self.expect(kind, address, (promised, min(promised, _SIZE)), found)
