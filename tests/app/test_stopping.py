"""However work ends, its process and the uploads go with it."""

import signal
import sys

import psutil
import pytest

from tests.app.client import serving
from tests.app.shop import SLOW


def at_work(server):
    job = server.start([SLOW])
    server.follow(job, until="stage")
    assert [path.name for path in server.scratch.rglob("*.csv")] == ["runs.csv"]
    return job, psutil.Process(server.process.pid).children()


def test_cancelling_ends_the_process_and_removes_the_upload(server):
    job, children = at_work(server)
    assert server.request(job, "DELETE").status == 204
    assert [child.is_running() for child in children].count(False) == 1
    assert not list(server.scratch.iterdir())
    assert server.request(job).status == 404


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_stopping_the_server_leaves_nothing(tmp_path, name):
    with serving(tmp_path) as server:
        at_work(server)
        server.process.send_signal(getattr(signal, name))
        # The children hold these pipes too, so this returns when the last of them has gone.
        _, errors = server.process.communicate(timeout=60)
    assert not list(tmp_path.iterdir())
    if name != "SIGKILL":
        assert (server.process.returncode, errors) == (0, "")
