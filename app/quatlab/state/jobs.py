"""Slow work that reports its progress."""

from collections import deque
from collections.abc import Callable, Generator
from typing import Any, Generic, TypeVar

from quatlab.errors import InputError

Result = TypeVar("Result")


class Job(Generic[Result]):
    """One piece of slow work. `work` yields the fraction done, and its result goes to `on_done`."""

    def __init__(
        self,
        title: str,
        work: Generator[float, None, Result],
        on_done: Callable[[Result], object],
        on_error: Callable[[InputError], object] | None = None,
    ) -> None:
        self.title = title
        self.progress = 0.0
        self.work = work
        self.on_done = on_done
        self.on_error = on_error


class JobQueue:
    """Runs jobs one after another."""

    def __init__(self) -> None:
        self._jobs: deque[Job[Any]] = deque()

    @property
    def current(self) -> Job[Any] | None:
        return self._jobs[0] if self._jobs else None

    def add(self, job: Job[Any]) -> None:
        self._jobs.append(job)

    def then(self, callback: Callable[[], object]) -> None:
        """Call back once the jobs that are queued now have ended, or at once if there are none."""
        if self._jobs:
            self.add(Job("Opening", _no_work(), lambda result: callback()))
        else:
            callback()

    def cancel(self) -> None:
        self._jobs.popleft().work.close()

    def finish(self, timeout: float | None = None) -> None:
        """Run the jobs; with a timeout, only until one of them reports progress."""
        while job := self.current:
            try:
                job.progress = next(job.work)
            except StopIteration as done:
                self._jobs.popleft()
                job.on_done(done.value)
            except InputError as error:
                self._jobs.popleft()
                if job.on_error is None:
                    raise
                job.on_error(error)
            else:
                if timeout is not None:
                    return


def _no_work() -> Generator[float, None, None]:
    yield from ()
