"""Share a table's rows among processes, and hand back their outcomes in order."""

import multiprocessing
import os
import re
import signal
import threading
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from pathlib import Path

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Text
from satxl.template.tables import InputTable, Row, places_of
from satxl.workbook.batch.worker import Outcome, Plan, Task, Worker

_ROWS_SENT = 8  # to a process at a time
_ROWS_WORTH_A_PROCESS = 40  # starting one takes about as long as these
_MOST_PROCESSES = 61  # Windows waits for no more
_LONGEST_STEM = 50

_worker: Worker  # of this process, where it is one of a pool


def process_count(rows: int, jobs: int | None) -> int:
    """As asked, or else one for each core that this process may use, given enough rows."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return max(1, min(jobs or min(cores, rows // _ROWS_WORTH_A_PROCESS), rows, _MOST_PROCESSES))


def workbook_name(table: InputTable, row: Row, last_line: int) -> str:
    """The line's number makes it unique, and keeps it from being a device such as CON on Windows."""
    names = [column.place for column in table.columns if isinstance(column.quantity.kind, Text)]
    own = sorted(set(range(len(table.headings))) - places_of(table.columns))
    text = next((str(row.cells[place] or "") for place in (*names, *own)), "")
    stem = "-".join(re.findall(r"\w+", unicodedata.normalize("NFC", text)))[:_LONGEST_STEM].rstrip("-")
    return f"{row.line:0{len(str(last_line))}}{'-' * bool(stem)}{stem}.xlsx"


def task_for(table: InputTable, row: Row, workbook: Path | None) -> Task:
    try:
        return Task(table.values(row), workbook)
    except InputError as error:
        return Task({}, fault=str(error))


def outcomes(plan: Plan, tasks: Iterable[Task], processes: int) -> Iterator[Outcome]:
    """Only a few rows are under way at once, so memory does not grow with the table."""
    if processes == 1:
        yield from map(Worker(plan).run, tasks)
        return
    # Spawned on every system: forking a process that has threads can hang.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start, (plan,))
    waiting: deque[Future[list[Outcome]]] = deque()
    remaining = iter(tasks)
    try:
        while chunk := list(islice(remaining, _ROWS_SENT)):
            waiting.append(pool.submit(_run, chunk))
            if len(waiting) > 3 * processes:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    except BrokenProcessPool as error:
        raise InputError("A process was stopped, perhaps for want of memory. Try fewer --jobs.") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start(plan: Plan) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to answer
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _worker = Worker(plan)


def _end_with_parent() -> None:
    """A pool's processes would wait for ever once their parent was killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(tasks: list[Task]) -> list[Outcome]:
    return [_worker.run(task) for task in tasks]
