"""Where a study's tasks run: in this process, in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait

from refinecheck.errors import InputError, Problem, ToolError

SECONDS_TO_CONNECT = 10.0


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    cluster: str | None = None

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise InputError([Problem("must be 1 or more", "--jobs", value=str(self.jobs))])
        if self.jobs > 1 and self.cluster is not None:
            raise InputError("give --jobs or --cluster, not both: a cluster has its own workers")

    def executor(self, progress: Callable[[str], None]) -> AbstractContextManager[Executor]:
        return _processes(self.jobs) if self.cluster is None else _cluster(self.cluster, progress)


HERE = Workers()


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")  # a fork would copy the solvers' threads' locks
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(count, context, _end_with, (lifeline,))
    with lifeline, held:
        try:
            yield pool
        except BaseException:
            held.close()
            raise
        finally:
            pool.shutdown(cancel_futures=True)


def _end_with(lifeline: Connection) -> None:
    """End this worker once the parent lets go of the pipe, as it does even when it is killed."""

    def watch() -> None:
        wait([lifeline])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str, progress: Callable[[str], None]) -> Iterator[Executor]:
    def problem(message: str) -> InputError:
        return InputError([Problem(message, "--cluster", value=address)])

    if not address.strip():
        raise problem("must be a Dask scheduler's address, such as tcp://HOST:8786")
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise problem("needs Dask: pip install 'refinecheck[cluster]'") from None
    logging.getLogger("distributed.client").addFilter(_has_no_traceback)
    try:
        client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise problem(f"no Dask scheduler answers there ({error})") from None
    with client:
        while not client.nthreads():
            progress("Waiting for a worker to join the cluster")
            time.sleep(0.5)
        try:
            yield client.get_executor(pure=False)
        except KilledWorker as error:
            raise ToolError(f"a task ended each worker that ran it: {error}") from error


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs a lost scheduler at length, and the runner reports it in a line."""
    return not record.exc_info
