"""Starting, reusing and ending the processes that run `milp_worker`."""

import atexit
import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

from refinecheck.errors import ToolError
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.milp_messages import Answer, Request

# HiGHS is asked to stop this much before it is killed, so that it has time to answer.
_MOST_SECONDS_TO_ANSWER = 0.5
_SECONDS_BETWEEN_LOOKS = 0.2

_idle_workers: "dict[int, list[_Worker]]" = {}  # by process, because a fork must not share them


def ask(request: Request, deadline: Deadline, hard_stop: Deadline) -> Answer:
    """The final answer, or the best solution that had been reported by the hard stop."""
    idle = _idle_workers.setdefault(os.getpid(), [])
    try:
        worker = idle.pop()
    except IndexError:
        worker = _Worker()
    try:
        return worker.run(request, deadline, hard_stop)
    finally:
        if worker.is_idle:
            idle.append(worker)
        else:
            worker.kill()


class _Worker:
    def __init__(self) -> None:
        self._ready = False
        self._busy = False
        self._messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "refinecheck.solvers.milp_worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": _search_path(), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for us to handle
        )
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_idle(self) -> bool:
        return not self._busy and self._process.poll() is None

    def run(self, request: Request, deadline: Deadline, hard_stop: Deadline) -> Answer:
        latest = Answer("stopped")
        self._ready = self._ready or self._receive(deadline) is not None
        if not self._ready or deadline.passed:
            return latest
        seconds = deadline.seconds_left
        self._busy = True
        self._send(replace(request, seconds=seconds - min(seconds / 10, _MOST_SECONDS_TO_ANSWER)))
        while self._busy and (answer := self._receive(hard_stop)) is not None:
            if answer.values is not None or answer.status != "stopped":
                latest = answer
            self._busy = not answer.final
        return latest

    def kill(self) -> None:
        assert self._process.stdin is not None
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._process.stdin.close()

    def _send(self, request: Request) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(BrokenPipeError):  # the listener reports a worker that died
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()

    def _receive(self, deadline: Deadline) -> Answer | None:
        while True:
            try:
                wait = min(deadline.seconds_left, _SECONDS_BETWEEN_LOOKS)
                message = self._messages.get(timeout=wait)
            except queue.Empty:
                if deadline.passed:
                    return None
                continue
            if isinstance(message, Answer):
                return message
            self._busy = True
            raise ToolError(f"the MILP solver failed: {message}")

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream, contextlib.suppress(EOFError, pickle.PickleError):
            while True:
                self._messages.put(pickle.load(stream))
        self._messages.put("its process ended without an answer")


def _search_path() -> str:
    """Ours, with this copy of refinecheck on it even if it came from the working folder."""
    return os.pathsep.join([*map(str, filter(None, sys.path)), str(Path(__file__).parents[2])])


@atexit.register
def close() -> None:
    """End the idle workers. A later solve starts a new one."""
    for worker in _idle_workers.pop(os.getpid(), []):
        worker.kill()
