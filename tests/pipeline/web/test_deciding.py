import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from msgspec.structs import replace

from pipeline import api, review
from pipeline.errors import BibmillError, SweptFileError
from pipeline.web.pages.reviewing.deciding import mendable
from pipeline.workspace.lock import is_locked, locked
from pipeline.workspace.store import Store
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import deletion, marc
from tests.pipeline.review.records import DUNE_1990, HOBBIT_1937, HOBBIT_1993, ITS_TWIN
from tests.pipeline.web.records import MARKUP, almanac
from tests.pipeline.web.serving import PASSWORD, eventually, texts


def decide(client, reference, action, **body):
    answer = client.post(f"/api/entities/{reference}/{action}", json=body or None)
    assert answer.status_code == 200, answer.text
    return [(each["action"], each["by"]) for each in answer.json()["decisions"]]


def published(desk):
    eventually(lambda: not review.unpublished(desk.settings, Workspace.open(desk.settings.workspace).manifest))


def test_a_decision_shows_at_once_and_reaches_search_when_the_run_is_over(desk):
    ann, reader, page = desk.script("ann"), desk.client(), desk.page_of("loc:8001")
    with locked(Store.at(desk.settings.workspace)):
        assert decide(ann, "loc:8001", "edit", set={"title": "Quinces"}, note=MARKUP) == [("edit", "ann")]
        assert texts(reader.get(page).html, "//h1 | //header//*[contains(@class, 'badge')]") == ["Accepted", "Quinces"]
        assert texts(reader.get(f"{page}/history").html, "//blockquote | //em") == [MARKUP]
        assert reader.get("/api/search?q=quinces").json()["total"] == 0
    eventually(lambda: reader.get("/api/search?q=quinces&type=Edition").json()["total"])
    assert texts(reader.get(f"{page}/sources").html, "//*[@id='givers']/tr[1]/*") == ["An editor", "Name, Title"]


def test_accepted_entities_come_first_among_the_links(desk):
    decide(desk.script("ann"), "loc:8033", "accept")
    published(desk)
    (series,) = (link.target for link in api.show(desk.settings, "loc:8033").relationships if link.type == "series")
    badges = texts(desk.client().get(f"/entity/{series}").html, "//li[@class='entry']//*[contains(@class, 'badge')]")
    assert (badges[0], badges[-1], badges) == ("Accepted", "Pending", sorted(badges))


def test_an_id_that_was_merged_away_redirects_and_a_deleted_or_discarded_one_is_gone(desk):
    ann, bob, reader = desk.script("ann"), desk.script("bob"), desk.client()
    pages = {number: desk.page_of(f"loc:80{number}") for number in (10, 11, 12, 13)}
    decide(ann, "loc:8010", "accept")
    decide(ann, "loc:8010", "merge", other="loc:8011", choose={"year": "second"})
    assert decide(ann, "loc:8012", "discard") + decide(ann, "loc:8012", "discard") == [("vote", "ann")]
    assert decide(bob, "loc:8012", "discard") == [("discard", "bob")]
    assert reader.get(pages[12]).status_code == 410
    desk.run(deletion(8013, day=2))

    moved = reader.get(f"{pages[11]}/sources")
    assert (moved.status_code, moved.headers["Location"]) == (301, f"{pages[10]}/sources")
    assert reader.get(pages[11].replace("/entity/", "/api/entities/")).json()["year"] == 1881
    for path in pages[12], pages[13], "/api/entities/loc:8013":
        assert reader.get(path).status_code == 410
    assert decide(bob, "loc:8012", "restore") == [("restore", "bob")]
    assert [reader.get(pages[12] + part).status_code for part in ("", "/sources", "/history")] == [200] * 3


