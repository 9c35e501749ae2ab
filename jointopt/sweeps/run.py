"""Run a sweep to its table."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from jointopt.output import files, tables
from jointopt.sweeps.job import Sweep
from jointopt.sweeps.journal import Journal
from optimizer.studies import sweep as runner


def _fill(journal: Journal, sweep: Sweep, workers: int | None, scheduler: str | None, progress: bool) -> None:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    if journal.count and progress:
        print(f"Going on from row {journal.count + 1:,} of {len(sweep):,}.", file=sys.stderr)
    console = Console(stderr=True)
    shown = progress and (console.is_terminal or console.is_jupyter)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    rows = runner.rows(sweep.job, sweep.points(journal.count), len(sweep) - journal.count, workers, scheduler)
    # No thread redraws the bar, because the worker processes are forked while it shows.
    with Progress(*columns, console=console, disable=not shown, auto_refresh=False) as bar, closing(rows):
        task, every = (bar.add_task("Sweeping", total=len(sweep), completed=journal.count), max(1, len(sweep) // 1000))
        for row in rows:
            journal.append(row)
            if shown and journal.count % every == 0:
                bar.update(task, completed=journal.count, refresh=True)
        bar.update(task, completed=journal.count)


@contextmanager
def finished(
    sweep: Sweep, out: Any, plot: Any, workers: int | None, scheduler: str | None, restart: bool, progress: bool
) -> Iterator[tables.Table]:
    """Work out every row and write the outputs. The rows can be read until the block ends."""
    inputs = list(sweep.job.reading.files)
    table = tables.target(out, inputs, len(sweep)) if out else None
    if plot:
        from jointopt.output import charts

        chart = files.target(plot, files.CHARTS, inputs)
        charts.plottable(list(sweep.axes), len(sweep.cases))
    with ExitStack() as stack:
        base = table or Path(stack.enter_context(tempfile.TemporaryDirectory()), "sweep")
        journal = stack.enter_context(Journal(base, sweep.job.fingerprint, restart))
        try:
            _fill(journal, sweep, workers, scheduler, progress)
        except KeyboardInterrupt:
            if table and progress:
                print(f"Stopped after {journal.count:,} rows; the same command goes on from there.", file=sys.stderr)
            raise
        sweep.job, rows = sweep.job.fresh(), tables.Table(journal.rows)  # the job's tables are done with
        if table:
            rows.write(table)
        if plot:
            shape = [len(sweep.cases), *map(len, sweep.axes.values())]
            charts.of_sweep(chart, journal.rows(), {key: sweep.job.measures[key] for key in sweep.axes}, shape)
        yield rows
        journal.remove()
