"""Background jobs: slow work on another thread, with progress and cancelling."""

import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from math import inf
from typing import Any, Generic, TypeVar

from quatlab.errors import InputError

Result = TypeVar("Result")
MAX_WAIT_SECONDS = 0.1  # On Windows, Ctrl+C is noticed only between waits.
# Work that makes many short system calls takes the GIL back after each, before a waiting thread has woken.
# The main thread needs the GIL even to pause that work, so the work sleeps now and then.
SECONDS_BETWEEN_SLEEPS = 0.005
SLEEP_SECONDS = 0.0002


class Job(Generic[Result]):
    """One piece of slow work.

    `work` runs on a thread of its own, so it must change no state and use no GL. It yields the fraction done,
    and can be cancelled wherever it yields. Its result goes to `on_done`, on the main thread.
    """

    def __init__(
        self,
        title: str,
        work: Generator[float, None, Result],
        on_done: Callable[[Result], object],
        on_error: Callable[[InputError], object] | None = None,
    ) -> None:
        self.title = title
        self.progress = 0.0
        self._work = work
        self._on_done = on_done
        self._on_error = on_error
        self._thread = threading.Thread(target=self._run, name=title, daemon=True)
        self._cancelled = False
        self.may_run = threading.Event()  # While this is clear, the work pauses where it yields.
        self.may_run.set()
        self._result: Result
        self._error: BaseException | None = None

    def wait(self, seconds: float) -> bool:
        """Start the work if it has not started, and wait for it. Says whether it has ended."""
        if self._thread.ident is None:
            self._thread.start()
        was_paused = not self.may_run.is_set()
        self.may_run.set()
        self._thread.join(seconds)
        if was_paused:
            self.may_run.clear()
        return not self._thread.is_alive()

    def cancel(self) -> None:
        """Stop at the next yield."""
        self._cancelled = True

    def deliver(self) -> None:
        """Hand over the result of work that has ended, or raise its error if nothing handles that."""
        if self._error is None:
            self._on_done(self._result)
        elif self._on_error and isinstance(self._error, InputError):
            self._on_error(self._error)
        else:
            raise self._error

    def _run(self) -> None:
        awake_since = time.perf_counter()
        try:
            while not self._cancelled:
                self.progress = next(self._work)
                if time.perf_counter() - awake_since > SECONDS_BETWEEN_SLEEPS:
                    time.sleep(SLEEP_SECONDS)
                    awake_since = time.perf_counter()
                self.may_run.wait()
            self._work.close()
        except StopIteration as stop:
            self._result = stop.value
        except BaseException as error:
            self._error = error


class JobQueue:
    """Runs jobs one after another. Each starts only after the one before has delivered its result."""

    def __init__(self) -> None:
        self._jobs: deque[Job[Any]] = deque()

    @property
    def current(self) -> Job[Any] | None:
        """The job that is running, or is about to."""
        return self._jobs[0] if self._jobs else None

    def add(self, job: Job[Any]) -> None:
        self._jobs.append(job)

    def then(self, callback: Callable[[], object]) -> None:
        """Call back once the jobs that are queued now have ended, or at once if there are none."""
        if self._jobs:
            self.add(Job("Opening", _no_work(), lambda result: callback()))
        else:
            callback()

    def finish(self, timeout: float = inf) -> None:
        """Deliver the results of jobs as they end, until none is left or `timeout` seconds have passed."""
        deadline = time.monotonic() + timeout
        while job := self.current:
            remaining = max(0.0, deadline - time.monotonic())
            if job.wait(min(remaining, MAX_WAIT_SECONDS)):
                self._jobs.popleft()
                job.deliver()
            elif not remaining:
                return

    @contextmanager
    def pausing(self) -> Iterator[None]:
        """Have the current job pause within the block, except while it is waited for.

        Work that makes many short system calls would otherwise keep taking the GIL back from this thread.
        """
        job = self.current
        if job:
            job.may_run.clear()
        try:
            yield
        finally:
            if job:
                job.may_run.set()

    def cancel(self) -> None:
        """Cancel the current job. Its result is never delivered."""
        self._jobs.popleft().cancel()

    def cancel_all(self) -> None:
        while self._jobs:
            self.cancel()


def _no_work() -> Generator[float, None, None]:
    yield from ()
