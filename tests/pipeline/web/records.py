"""Invented records that the web tests add to the samples."""

from tests.pipeline.mill import book, isbn, marc, open_library

MARKUP = "<em>Tides</em> & </script><script>document.title = 'ran'</script> {{ 6 * 7 }}"
HOSTILE, COVERED = "loc:7001", "openlibrary:OL7002M"
IN_ARABIC, WIDELY_HELD = "loc:7003", "loc:7004"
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
        "028 52 $aDS 12-3$bFolio House",
        f"500 ## $a{MARKUP}",
        "650 #0 $a<em>Shores</em>",
        "852 ## $aMain$bStacks$hGC301$i.T5$p39001",
        "856 42 $ujavascript:document.title='ran'$3A script",
        '856 42 $uhttps://tides.example/?a="><em>$3A page',
        author='"><em>Marsh, Una',
    ),
    open_library("OL7002M", title="A covered book", covers=[12345]),
    book(
        7003,
        "Kitab al-nakhil$6880-01",
        "264 #1 $6880-03$aBasra :$bDar al-Waha",
        "490 0# $6880-04$aBasatin",
        "500 ## $6880-05$aMaa mulhaq (2).",
        "520 ## $aHow offshoots are planted.",
        "521 ## $aGrowers.",
        "653 ## $aPollination",
        "856 41 $uhttps://waha.example/scan$yScan$zOn campus",
        "856 42 $uwww.waha.example$zShop",
        "880 10 $6245-01/(3/r$aكتاب النخيل",
        "880 1# $6100-02/(3/r$aوراق، سلمى",
        "880 #1 $6264-03/(3/r$aالبصرة :$bدار الواحة",
        "880 0# $6490-04/(3/r$aبساتين",
        "880 ## $6500-05/(3/r$aمع ملحق (2).",
        author="Warraq, Salma$6880-02",
    ),
    book(7004, "Ditches", *(f"852 ## $bBranch {n}$hTC970$i.D5$p3900100000000{n}$zAsk at the desk" for n in range(8))),
    marc(7005, f"008 240101c19509999xx  u m{' ' * 13}eng d", "245 00 $aWeir reports", kind="as"),
    book(7006, "Sluices", "830 #0 $aWeir reports$w(DLC)7005"),
    *map(almanac, range(1, ALMANACS + 1)),
]
