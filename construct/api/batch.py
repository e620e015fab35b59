"""Many jobs across all cores, with a progress bar. One that fails does not stop the rest."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from construct.base.errors import ConstructError
from construct.export.pdf import to_pdf
from construct.export.render import bound
from construct.sheet.primitives import Page

BUNDLE = 10
Job = TypeVar("Job")
Done = TypeVar("Done")


def _attempt(work: Callable[[Job], Done], job: Job) -> Done | ConstructError:
    try:
        return work(job)
    except ConstructError as error:
        return error


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    work: Callable[[Job], Done], jobs: Sequence[Job], noun: str, each: float = 1
) -> Iterator[Done | ConstructError]:
    """Each job's outcome or its error, in order. A job is `each` of the things that `noun` names."""
    if len(jobs) < 2:
        yield from map(partial(_attempt, work), jobs)
        return
    from concurrent.futures import ProcessPoolExecutor

    from tqdm import tqdm

    pool = ProcessPoolExecutor(min(cores(), len(jobs), 32))
    try:
        outcomes = pool.map(partial(_attempt, work), jobs)
        # The bar shows only on a terminal.
        with tqdm(total=round(len(jobs) * each), unit=noun, disable=None, leave=False) as bar:
            for number, outcome in enumerate(outcomes, 1):
                bar.update(round(number * each) - bar.n)
                yield outcome
    finally:
        pool.shutdown(cancel_futures=True)


def _bundle(
    work: Callable[[Job], tuple[Done, list[list[Page]]]], jobs: Sequence[Job]
) -> tuple[list[Done | ConstructError], list[bytes]]:
    outcomes = [_attempt(work, job) for job in jobs]
    books = zip(*(outcome[1] for outcome in outcomes if not isinstance(outcome, ConstructError)), strict=True)
    documents = [to_pdf(page for pages in book for page in pages) for book in books]
    return [outcome if isinstance(outcome, ConstructError) else outcome[0] for outcome in outcomes], documents


def run_and_bind(
    work: Callable[[Job], tuple[Done, list[list[Page]]]], jobs: Sequence[Job], noun: str
) -> tuple[list[Done | ConstructError], list[bytes]]:
    """As `run_all`, for work that also gives pages to each of some PDFs.

    Jobs go in bundles, since each document that must be merged carries its own copy of the fonts.
    """
    size = min(max(len(jobs) // 8, 1), BUNDLE)
    bundles = [jobs[start : start + size] for start in range(0, len(jobs), size)]
    outcomes: list[Done | ConstructError] = []
    documents = []
    for done in run_all(partial(_bundle, work), bundles, noun, len(jobs) / len(bundles)):
        if isinstance(done, ConstructError):
            raise done
        outcomes += done[0]
        if done[1]:
            documents.append(done[1])
    return outcomes, [bound(book) for book in zip(*documents, strict=True)]
