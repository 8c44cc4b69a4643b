"""Invented records that the web tests add to the samples."""

from tests.pipeline.mill import book, isbn, open_library

MARKUP = "<em>Tides</em> & </script><script>document.title = 'ran'</script> {{ 6 * 7 }}"
HOSTILE, COVERED = "loc:7001", "openlibrary:OL7002M"
ALMANACS = 45
DOI = "10.1000/a%2Fb/c"


def almanac(number, *more, **options):
    fields = f"050 00 $aAY{100 + number}$b.F4", "650 #0 $aOrchards", f"490 0# $aOrchard papers ;$v{number}"
    author = "Fenn, Oda,$d1850-1940"
    return book(8000 + number, f"Almanac number {number}", *fields, *more, author=author, year=1870 + number, **options)


INVENTED = [
    book(
        7001,
        MARKUP,
        f"020 ## $a{isbn(7001)}",
        f"024 7# $a{DOI}$2doi",
        f"500 ## $a{MARKUP}",
        "650 #0 $a<em>Shores</em>",
        "852 ## $aMain$bStacks$hGC301$i.T5$p39001",
        "856 42 $ujavascript:document.title='ran'$3A script",
        '856 42 $uhttps://tides.example/?a="><em>$3A page',
        author='"><em>Marsh, Una',
    ),
    open_library("OL7002M", title="A covered book", covers=[12345]),
    *map(almanac, range(1, ALMANACS + 1)),
]
