"""Each question is answered in a process of its own, so that cancelling stops the solvers too."""

import multiprocessing
import os
import secrets
import shutil
import signal
import tempfile
import threading
from collections.abc import Mapping
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import IO, Any

from refinecheck.app.question import Question
from refinecheck.app.uploads import store
from refinecheck.errors import InputError

_MOST_KEPT = 12
_SECONDS_TO_WAIT_FOR_NEWS = 10


class BackgroundJob:
    """A process that loads the solvers, waits for its one question, and tells what it finds.

    Attributes:
        outputs: The name and the content of each download, by its kind.
    """

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=_work, args=(other_end,), daemon=True)
        self._process.start()
        other_end.close()
        self._listener: threading.Thread | None = None
        self._events: list[tuple[str, Any]] = []
        self._told = threading.Condition()
        self.outputs: dict[str, tuple[str, bytes]] = {}

    def ask(self, files: Mapping[str, IO[bytes]], question: Question) -> None:
        folder = Path(tempfile.mkdtemp(prefix="refinecheck-"))
        try:
            store(files, folder)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        self._listener = threading.Thread(target=self._listen, args=(folder, question), daemon=True)
        self._listener.start()

    def news(self, after: int) -> list[tuple[str, Any]]:
        """The events beyond the first `after`. It waits a while for one. The last is `end`."""
        with self._told:
            self._told.wait_for(lambda: self._events[after:], _SECONDS_TO_WAIT_FOR_NEWS)
            return self._events[after:]

    def stop(self) -> None:
        """When this returns, the process and its folder are gone."""
        self._process.kill()
        (self._listener or self._process).join()

    def _listen(self, folder: Path, question: Question) -> None:
        is_finished = False
        try:
            with suppress(EOFError, OSError):
                self._pipe.send((folder, question))
                while (event := self._pipe.recv())[0] != "end":
                    self._note(*event)
                is_finished = True
        finally:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            shutil.rmtree(folder, ignore_errors=True)
            if not is_finished:
                self._note("problems", [{"text": "The work stopped before it was finished."}])
            self._note("end", None)

    def _note(self, kind: str, value: Any) -> None:
        if kind == "output":
            value, name, content = value
            self.outputs[value] = name, content
        with self._told:
            self._events.append((kind, value))
            self._told.notify_all()


class JobBoard:
    """The latest jobs, and one in reserve, so that an answer does not wait for Python to start."""

    def __init__(self) -> None:
        self._jobs: dict[str, BackgroundJob] = {}
        self._reserve: BackgroundJob | None = BackgroundJob()
        self._lock = threading.Lock()

    def start(self, files: Mapping[str, IO[bytes]], question: Question) -> str:
        with self._lock:
            if self._reserve is None:
                raise InputError("refinecheck is stopping.")
            key = secrets.token_hex(8)
            self._reserve.ask(files, question)
            self._jobs[key], self._reserve = self._reserve, BackgroundJob()
            if len(self._jobs) > _MOST_KEPT:
                self._jobs.pop(next(iter(self._jobs))).stop()
        return key

    def get(self, key: str) -> BackgroundJob | None:
        return self._jobs.get(key)

    def discard(self, key: str) -> None:
        with self._lock:
            if job := self._jobs.pop(key, None):
                job.stop()

    def close(self) -> None:
        with self._lock:
            for job in filter(None, (*self._jobs.values(), self._reserve)):
                job.stop()
            self._jobs, self._reserve = {}, None


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server hears it too, and stops us
    from refinecheck.app.answering import answer

    with suppress(EOFError, OSError):
        folder, question = pipe.recv()
        try:
            threading.Thread(target=_end_with_server, args=(folder,), daemon=True).start()
            tempfile.tempdir = str(folder)
            answer(folder, question, lambda kind, value: pipe.send((kind, value)))
        finally:
            shutil.rmtree(folder, ignore_errors=True)
        pipe.send(("end", None))


def _end_with_server(folder: Path) -> None:
    """A server that is killed cannot clear up."""
    server = multiprocessing.parent_process()
    assert server is not None
    wait([server.sentinel])
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)
