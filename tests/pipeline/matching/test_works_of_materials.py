"""Which records are of one work, for each material. They are mapped and matched in memory."""

import pytest

from pipeline.matching import group, judge, match_keys
from pipeline.matching.evidence import Member
from pipeline.normalize.node import creator_keys
from tests.mappings.written import map_one, marc

QUILL, ALDER, VARN = "100 1 $aQuill, Ada", "100 1 $aAlder, Wyn,$d1760-1801", "Varnhold, Emil"
BOARD = "110 2 $aWexmoor Harbour Board"
SCORE, DISC, SPOKEN, FILM, MAP, ARTICLE = "cm", "jm", "im", "gm", "em", "aa"


def derived(number, kind, *fields):
    record = map_one(marc(f"001 {number}", *fields, leader=f"00000n{kind} a2200000 a 4500"))
    (link,) = (link for link in record.description.links if link.role == "work")
    return Member(link.key, link.target, creators=tuple(creator_keys(link.target)))


def joins(*records, off=()):
    """For each record, the number of the first of its work; and the rules that joined them."""
    members = [derived(number, *record) for number, record in enumerate(records, 1)]
    blocks = {key: [each for each in members if key in match_keys(each)] for one in members for key in match_keys(one)}
    grouping = group(members, [edge for key, block in blocks.items() for edge in judge(key, block, off)])
    firsts = {member.key: members.index(found[0]) + 1 for found in grouping.groups for member in found}
    return [firsts[member.key] for member in members], {edge.rule for edge in grouping.joins}


def works(*records):
    return joins(*records)[0]


def book(*fields):
    return "am", *fields


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (["240 10$aSonatas,$mpiano,$nV. 12", "245 10$aSonata"], ["245 10$aSonata"]),
        (["240 10$aSonatas,$mpiano,$nV. 12", "245 10$aGrand sonata"], ["245 10$aGrand sonata :$bV. 13"]),
        (
            ["240 10$aSonatas,$mpiano,$rF major", "245 10$aGrande sonate"],
            ["245 10$aGrande sonate :$ben si bémol majeur"],
        ),
        (["245 10$aKleine Sinfonie :$bD-Dur"], ["245 10$aKleine Sinfonie :$bd-Moll"]),
        (["245 10$aConcerto"], ["245 10$aConcerto"]),
        (["245 10$aQuartetto op. 9 n. 1"], ["245 10$aQuartets, op. 9"]),
        (["245 10$aSonata V. 12"], ["245 10$aAdagio from the sonata V. 12"]),
    ],
)
def test_a_composers_pieces_of_one_form_are_told_by_number_and_key(ours, theirs):
    assert works((SCORE, ALDER, *ours), (SCORE, ALDER, *theirs)) == [1, 2]


@pytest.mark.parametrize("title", ["Klaviersonate F-Dur V 12", "Sonate pour piano :$ben fa majeur, V. 12"])
def test_a_number_in_the_title_finds_the_uniform_title_that_has_it(title):
    uniform = SCORE, ALDER, "240 10$aSonatas,$mpiano,$nV. 12,$rF major", "245 10$aSonata"
    assert joins(uniform, (DISC, ALDER, f"245 10$a{title}")) == ([1, 1], {"work.opus-number"})


def test_a_score_its_parts_and_a_recording_are_one_work():
    title = "245 10$aNine bagatelles of the marsh"
    assert works((SCORE, ALDER, title), (SCORE, ALDER, title, "300   $a5 Stimmen"), (DISC, ALDER, title)) == [1, 1, 1]


@pytest.mark.parametrize(
    "credits",
    [
        lambda name: ["245 00$aRequiem", "700 1 $aBramble, Matt", f"700 1 $a{name}"],
        lambda name: ["100 1 $aBramble, Matt", "245 10$aRequiem", f"700 1 $a{name},$ecomposer"],
        lambda name: [f"245 00$aHarbour waltz /$c{name} ; Wexmoor Festival Orchestra, Matthew Bramble"],
    ],
)
def test_a_shared_performer_does_not_make_two_composers_one(credits):
    assert works(*((DISC, *credits(name)) for name in (VARN, "Baguette, Carlo", VARN))) == [1, 2, 1]


def test_a_songwriters_memoir_is_not_the_album_of_that_title():
    assert works((DISC, QUILL, "245 10$aBorn by the dyke"), book(QUILL, "245 10$aBorn by the dyke")) == [1, 2]


@pytest.mark.parametrize(
    "fields",
    [
        ["245 00$aWulfstan and the ferry queen :$ba collection of critical essays"],
        ["245 00$aWulfstan and the ferry queen :$bErläuterungen und Dokumente"],
        ["245 00$aWulfstan and the ferry queen", "630 00$aWulfstan and the ferry queen"],
    ],
)
def test_a_recording_is_not_the_book_about_its_text(fields):
    named = "700 1 $aVarga, Ines"
    recording = SPOKEN, "245 00$aWulfstan and the ferry queen", named
    assert works(recording, book(*fields, named), book("245 00$aWulfstan and the ferry queen", named))[:2] == [1, 2]


def test_a_title_alone_joins_no_recording_to_a_book():
    title = "245 00$aWading birds of the Baltic marshes"
    assert works((SPOKEN, title), book(title), book(title), (SPOKEN, title)) == [1, 2, 2, 1]


