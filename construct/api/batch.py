"""Many jobs across all cores, with a progress bar. One that fails does not stop the rest."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from construct.base.errors import InputError

Job = TypeVar("Job")
Done = TypeVar("Done")


def _attempt(work: Callable[[Job], Done], job: Job) -> Done | InputError:
    try:
        return work(job)
    except InputError as error:
        return error


def run_all(work: Callable[[Job], Done], jobs: Sequence[Job], noun: str) -> Iterator[Done | InputError]:
    """Each job's outcome or its error, in order. `work` must be a module's own function."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if len(jobs) < 2:
        yield from map(partial(_attempt, work), jobs)
        return
    from concurrent.futures import ProcessPoolExecutor

    from tqdm import tqdm

    pool = ProcessPoolExecutor(min(cores, len(jobs), 32))
    try:
        # The bar shows only on a terminal.
        yield from tqdm(
            pool.map(partial(_attempt, work), jobs), total=len(jobs), unit=noun, disable=None, leave=False
        )
    finally:
        pool.shutdown(cancel_futures=True)
