"""A real `bibmill serve` on loopback, and clients for it."""

import json
import re
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import lxml.html
import requests

from pipeline import api
from pipeline.settings import load_settings
from pipeline.web.accounts import users
from tests.pipeline.mill import BIBMILL, Mill, environment

PASSWORD = "correct horse"
_PATIENCE = 120


class Client(requests.Session):
    """Takes paths, follows no redirect, and gives each answer an `html`."""

    def __init__(self, base, **headers):
        super().__init__()
        self.base, self.trust_env = base, False
        self.headers.update(headers)

    def request(self, method, url, **options):
        answer = super().request(method, self.base + url, **options | {"allow_redirects": False, "timeout": _PATIENCE})
        if answer.text and answer.headers.get("Content-Type", "").startswith("text/html"):
            answer.html = lxml.html.fromstring(answer.text)
        return answer

    def log_in(self, name, password=PASSWORD, **fields):
        return self.post("/login", data={"name": name, "password": password, **fields})

    def form(self, path, action):
        """The fields that a page's form would send, hidden ones included."""
        (found, *_) = (form for form in self.get(path).html.forms if form.action.endswith(action))
        return dict(found.form_values())


class Library:
    """A folder with a config, and the server for it."""

    def __init__(self, folder, tables="", **settings):
        self.folder = Path(folder)
        self.config = self.folder / "bibmill.toml"
        self.config.write_text(
            "".join(f"{k} = {json.dumps(v)}\n" for k, v in ({"workers": 0} | settings).items()) + tables
        )
        self.settings = load_settings(self.config)
        self._dumps = Mill(self.folder / "dumps")

    def run(self, *records, tenant=None):
        return api.run(load_settings(self.config, tenant=tenant), self._dumps.write(*records))

    def copy_of(self, other):
        shutil.copytree(other.settings.workspace, self.settings.workspace)
        return self

    def add_editor(self, name, *tenants):
        users.add_user(self.settings, name, PASSWORD, tenants)

    @contextmanager
    def serving(self):
        log = self.folder / "server.log"
        with log.open("wb") as errors:
            command = [BIBMILL, "serve", "--port", "0", "-c", self.config]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, env=environment(), text=True)
        try:
            found = re.search(r"(http://127\.0\.0\.1:\d+)(\S*)/", process.stdout.readline())
            assert found, log.read_text()
            self.origin, self.url, self.pid = found[1], found[1] + found[2], process.pid
            yield self
        finally:
            process.terminate()
            process.communicate(timeout=_PATIENCE)
        assert (process.returncode, "Traceback" in log.read_text()) == (0, False), log.read_text()

    def client(self, **headers):
        return Client(self.url, **headers)

    def editor(self, name):
        client = self.client()
        assert client.log_in(name).status_code == 303
        return client

    def script(self, name):
        return self.client(Authorization=f"Bearer {users.new_token(self.settings, name)}")

    def page_of(self, reference):
        return f"/entity/{api.show(self.settings, reference).bbid}"


def eventually(condition):
    """Wait for what the server does in the background."""
    deadline = time.monotonic() + _PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return result


def texts(html, path):
    return [" ".join(element.text_content().split()) for element in html.xpath(path)]