def test_a_script_settles_an_update_goes_back_and_splits(desk):
    ann = desk.script("ann")
    decide(ann, "loc:8020", "edit", set={"pages": 100})
    decide(ann, "loc:8021", "accept")
    desk.run(*(almanac(number, "300 ## $a200 p.", day=2) for number in (20, 21)))
    assert ann.post("/api/entities/loc:8020/approve").status_code == 409
    decide(ann, "loc:8020", "approve", keep={"pages": "theirs"})
    assert decide(ann, "loc:8021", "decline") == [("decline", "ann")]
    assert ann.get("/api/entities/loc:8020/review").json()["entity"]["pages"] == 200
    decide(ann, "loc:8020", "revert", revision=1)
    decide(ann, ITS_TWIN, "split")
    published(desk)
    assert ann.get("/api/entities/loc:8020").json()["pages"] == 100
    assert ann.get(f"/api/entities/{HOBBIT_1937}").json()["sources"] == [HOBBIT_1937]


def test_of_editors_who_saw_the_same_version_only_one_gets_through(desk):
    path, token = f"/api/entities/{DUNE_1990}", desk.script("ann").headers["Authorization"]
    version = desk.client().get(f"{path}/review").json()["version"]

    def edit(pages):
        body = {"set": {"pages": pages}, "version": version}
        return desk.client(Authorization=token).post(f"{path}/edit", json=body).status_code

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(edit, (1, 2, 3, 4))) == [200, 409, 409, 409]
    assert len(review.history(desk.settings, DUNE_1990)) == 1


def send(client, answer, action, /, **fields):
    """Send a form of the page in an answer, as a browser would."""
    (form, *_) = (each for each in answer.html.forms if each.action.endswith(action))
    return client.post(
        form.action, data=[*(pair for pair in form.form_values() if pair[0] not in fields), *fields.items()]
    )


def confirmation(client, answer):
    return texts(client.get(answer.headers["Location"]).html, "//*[@role='status']")


def test_a_stale_edit_form_is_merged_with_all_that_editors_and_runs_have_changed(desk):
    ann, bob, edit = desk.script("ann"), desk.editor("bob"), desk.page_of("loc:8022") + "/edit"
    opened = bob.get(edit)
    desk.run(almanac(22, "500 ## $aFrom the source.", "300 ## $a90 p.", day=2))
    decide(ann, "loc:8022", "edit", add={"isbn": "9780000000019", "notes": "Ann's."})
    decide(ann, "loc:8022", "edit", set={"binding": "spiral"})
    typed = {"field.identifiers.isbn": "9780000000026", "field.notes": "Bob's.", "field.pages": "91"}
    refused = send(bob, opened, "/edit", **typed)
    assert (refused.status_code, refused.html.xpath("//*[@aria-invalid]/@name")) == (409, ["field.pages"])
    assert {"ISBN", "Notes", "Binding", "Pages"} <= set(texts(refused.html, "//*[@class='meanwhile']//th"))
    assert send(bob, refused, "/edit").status_code == 303
    facts = review.inspect(desk.settings, "loc:8022").entity.facts
    assert (facts.identifiers["isbn"], facts.binding, facts.pages) == (("9780000000026", "9780000000019"), "spiral", 91)
    assert facts.notes == ("Bob's.", "From the source.", "Ann's.")


def test_a_form_that_is_sent_twice_is_recorded_once_and_confirmed_both_times(desk):
    ann, page = desk.editor("ann"), desk.page_of("loc:8023")
    for path, action, fields, words in [
        (page, "/decide", {"action": "accept"}, "Approved."),
        (f"{page}/edit", "/edit", {"field.pages": "12"}, "Saved and approved."),
        (f"{page}/history", "/undo", {}, "The decision is taken back."),
    ]:
        opened = ann.get(path)
        with ThreadPoolExecutor(2) as pool:
            clicks = [pool.submit(send, ann, opened, action, **fields) for _ in range(2)]
        assert [confirmation(ann, each.result()) for each in clicks] == [[words]] * 2
    assert [each.action for each in review.history(desk.settings, "loc:8023")] == ["accept", "edit", "undo"]