@pytest.mark.parametrize(
    ("title", "hosts", "expected"),
    [
        ("Notes from the dyke", ["$tReed studies$g1, p. 3", "$tReed studies$g2, p. 3"], [1, 2]),
        ("Notes from the dyke", ["$tReed studies$g1, p. 3", "$tJournal of sluices$g1, p. 3"], [1, 2]),
        ("Notes from the dyke", ["$tReed studies$g1, p. 3", "$tReed studies$gvol. 1, p. 3"], [1, 1]),
        ("Avant-propos", ["$tReed studies", "$tReed studies"], [1, 2]),
    ],
)
def test_articles_of_one_title_are_one_work_only_in_one_issue(title, hosts, expected):
    assert works(*((ARTICLE, QUILL, f"245 10$a{title}", f"773 0 {host}") for host in hosts)) == expected


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("490 0 $aBlatt ;$v12", "490 0 $aBlatt ;$v13"),
        ("255   $aScale 1:50,000", "255   $aÉchelle 1:25 000"),
        ("255   $c(W 2°--W 1°/N 54°--N 53°)", "255   $c(W 1°--W 0°/N 54°--N 53°)"),
        ("246 13$aAldwick", "246 13$aBrinsea"),
    ],
)
@pytest.mark.parametrize("uniform", [(), ("240 10$aDrainage map of Wexmoor marshes",)])
def test_the_sheets_of_a_map_series_are_works_of_their_own(ours, theirs, uniform):
    sheet = MAP, BOARD, "245 10$aDrainage map of Wexmoor marshes", *uniform
    found = works((*sheet, ours), (*sheet, theirs), (*sheet, ours), sheet)
    assert found[:3] == [1, 2, 1]


@pytest.mark.parametrize("number", ["490 0 $aHarbour reports ;$vno. {}", "088   $aWHB-{}"])
def test_a_bodys_numbered_reports_are_works_of_their_own(number):
    reports = (book(BOARD, "245 10$aInshore eel landings", number.format(n)) for n in (4, 19, 4))
    assert works(*reports) == [1, 2, 1]


def test_a_persons_book_is_one_work_under_any_number_of_a_series():
    assert works(*(book(QUILL, "245 10$aSalt road", f"490 0 $aPocket books ;$v{n}") for n in (4, 19))) == [1, 1]


@pytest.mark.parametrize(
    "season",
    [
        ["245 00$aDyke watch.$nSeason {}"],
        ["245 00$aDyke watch :$bdie komplette {}. Staffel"],
        ["245 00$aDyke watch :$bseries {}"],
        ["245 00$aDyke watch, stagione {}"],
        ["245 00$aDyke watch", "250   $aSaison {}"],
    ],
)
def test_each_season_of_a_series_is_a_work_despite_the_uniform_title(season):
    show = FILM, "130 0 $aDyke watch (Television program)", "700 1 $aPellow, Ida,$edirector"
    seasons = [(*show, *(field.format(n) for field in season)) for n in (1, 2, 1)]
    assert works(*seasons, (*show, "245 00$aDyke watch")) == [1, 2, 1, 4]


def test_a_film_with_a_season_in_its_title_keeps_its_uniform_title():
    uniform = FILM, "130 0 $aEel season (Motion picture)"
    assert works((*uniform, "245 00$aEel season"), (*uniform, "245 00$aLa saison des anguilles")) == [1, 1]


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("Bo Reed ; d'après Ada Quill", [1, 2]),
        ("adapté par Bo Reed", [1, 2]),
        ("Bo Reed. Frei nach Ada Quill", [1, 2]),
        ("Ada Quill ; adattamento di Bo Reed", [1, 2]),
        ("Bo Reed ; dal romanzo di Ada Quill", [1, 2]),
        ("Ada Quill ; publié d'après les manuscrits par Bo Reed", [1, 1]),
        ("Ada Quill. Frei nach dem Englischen von Bo Reed", [1, 1]),
    ],
)
def test_an_adaptation_is_told_in_french_german_and_italian(statement, expected):
    adapted = book(QUILL, f"245 10$aMarrowby /$c{statement}", "700 1 $aReed, Bo")
    assert works(book(QUILL, "245 10$aMarrowby"), adapted) == expected


@pytest.mark.parametrize(
    ("rest", "expected"),
    [("an exhibition", [1, 1]), ("drawings and etchings", [1, 1]), ("Eine Ausstellung", [1, 1]), ("Ferries", [1, 2])],
)
def test_what_follows_a_semicolon_is_a_subtitle_unless_it_may_be_a_second_title(rest, expected):
    assert works(*(book(QUILL, f"245 10$aFaces of Marrowby{end}") for end in ("", f"; {rest}"))) == expected


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("Septimus", "Septmius", [1, 1]),
        ("Septimus", "Septmus", [1, 1]),
        ("Iceland", "Ireland", [1, 2]),
        ("Daniel", "Daniela", [1, 2]),
        ("190012", "190102", [1, 2]),
    ],
)
def test_a_slip_in_a_long_word_makes_no_other_work_but_another_word_does(ours, theirs, expected):
    assert works(*(book(QUILL, f"245 10$aWinter journeys with {word}") for word in (ours, theirs))) == expected


def test_a_title_in_its_own_script_finds_the_record_that_has_it_in_an_880():
    romanized = book(QUILL, "245 10$6880-01$aMaiak :$bpovest o bolote", "880 10$6245-01$aМаяк :$bповесть о болоте")
    own, other = (book(QUILL, f"245 10$aМаяк :$b{subtitle}") for subtitle in ("повесть о болоте", "зимние паромы"))
    assert joins(romanized, own, other) == ([1, 1, 3], {"work.original-script"})
    assert joins(romanized, own, off=["work.original-script"])[0] == [1, 2]


def test_common_words_count_half():
    assert works(*[book("245 00$aModern organic chemistry methods")] * 2) == [1, 2]
    subtitles = "political history of Ohio rivers", "political history of Iowa farms"
    assert works(*(book(QUILL, f"245 10$aHeartland :$b{subtitle}") for subtitle in subtitles)) == [1, 2]
