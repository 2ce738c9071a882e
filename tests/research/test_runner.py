import multiprocessing
import os
import socket
import subprocess
import sys
import time
from fractions import Fraction
from functools import partial

import pytest

from refinecheck import InputError, ToolError
from refinecheck.model.fields import Quantity
from refinecheck.research import workers
from refinecheck.research.runner import Checkpoints, WorkItem, run_tasks
from refinecheck.research.workers import Workers
from tests.research.support import local_cluster
from tests.support import cli

THIRDS = [WorkItem(f"task/{n}", partial(Fraction, n, 3)) for n in range(7)]
EXPECTED = [Fraction(n, 3) for n in range(7)]


def interrupt():
    raise KeyboardInterrupt


def noting(done):
    return [WorkItem(str(n), lambda n=n: done.append(n) or n * n) for n in range(4)]


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_are_exact_and_in_task_order(jobs):
    shown = []
    assert run_tasks(THIRDS, Quantity, Workers(jobs), progress=shown.append) == EXPECTED
    assert shown == [f"{n} of 7 tasks done" for n in range(8)]


def test_an_interrupted_run_resumes_where_it_stopped(tmp_path):
    done, shown, kept = [], [], Checkpoints(tmp_path, {"seed": 1})
    with pytest.raises(KeyboardInterrupt):
        run_tasks([*noting(done)[:2], WorkItem("2", interrupt)], int, checkpoints=kept)
    assert run_tasks(noting(done), int, checkpoints=kept, progress=shown.append) == [0, 1, 4, 9]
    assert done == [0, 1, 2, 3]
    assert shown[0] == "2 of 4 tasks done (2 from an earlier run)"


def test_other_settings_reuse_nothing_and_delete_nothing(tmp_path):
    done = []
    (tmp_path / "notes.txt").write_text("mine")
    for seed in (1, 2, 1):
        run_tasks(noting(done), int, checkpoints=Checkpoints(tmp_path, {"seed": seed}))
    assert done == [0, 1, 2, 3] * 2
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("damage", [b"", b"[1", b'"text"', b"\xff"])
def test_a_damaged_result_is_worked_out_again(tmp_path, damage):
    done, kept = [], Checkpoints(tmp_path, ())
    run_tasks(noting([]), int, checkpoints=kept)
    kept.write(noting([])[2], damage)
    assert run_tasks(noting(done), int, checkpoints=kept) == [0, 1, 4, 9]
    assert done == [2]


def test_keys_must_differ():
    with pytest.raises(ValueError, match="same key"):
        run_tasks([THIRDS[0], THIRDS[0]], Quantity)


def test_a_failing_task_ends_the_run_and_its_workers():
    endless = WorkItem("endless", partial(time.sleep, 3600))
    with pytest.raises(ZeroDivisionError):
        run_tasks([WorkItem("bad", partial(Fraction, 1, 0)), endless], int, Workers(2))
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_a_tool_error():
    with pytest.raises(ToolError, match="a worker was lost"):
        run_tasks([WorkItem("dies", partial(os._exit, 1))], int, Workers(2))


def test_workers_end_when_their_parent_is_killed():
    script = (
        "from functools import partial\n"
        "from refinecheck.research.runner import WorkItem, Workers, run_tasks\n"
        "work = partial(exec, 'import time; print(1, flush=True); time.sleep(3600)')\n"
        "run_tasks([WorkItem('a', work)], int, Workers(2))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as parent:
        assert parent.stdout.readline().strip() == b"1"
        parent.kill()
        # The pipe closes only when the worker, which shares it, has gone too.
        assert parent.communicate(timeout=600)[0] == b""


@pytest.mark.parametrize(("jobs", "cluster"), [(0, None), (2, "tcp://127.0.0.1:1")])
def test_impossible_workers_are_refused(jobs, cluster):
    with pytest.raises(InputError, match="--jobs"):
        Workers(jobs, cluster)


def test_a_cluster_needs_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install 'refinecheck\[cluster\]'"):
        run_tasks(THIRDS, Quantity, Workers(cluster="tcp://127.0.0.1:1"))


def test_a_cluster_that_does_not_answer_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            run_tasks(THIRDS, Quantity, Workers(cluster=address))


def test_a_local_cluster_gives_the_same_rows(tmp_path):
    command = ("gaps", "--days", 8, "--condition", "pool+no-split", "--out")
    with local_cluster(tmp_path) as cluster:
        address = cluster.scheduler_address
        assert run_tasks(THIRDS, Quantity, Workers(cluster=address)) == EXPECTED
        assert cli(*command, tmp_path / "there", "--cluster", address).code == 0
    assert cli(*command, tmp_path / "here").code == 0
    here, there = ((tmp_path / place / "days.csv").read_text() for place in ("here", "there"))
    assert here == there