def test_a_second_answer_to_one_pair_is_told_what_the_first_did(desk):
    ann = desk.editor("ann")
    opened = ann.get("/review/merge?first=loc:8024&second=loc:8025")
    answers = [send(ann, opened, "/merge", action=action) for action in ("split", "merge")]
    assert confirmation(ann, answers[1])[0].startswith("They are kept apart. That was your first answer")


def test_same_on_two_edited_entities_opens_the_merge_form_which_keeps_choices_that_it_refuses(desk):
    ann = desk.editor("ann")
    for number in 26, 27:
        review.edit(desk.settings, f"loc:80{number}", {"pages": number}, by="bob")
    fields = ann.form("/review/merge?first=loc:8026&second=loc:8027", "/merge")
    same = {name: value for name, value in fields.items() if name.startswith(("csrf", "first", "second"))}
    opened = ann.get(ann.post("/review/merge", data=same | {"action": "merge"}).headers["Location"])
    refused = send(ann, opened, "/merge", action="merge", note="Why.", **{"choose.year": "second"})
    assert (refused.status_code, "contradict" in texts(refused.html, "//*[@role='alert']")[0]) == (400, True)
    send(ann, refused, "/merge", action="merge", **{"choose.release_date": "second"})
    assert review.inspect(desk.settings, "loc:8026").entity.year == 1897
    assert review.history(desk.settings, "loc:8026")[-1].note == "Why."


def test_a_form_leaves_a_file_that_a_run_took_away_to_the_route_s_fresh_start():
    with pytest.raises(SweptFileError):
        mendable(SweptFileError("Try again."))


def test_a_form_outlives_its_login_and_is_recorded_only_by_a_further_click(desk):
    ann, page = desk.editor("ann"), desk.page_of("loc:8028")
    opened = ann.get(page)
    ann.cookies.clear()
    login = send(ann, opened, "/decide", action="accept")
    wrong = send(ann, login, "/login", name="ann", password="wrong")
    offered = send(ann, wrong, "/login", password=PASSWORD)
    assert (login.status_code, review.history(desk.settings, "loc:8028")) == (401, [])
    assert confirmation(ann, send(ann, offered, "/decide")) == ["Approved."]

    opened = ann.get(f"{page}/edit")
    ann.log_in("ann")  # In another tab.
    outdated = send(ann, opened, "/edit", **{"field.pages": "28"})
    assert (outdated.status_code, send(ann, outdated, "/edit").status_code) == (403, 303)
    assert review.inspect(desk.settings, "loc:8028").entity.facts.pages == 28
    foreign = desk.client(Origin="https://elsewhere.example").post(f"{page}/decide", data={"action": "discard"})
    assert foreign.headers["Location"] == "/login"


def test_an_error_page_gives_no_command_and_leads_back_to_the_queue(desk):
    ann, page = desk.editor("ann"), desk.page_of("loc:8029")
    opened = ann.get(page)
    for name in "ann", "bob":
        review.discard(desk.settings, "loc:8029", by=name)
    refusals = [
        send(ann, opened, "/decide", action="accept", next="/review?type=Edition"),
        ann.get("/review/merge?first=loc:8029&second=loc:8030"),
        ann.get("/missing"),
    ]
    assert [(each.status_code, "bibmill " in texts(each.html, "//main")[0]) for each in refusals[:2]] == [
        (409, False)
    ] * 2
    assert "/review?type=Edition" in refusals[0].html.xpath("//main//a/@href")
    assert "/review" in refusals[2].html.xpath("//main//a/@href")
    listed = ann.get("/review/decisions?action=discard&name=number+29")
    assert confirmation(ann, send(ann, listed, "/decide", action="restore")) == ["Restored."]
    assert ann.get("/api/decisions?action=restore&limit=1").json()["decisions"][0]["name"] == "Almanac number 29"


