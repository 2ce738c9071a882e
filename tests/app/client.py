"""Starts `refinecheck serve` for a test, and asks it what its page would."""

import contextlib
import http.client
import io
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

from refinecheck.app.answering import answer
from refinecheck.app.question import Question
from refinecheck.app.uploads import named, store
from tests.support import ROOT


class Reply(NamedTuple):
    status: int
    headers: dict
    body: bytes


class Server(NamedTuple):
    process: subprocess.Popen
    port: int
    token: str
    scratch: Path

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}/{self.token}/"

    def request(self, path="", method="GET", body=None, headers=None):
        """Always to this server's own port. A path with no leading slash gets the token."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        with contextlib.closing(connection):
            whole = path if path.startswith("/") else f"/{self.token}/{path}"
            connection.request(method, whole, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, dict(response.headers), response.read())

    def post(self, files, headers=None, **question):
        parts = [("file", FileStorage(content, name)) for name, content in _opened(files)]
        boundary, body = encode_multipart(MultiDict([("question", json.dumps(question)), *parts]))
        kind = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        return self.request("jobs", "POST", body, kind | (headers or {}))

    def start(self, files, **question):
        reply = self.post(files, **question)
        assert reply.status == 200, reply.body
        return f"jobs/{json.loads(reply.body)['key']}"

    def follow(self, job, until="end"):
        """The last event of each kind."""
        events = []
        while not {until, "end"} & dict(events).keys():
            events += json.loads(self.request(f"{job}?after={len(events)}").body)
        return dict(events)


def ask(*files, **question):
    """In this process, which saves starting one. Each download is under its kind."""
    told = {}

    def tell(kind, value):
        told.update({value[0]: value[2]} if kind == "output" else {kind: value})

    with tempfile.TemporaryDirectory() as folder:
        store(named(_opened(files)), Path(folder))
        answer(Path(folder), Question(**question), tell)
    return told


def _opened(files):
    """From paths, or pairs of a name and bytes."""
    pairs = ((f.name, f.read_bytes()) if isinstance(f, Path) else f for f in files)
    return [(name, io.BytesIO(content)) for name, content in pairs]


@contextlib.contextmanager
def serving(scratch):
    """Its temporary files go to `scratch`."""
    process = subprocess.Popen(
        [sys.executable, "-m", "refinecheck", "serve", "--no-browser"],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(scratch)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )
    with process:
        try:
            found = re.search(r"http://127\.0\.0\.1:(\d+)/([\w-]+)/", process.stdout.readline())
            assert found, process.stderr.read()
            yield Server(process, int(found[1]), found[2], scratch)
        finally:
            process.terminate()
