"""A small BookBrainz, and ways to load its dumps."""

from bench.synthetic.bookbrainz import Site
from pipeline import api
from tests.pipeline.mill import isbn


class Orchard(Site):
    """One entity of each type. Its book is the one that `mill.book` gives with the same title and ISBN."""

    def __init__(self):
        super().__init__()
        self.author = self.add(
            "Author", "Ada Quill", sort_name="Quill, Ada", type="Person", begin=(1901, 2, 3), end=(1980,)
        )
        self.publisher = self.add("Publisher", "Folio House", begin=(1899,))
        self.series = self.add("Series", "Harbour books")
        self.work = self.written("The Glass Orchard", "eng")
        self.group = self.add("EditionGroup", "The Glass Orchard", credit={self.author: "A. Quill"})
        self.edition = self.printed(self.work, "The Glass Orchard", "eng", 1, group=self.group)
        self.relate(self.work, "Work Series", self.series, number="4")

    def written(self, title, language):
        work = self.add("Work", title, languages=[language])
        self.relate(self.author, "Writer", work)
        return work

    def printed(self, work, title, language, number, **facts):
        facts |= {"credit": {self.author: "A. Quill"}, "publishers": [self.publisher], "released": [(1950, 5)]}
        edition = self.add("Edition", title, languages=[language], ids={"ISBN-13": isbn(number)}, **facts)
        self.relate(edition, "Contains", work)
        return edition


def dumped(site):
    return b"".join(site.dump())


def load(mill, dump, *records, **options):
    """Run a site's dump, or these bytes, together with other records."""
    paths = [*mill.write(dump if isinstance(dump, bytes) else dumped(dump)), *mill.write(*records)]
    return api.run(mill.settings, paths, **options)


def targets(entity, role):
    return [link.target for link in entity.relationships if link.type == role]
