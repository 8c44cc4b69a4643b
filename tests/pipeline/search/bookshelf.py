"""Works with their editions and authorities, each there for some rule of the first screen."""

from mappings.model import Holding, QualifiedIsbn, RelatedEdition, WebLink
from pipeline.entity import Totals
from tests.pipeline.search.catalogue import by, edition, entity, link, person, to, work

ODE = "Ode, Ann, 1921-1947"
BRINE = person(
    "Brine, Mark, 1835-1910",
    variants=("Klemm, Samuel Lowell, 1835-1910", "Brajn, Mark"),
    places=("Hannibal",),
    occupations=("Pilots",),
    totals=Totals(2),
)
PEN_NAME = entity("Author", "Josh Quill", link("real_name", "Ferris, Ida", "Author"), heading="Quill, Josh")
ALTER_EGO = entity(
    "Author",
    "Max Gauge",
    *(link("related", heading, "Author") for heading in ("Tallow, Tom, 1801-1870", "Wick, Wanda, 1810-1899")),
    heading="Gauge, Max, 1801-1870",
    kind="person",
    identifiers={"lccn": ("n1801",)},
)
FILMS = entity("Subject", "Motion pictures", heading="Motion pictures", variants=("Movies", "Cinema (Art)"))

SALT = work(
    "Salt & sorrow",
    by(ODE),
    editions=[
        {"year": 1947, "languages": ("eng",), "format": "print", "holdings": (Holding("Main", "X 12", ("3900123",)),)},
        {
            "year": 1962,
            "languages": ("eng",),
            "edition_statement": "17th ed.",
            "holdings": (Holding("Main"), Holding("Annex")),
        },
        {"name": "Sale e dolore", "year": 1988, "languages": ("ita",), "format": "ebook"},
    ],
)
RIVER = work(
    "The river years",
    to(BRINE, "author"),
    sort_name="river years",
    editions=[{"year": 1883, "languages": ("eng",), "covers": ("https://example.org/river.jpg",)}],
)
TIDES = [
    *work("Tides", by("Lone, Al"), editions=[{"name": "Gezeiten"}]),
    *work("Tides", by("Many, Bo"), editions=[{"name": "Gezeiten"}] * 3),
    *work("Tides", by("Some, Cy"), editions=[{"name": "Gezeiten"}] * 2),
]
REELS = work("Silent reels", editions=[{"links": [to(FILMS, "subject")]}])
RECORDED = edition(
    "Collected pieces",
    link("contains", "Lay of the curlew", "Work"),
    contents=("The tin whistle", "Marsh lights"),
    notes=("Rendered from the Faroese.",),
    responsibility="gathered for Lady Pemberly",
    places=("Utrecht",),
    thesis="Habilitation, Greifswald",
    awards=("Lantern Medal",),
    illustrations="woodcuts",
    isbn_qualifiers=(QualifiedIsbn("9781999001230", "slipcased"),),
    web_links=(WebLink("https://example.org/pieces?id=7", "Digitized facsimile"),),
    related_editions=(RelatedEdition("other_form", "Fen bulletin", identifiers=("issn:9990-005X",)),),
    identifiers={"report_number": ("NASA-TM-4410",), "lccn": ("99912341",), "isbn": ("9781999001230",)},
    shelf_marks=("Rara 8 Theol 55",),
    dewey_numbers=("944.07",),
    call_numbers=("DC280.5.P37 A3 1881",),
    decade=1920,
)

BOOKSHELF = [
    *(BRINE, PEN_NAME, FILMS, RECORDED, *SALT, *RIVER, *TIDES, *REELS),
    *work("Ode, Salt & sorrow", by("Guide, Gus"), editions=[{}] * 4),
    *work("Salt & sorrow by Ann Ode: notes", by("Crib, Cal")),
    *work("Ann Ode and her circle", by("Crib, Cal")),
    *(ALTER_EGO, *work("Soundings", to(ALTER_EGO, "author"))),
    *work("Adventures of Tom Gannet", editions=[{}, {}]),
    edition("On Tom Gannet", link("subject", "Gannet, Tom (Fictitious character)")),
    *(edition(title) for title in ("Short years of Thomas Pike", "A short word", "Apart", "A part")),
    *(edition("Cooking with herbalists"), edition("Herb cooking")),
    person("Schott, Thomas"),
    *work("Almanac", to(PEN_NAME, "author")),
    edition("Screen days", link("subject", "Motion pictures -- History")),
    *(entity("Subject", f"Otters -- {part}", heading=f"Otters -- {part}") for part in ("Fiction", "Folklore", "Maps")),
    entity("Subject", "Otters", heading="Otters"),
    edition("Bright water", link("subject", "Otters -- Fiction")),
    edition("A long grammar of the upland dialects", by("Quell, Irene")),
    edition("Verbs", by("Quell, Irene", "editor")),
    edition("Echoes of great stillness", title="Echoes of great stillness"),
    edition("Ten: on stillness", title="Ten"),
    *(edition(title, languages=("eng",)) for title in ("Rowing for beginners", "Rowing in a row", "A very long row")),
    edition("Row houses of the northern mill towns"),
    edition("Leaves of granite", by("Whitlock, Walt")),
    edition("Potter", by("Smith, Harry")),
    edition("Harry Potter and the lantern"),
    *(edition(title) for title in ("Winter garden birds", "Garden work in winter", "Winter roses", "Marmalade making")),
    *(
        edition(title)
        for title in ("臺灣鐵道發展", "图书馆学导论", "鉄道労働史", "ネコの本", "ものがたり", "南滿洲の旅")
    ),
    *(edition(title) for title in ("한국 근대 소설 연구", "조선의해상무역", "قول في الأخبار", "بحر هادئ")),
    edition("Farm annals", link("series", "華夏叢書"), link("publisher", "嶺南書局"), by("魯迅")),
    *(edition(title) for title in ("Bratʹia Volkovy", "Qurʼān studies", "Hawaiʻi today", "E-mail for poets")),
    *(edition(title) for title in ("Email for cooks", "Coding in C", "Coding in C++", "Coding in C#")),
    *(edition(f"Sonata in {key} major") for key in ("B", "B♭", "B♯")),
    *(edition(title, languages=("ger",)) for title in ("Ein Hundekrimi", "Literaturlexikon der Alpen")),
    *(edition(title, languages=("eng",)) for title in ("Animal tracks", "Animation studios", "Cries at dusk")),
    *(edition(title, languages=("eng",)) for title in ("Dogs", "Sail lofts", "Larvae of ponds")),
    edition("Duets", link("subject", "Cello music"), link("series", "Distributed scores"), languages=("eng",)),
    edition("Island essays", by("Holt, Miriam", "editor"), by("Lind, Otto P. (Otto Peter), 1901-1977")),
    edition("Lichen review", identifiers={"issn": ("9990-005X",)}),
    edition("Serial", identifiers={"issn": ("9991-2341",)}, call_numbers=("DC2805 .P3",)),
]
