"""A real S3 server on loopback, behind a relay that can go down."""

import os
import socket
import socketserver
import threading
from contextlib import suppress
from urllib.parse import urlsplit
from uuid import uuid4

import pytest
from s3fs import S3FileSystem

from bench.scale.s3 import BUCKET, local_s3
from pipeline.errors import TryLaterError
from pipeline.workspace import lock
from pipeline.workspace.store import Store
from tests.pipeline.mill import Mill, book, environment
from tests.pipeline.whole.conftest import wait_until
from tests.pipeline.workspace.tasks import watching


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True
    is_down = False
    refused = 0


class Handler(socketserver.BaseRequestHandler):
    def handle(self):
        with socket.create_connection(self.server.upstream) as upstream:
            threading.Thread(target=self.copy, args=(upstream, self.request), daemon=True).start()
            self.copy(self.request, upstream)

    def copy(self, source, target):
        with suppress(OSError):
            while (data := source.recv(1 << 16)) and not self.server.is_down:
                target.sendall(data)
            self.server.refused += bool(data)
            target.shutdown(socket.SHUT_RDWR)


@pytest.fixture(scope="module")
def server():
    with local_s3():
        yield "127.0.0.1", urlsplit(os.environ["AWS_ENDPOINT_URL"]).port


@pytest.fixture
def relay(server, monkeypatch):
    with Relay(("127.0.0.1", 0), Handler) as relay:
        relay.upstream = server
        threading.Thread(target=relay.serve_forever, args=(0.01,), daemon=True).start()
        for name in "AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3":
            monkeypatch.setenv(name, f"http://127.0.0.1:{relay.server_address[1]}")
        S3FileSystem.clear_instance_cache()
        yield relay
        relay.shutdown()


@pytest.fixture
def mill(relay, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return Mill(tmp_path, workspace=f"s3://{BUCKET}/{uuid4().hex}")


def test_a_run_rides_out_an_outage(mill, relay):
    def fail_for_a_moment(task):
        if task in (0, 5):
            relay.is_down = True
            threading.Timer(0.3, setattr, [relay, "is_down", False]).start()

    with watching(fail_for_a_moment):
        mill.run(book(1, "One"))
    assert (relay.refused >= 2, mill.names("Edition")) == (True, ["One"])


def test_an_outage_that_lasts_means_try_later(mill, relay):
    with watching(lambda task: setattr(relay, "is_down", task > 3)), pytest.raises(TryLaterError, match="reached"):
        mill.run(book(1, "One"), retries=0)
    assert "cannot be reached" in mill.command("normalize", status=75, env=environment(BIBMILL_RETRIES="0")).stderr


def test_the_lease_is_renewed_again_after_an_outage(mill, relay, monkeypatch):
    monkeypatch.setattr(lock, "_RENEW_SECONDS", 0.05)
    store = Store.at(mill.settings.workspace, retries=0)
    with lock.locked(store) as check:
        relay.is_down = True
        wait_until(lambda: relay.refused > 2)
        relay.is_down = False
        before = store.read("lock")
        wait_until(lambda: store.read("lock") != before, 30)
        check()
    assert not lock.is_locked(store)


@pytest.mark.parametrize("left", [None, b'{"token": "", "host": "elsewhere", "pid": 1, "renewed": 0}'])
def test_of_two_runs_that_both_find_the_lease_free_only_one_takes_it(mill, left, monkeypatch):
    store = Store.at(mill.settings.workspace)
    if left:
        store.replace("lock", left)
    found, real = lock._holder(store), lock._holder
    with lock.locked(store) as check:
        answers = iter([found])
        monkeypatch.setattr(lock, "_holder", lambda store: next(answers, None) or real(store))
        with pytest.raises(TryLaterError, match="another run"), lock.locked(store):
            pass
        check()
