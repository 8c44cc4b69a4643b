"""Clients that are slow, silent or excessive."""

import asyncio
import json
import resource
import socket
from contextlib import ExitStack, suppress

import pytest
import uvicorn
from uvicorn.server import ServerState

from pipeline.web import connections, limits
from pipeline.web.app import create_app
from pipeline.web.site import Site
from tests.pipeline.mill import book
from tests.pipeline.web.serving import Library, eventually

HEAD = b"GET / HTTP/1.1\r\nHost: 127.0.0.1\r\n"
POST = b"POST /sru HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 1000000\r\n\r\n"
DESCRIPTORS = 256


@pytest.fixture(scope="module")
def served(tmp_path_factory, solr_url):
    served = Library(tmp_path_factory.mktemp("served"), solr=solr_url, no_load=True)
    served.run(book(1, "Herons"))
    served.add_editor("ann")
    with served.serving():
        resource.prlimit(served.pid, resource.RLIMIT_NOFILE, (DESCRIPTORS, DESCRIPTORS))
        yield served


def connected(served):
    return socket.create_connection(("127.0.0.1", int(served.origin.rpartition(":")[2])), timeout=120)


@pytest.mark.parametrize("sent", [b"", HEAD, POST, HEAD.replace(b"/ ", b"/robots.txt ") + b"\r\n"])
def test_more_waiting_connections_than_descriptors_leave_room_for_a_reader(served, sent):
    with ExitStack() as held:
        for _ in range(DESCRIPTORS + 50):
            with suppress(ConnectionError):
                held.enter_context(connected(served)).sendall(sent)
        assert served.client().get("/api/entities/loc:1").json()["name"] == "Herons"
    assert "resource" not in (served.folder / "server.log").read_text()


def test_faulty_requests_are_refused_and_do_not_fill_the_log(served):
    long = HEAD + b"X-Long: " + b"a" * limits.HEADER_BYTES
    for sent in long, long + b"\r\n\r\n", *[b"\0"] * 100:
        with connected(served) as client:
            client.sendall(sent)
            assert client.recv(12) == b"HTTP/1.1 400"
    assert 0 < eventually((served.folder / "server.log").read_text).count("Invalid HTTP") <= 10


@pytest.mark.parametrize("depth", [limits.JSON_LEVELS, 950, 50_000])
def test_deep_json_is_refused_wherever_json_is_read(served, depth):
    deep, editor = '{"set": ' + "[" * depth + "]" * depth + "}", served.script("ann")
    paths = [path for path in editor.get("/api/openapi.json").json()["paths"].items() if "post" in path[1]]
    answers = [editor.post(path.format(reference="loc:1"), data=deep) for path, _ in paths]
    answers += [served.client().post("/reconcile", data={name: deep}) for name in ("queries", "extend")]
    assert len(answers) == 12
    assert {(each.status_code, "nested" in each.text) for each in answers} == {(400, True)}


def test_brackets_in_a_string_are_no_nesting(served):
    note = '\\"' + "[{" * 100
    answer = served.script("ann").post("/api/entities/loc:1/accept", data=json.dumps({"note": note}))
    assert answer.json()["decisions"][0]["note"] == note


@pytest.mark.parametrize("body", [b'{"note": "\xff"}', b'{"\xff": 1}', b'{"note": "\\ud800"}', b"9" * 9000, b"[]"])
def test_json_that_is_no_decision_is_refused(served, body):
    assert served.script("ann").post("/api/entities/loc:1/edit", data=body).status_code == 400


async def _application(scope, receive, send):
    while (await receive()).get("more_body"):
        pass
    await asyncio.sleep(0.3 if scope["path"] == "/slow" else 0)
    await send({"type": "http.response.start", "status": 200, "headers": []})
    await send({"type": "http.response.body", "body": bytes(10_000_000 if scope["path"] == "/large" else 1)})


async def _until_dropped(sent, trickle):
    """The start of what a client has been sent when the server ends its connection."""
    config = uvicorn.Config(_application, log_config=None, access_log=False, ws="none", timeout_keep_alive=600)
    state, (ours, theirs) = ServerState(), socket.socketpair()
    with ours:
        await asyncio.get_running_loop().connect_accepted_socket(
            lambda: connections.Connection(config, state, {}), theirs
        )
        ours.sendall(sent)
        async with asyncio.timeout(120):
            while state.connections:
                with suppress(ConnectionError):
                    ours.send(trickle)
                await asyncio.sleep(0.01)
        with suppress(ConnectionError):
            return ours.recv(12)
        return b""


@pytest.mark.parametrize(
    ("sent", "trickle", "answer"),
    [
        (b"", b"", b""),
        (HEAD + b"X-Slow: ", b"a", b""),
        (POST, b"a", b""),
        (HEAD + b"\r\n", b"\r\n", b"HTTP/1.1 200"),
        (HEAD.replace(b"/ ", b"/slow ") + b"\r\n", b"", b"HTTP/1.1 200"),
        ((HEAD.replace(b"/ ", b"/large ") + b"\r\n") * 3, b"", b"HTTP/1.1 200"),
        ((HEAD + b"\r\n") * (limits.PIPELINED + 2), b"", b"HTTP/1.1 400"),
    ],
    ids=["silent", "slow headers", "slow body", "idle", "slow server", "never reads", "far ahead"],
)
def test_a_client_that_keeps_the_server_waiting_is_dropped_but_not_one_that_waits(monkeypatch, sent, trickle, answer):
    for name in "HEADER_SECONDS", "BODY_SECONDS", "ANSWER_SECONDS":
        monkeypatch.setattr(limits, name, 0.1)
    monkeypatch.setattr(connections, "_SECONDS_TO_REFUSE", 0)
    assert asyncio.run(_until_dropped(sent, trickle)) == answer


@pytest.mark.parametrize(("then", "status"), [("waits", 408), ("hangs up", 400)])
def test_a_body_that_stalls_or_breaks_off_is_refused(served, monkeypatch, then, status):
    monkeypatch.setattr(limits, "BODY_SECONDS", 0.1)
    messages, sent = [{"type": "http.request", "body": b"query=", "more_body": True}], []

    async def receive():
        if not messages and then == "waits":
            await asyncio.Event().wait()
        return messages.pop() if messages else {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "POST", "raw_path": b"/sru", "query_string": b"", "client": ("127.0.0.1", 1)}
    scope |= {"server": ("127.0.0.1", 80), "headers": [(b"host", b"localhost")]}
    asyncio.run(create_app(Site(served.settings))(scope, receive, send))
    assert (sent[0]["status"], json.loads(sent[1]["body"])["status"]) == (status, status)
