"""Worker processes that each hold a tagger, and hand back results in the order of their work."""

import gc
import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from flexao.errors import FlexaoError

Work = Callable[[Any], Any]
"""Is given the worker's tagger."""
_MOST_ON_WINDOWS = 60
"""Windows cannot wait on more than 63 pipes at once."""
_RESULTS_AHEAD = 4
"""For each worker, while an earlier result is awaited."""


def start_method() -> str:
    """Forking shares the loaded model, but macOS's own libraries do not survive it."""
    can_fork = "fork" in multiprocessing.get_all_start_methods() and sys.platform != "darwin"
    return "fork" if can_fork else "spawn"


class Workers:
    """Each gets work only when idle, so neither side of a pipe can block the other."""

    def __init__(self, deliver: Callable[[Any], None]) -> None:
        self._deliver = deliver
        self._processes: list[Any] = []
        self._idle: list[Any] = []
        self._busy: dict[Any, int] = {}
        self._results: dict[int, Any] = {}
        self._sent = self._delivered = 0

    def start(self, count: int, load: Callable[[], Any], loaded: Any = None) -> None:
        """Forked workers share the tagger that is `loaded`, if one is given; others `load` one."""
        context: Any = multiprocessing.get_context(start_method())
        forking = context.get_start_method() == "fork"
        if sys.platform == "win32":
            count = min(count, _MOST_ON_WINDOWS)
        with _interrupts_held():
            for _ in range(count):
                ours, theirs = context.Pipe()
                self._idle.append(ours)
                inherited = (loaded, list(self._idle)) if forking else (None, [])
                arguments = (theirs, load, *inherited)
                process = context.Process(target=_serve, args=arguments, daemon=True)
                process.start()
                self._processes.append(process)
                theirs.close()

    def submit(self, work: Work) -> None:
        most_ahead = _RESULTS_AHEAD * len(self._processes)
        while not self._idle or self._sent - self._delivered >= most_ahead:
            if not self._deliver_ready():
                self._receive()
        worker = self._idle.pop()
        with _noticing_death():
            worker.send(work)
        self._busy[worker] = self._sent
        self._sent += 1
        self._deliver_ready()

    def drain(self) -> None:
        while self._delivered < self._sent:
            if not self._deliver_ready():
                self._receive()

    def stop(self) -> None:
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()

    def _receive(self) -> None:
        ready: list[Any] = wait(list(self._busy))
        for worker in ready:
            with _noticing_death():
                self._results[self._busy.pop(worker)] = worker.recv()
            self._idle.append(worker)

    def _deliver_ready(self) -> bool:
        before = self._delivered
        while self._delivered in self._results:
            result = self._results.pop(self._delivered)
            self._delivered += 1
            if isinstance(result, FlexaoError):
                raise result
            self._deliver(result)
        return self._delivered > before


@contextmanager
def _noticing_death() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise FlexaoError("a worker process died: is there memory for so many at once?") from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A Ctrl-C must not reach a child before it has learnt to ignore one."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(
    parent: Connection, load: Callable[[], Any], loaded: Any, inherited: Sequence[Connection]
) -> None:
    gc.freeze()  # A collection would copy every page that is shared with the parent.
    gc.set_threshold(1_000_000, 20, 20)  # As in the command: the caches hold no cycles.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With these closed, the pipe ends when the parent does, however it dies.
    for connection in inherited:
        connection.close()
    with suppress(EOFError, ConnectionError):
        while True:
            work = parent.recv()
            try:
                loaded = loaded or load()
                result = work(loaded)
            except FlexaoError as error:
                result = error
            parent.send(result)