def test_the_page_says_that_search_lacks_a_decision_until_solr_has_it(desk):
    published(desk)
    ann, page, words = desk.editor("ann"), desk.page_of("loc:8031"), "Search does not show this yet"
    eventually(lambda: not is_locked(Store.at(desk.settings.workspace)))
    review.edit(desk.settings, "loc:8031", {"pages": 31}, by="ann")
    review.publish(replace(desk.settings, no_load=True))
    assert (words in ann.get(page).text, words in ann.get(desk.page_of("loc:8032")).text) == (True, False)
    api.load(desk.settings)
    assert words not in ann.get(page).text


def test_the_cookie_is_hidden_from_scripts_and_ends_with_logging_out(desk):
    client = desk.client()
    cookie = client.log_in("ann").headers["Set-Cookie"]
    assert {"httponly", "samesite=lax"} <= set(cookie.lower().split("; "))
    edit = desk.page_of(HOBBIT_1993) + "/edit"
    assert client.get(edit).status_code == 200
    client.post("/logout", data=client.form("/", "/logout"))
    assert desk.client(Cookie=cookie.partition(";")[0]).get(edit).headers["Location"].startswith("/login?next=")


def test_a_forged_or_anonymous_request_decides_nothing(desk):
    ann, page = desk.editor("ann"), desk.page_of(HOBBIT_1993)
    form = ann.form(page, "/decide") | {"action": "accept"}
    others = desk.editor("bob").form(page, "/decide")["csrf"]
    for fields, headers in [
        (form | {"csrf": ""}, {}),
        (form | {"csrf": others}, {}),
        (form, {"Origin": "https://elsewhere.example"}),
        (form, {"Sec-Fetch-Site": "same-site"}),
    ]:
        assert ann.post(f"{page}/decide", data=fields, headers=headers).status_code == 403
    accept = f"/api/entities/{HOBBIT_1993}/accept"
    assert ann.post(accept).status_code == 403
    for headers in {}, {"Authorization": "Bearer guess"}, {"X-Remote-User": "ann"}:
        assert desk.client().post(accept, headers=headers).status_code == 401
    assert desk.client(Origin="https://elsewhere.example").log_in("ann").status_code == 403
    assert review.history(desk.settings, HOBBIT_1993) == []
    assert ann.post(accept, headers={"X-CSRF-Token": form["csrf"]}).status_code == 200


@pytest.mark.parametrize(
    "target", ["https://elsewhere.example/", "//elsewhere.example", "/\\elsewhere.example", "/\t/a", "/a\r\nX-Made: 1"]
)
def test_no_redirect_leads_to_another_site(desk, target):
    assert desk.client().log_in("ann", next=target).headers["Location"] == "/"


def test_failed_logins_are_limited(desk):
    desk.add_editor("cyd")
    statuses = [desk.client(**{"X-Forwarded-For": f"192.0.2.{n}"}).log_in("cyd", "wrong").status_code for n in range(5)]
    refused = desk.client().log_in("cyd")
    assert (statuses, refused.status_code, refused.headers["Retry-After"]) == ([401] * 5, 429, "900")


def test_schemathesis_finds_the_api_as_its_document_says(desk):
    config = desk.folder / "schemathesis.toml"
    config.write_text('[parameters]\n"path.reference" = "loc:8040"\n')
    command = [sys.executable, "-m", "schemathesis.cli", "--config-file", config, "run", f"{desk.url}/api/openapi.json"]
    command += ["--seed", "1", "--max-examples", "6", "--phases", "fuzzing", "--generation-database", "none"]
    command += ["--exclude-checks", "positive_data_acceptance"]  # No schema can say what is CQL, or a valid ISBN.
    command += ["--header", f"Authorization: {desk.script('ann').headers['Authorization']}"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=desk.folder)
    assert done.returncode == 0, done.stdout + done.stderr
    assert review.history(desk.settings, "loc:8040")


def test_only_editors_see_the_files_that_a_run_names(desk):
    with pytest.raises(BibmillError):
        desk.run(marc(7100, "500 ## $aNo title."))
    report = desk.client().get("/runs").html.xpath("//th/a/@href")[0]
    assert [str(desk.folder) in client.get(report).text for client in (desk.client(), desk.script("ann"))] == [
        False,
        True,
    ]
