import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from pipeline.fetch import fetch
from pipeline.settings import Settings, Source
from tests.pipeline.fetch.servers import Request


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        request = Request(url.path, dict(parse_qsl(url.query)), self.headers)
        reply = self.server.site.respond(request)
        self.send_response_only(reply.status)
        for name, value in ({"Content-Length": len(reply.body)} | reply.headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.body[: reply.cut_at])


@pytest.fixture
def serve(monkeypatch):
    """Puts a site on a loopback port, and tells it its `url`."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    servers = []

    def start(site, tls=None):
        server = HTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.site = site
        site.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return site

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The pauses that were asked for. None is waited out."""
    asked = []
    monkeypatch.setattr(time, "sleep", asked.append)
    return asked


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "scratch"


@pytest.fixture
def take(folder):
    def run(mark="", retries=2, **source):
        return fetch(Source(**source), folder, mark, Settings(retries=retries))

    return run
