"""Runs a study's tasks here, in local processes or on a cluster, and resumes where it stopped."""

import hashlib
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, as_completed
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import TypeAdapter, ValidationError

from refinecheck.errors import ToolError
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.json_text import json_line
from refinecheck.research.folder import PROGRESS
from refinecheck.research.workers import HERE, Workers
from refinecheck.solvers.deadline import Progress, quietly
from refinecheck.version import __version__

Result = TypeVar("Result")

# Z3 and HiGHS keep state for the whole process, and a Dask worker may have several threads.
_ONE_TASK_AT_A_TIME = threading.Lock()


class WorkItem(NamedTuple):
    key: str
    """Tells the task from the run's others."""
    work: Callable[[], Any]
    """Must pickle, as a `functools.partial` of a module's function does."""


class Checkpoints:
    """Finished tasks, kept apart from those of any other inputs, settings or version.

    `settings` is everything that results depend on: plain data, exact numbers and models.
    """

    def __init__(self, out: Path, settings: object) -> None:
        self.folder = out / PROGRESS / _digest(json_line([__version__, settings]).encode())

    def read(self, task: WorkItem) -> bytes | None:
        path = self._path(task)
        return path.read_bytes() if path.is_file() else None

    def write(self, task: WorkItem, result: bytes) -> None:
        write_file(self._path(task), result)

    def _path(self, task: WorkItem) -> Path:
        return self.folder / f"{_digest(task.key.encode())}.json"


def run_tasks(
    tasks: Sequence[WorkItem],
    result_type: type[Result],
    workers: Workers = HERE,
    checkpoints: Checkpoints | None = None,
    progress: Progress = quietly,
    noun: str = "tasks",
) -> list[Result]:
    """Each task's result, in the order of the tasks.

    `result_type` is any type that pydantic takes to JSON and back (an exact number is a
    `model.fields.Quantity`). Every result makes that trip, so a resumed run equals a fresh one.
    """
    if len({task.key for task in tasks}) < len(tasks):
        raise ValueError("two tasks have the same key")
    adapter = TypeAdapter(result_type)
    results = dict(_finished_earlier(tasks, adapter, checkpoints)) if checkpoints else {}
    resumed = f" ({len(results):,} from an earlier run)" if results else ""
    waiting = [task for task in tasks if task.key not in results]

    def show_progress() -> None:
        progress(f"{len(results):,} of {len(tasks):,} {noun} done{resumed}")

    show_progress()
    with closing(_as_finished(waiting, workers, progress)) as finished:
        for task, result in finished:
            stored = adapter.dump_json(result)
            if checkpoints:
                checkpoints.write(task, stored)
            results[task.key] = adapter.validate_json(stored)
            show_progress()
    return [results[task.key] for task in tasks]


def _finished_earlier(
    tasks: Sequence[WorkItem], adapter: TypeAdapter[Result], checkpoints: Checkpoints
) -> Iterator[tuple[str, Result]]:
    for task in tasks:
        if stored := checkpoints.read(task):
            try:
                yield task.key, adapter.validate_json(stored)
            except ValidationError:
                continue  # a damaged result is worked out again


def _as_finished(
    tasks: Sequence[WorkItem], workers: Workers, progress: Progress
) -> Generator[tuple[WorkItem, Any], None, None]:
    if workers == HERE or not tasks:
        yield from ((task, task.work()) for task in tasks)
        return
    with workers.executor(progress) as executor:
        try:
            futures = {executor.submit(_work, task.work, __version__): task for task in tasks}
            for future in as_completed(futures):
                yield futures.pop(future), future.result()
        except (BrokenExecutor, CancelledError) as error:
            raise ToolError("a worker was lost; run the same command again to resume") from error


def _work(work: Callable[[], Any], version: str) -> Any:
    if version != __version__:
        raise ToolError("a worker has another version of refinecheck; install the same on all")
    with _ONE_TASK_AT_A_TIME:
        return work()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]
