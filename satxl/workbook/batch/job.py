"""A batch: an input file, a table whose columns override it, and the results."""

from collections.abc import Iterator, Mapping
from itertools import tee
from pathlib import Path
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.files.writing import same_file
from satxl.template.input_file import FileRead, faults_in, read_given
from satxl.template.inputs import count_axes, find_input
from satxl.template.layout import Layout
from satxl.template.tables import Row, TableOptions, read_table
from satxl.template.towns import OF_A_PLACE, fill_from_towns, town_keys
from satxl.workbook.batch.results_table import Results
from satxl.workbook.batch.running import outcomes, process_count, task_for, workbook_name
from satxl.workbook.batch.worker import BAD_ROW, Outcome, Plan


class Job:
    """Whatever is wrong with the input file or with the table as a whole is raised before any row runs."""

    def __init__(self, inputs: Path, rows: Path, workbooks: Path | None, settings: Mapping[str, Any]) -> None:
        self._path, self._workbooks = inputs, workbooks
        self._files: list[FileRead] = []
        # Towns wait for the table: where its rows give the position, a site's name is only a name.
        template, given = read_given(inputs, self._files.append, towns=False)
        options, typed = TableOptions.take(given, **settings), dict(given)
        with faults_in(inputs):
            self._town_notes = fill_from_towns(template, given, placed=town_keys(template))
            counts = count_axes(template, given)
        self.table = read_table(rows, template, counts, options, given=typed)
        self._overridden = {find_input(template, counts, key)[0].name for key in self.table.keys}
        with faults_in(inputs):
            self._town_notes += fill_from_towns(template, given, placed=self._overridden)
            self._plan = Plan(template.name, given, self.table.keys)
            self._start = self._plan.starting_inputs()
        self.results = Results(self.table, Layout(template, self._start.counts), workbooks is not None)

    def notes(self) -> Iterator[str]:
        """How the table was understood."""
        table = self.table
        used = [c.key if c.heading == c.key else f'{c.key} from "{c.heading}"' for c in table.columns]
        used += [f'{" and ".join(town.keys)} from the town in "{town.heading}"' for town in table.towns]
        yield f"Each row gives {', '.join(used)}."
        if table.unread:
            yield f"Only copied to the results: {', '.join(table.unread)}."
        yield from (note for file in self._files for note in file.notes)
        yield from (*self._town_notes, *table.notes)
        for column in table.columns:
            axis = "".join(column.quantity.per)
            if axis and column.key == column.quantity.name and self._plan.template.axes[axis].table:
                yield f"{column.key} is set for every {axis} at once. To list {axis}s, use `satxl build`."
        names = (column.quantity.name for column in table.columns)
        for prefix in sorted(
            {name.split("site")[0] for name in names if name.endswith(("site", "site_name"))}
        ):
            position = {f"{prefix}lat_deg", f"{prefix}lon_deg"}
            if position <= self._plan.template.inputs.keys() and not position & self._overridden:
                yield (
                    f"No column gives {prefix}lat_deg or {prefix}lon_deg, so every row is at the position in "
                    f"{self._path}, whatever its name. If one does, say so: --rename HEADING={prefix}lat_deg."
                    f' To look up a column of towns: --rename "HEADING={prefix}town".'
                )
        for prefix in sorted(
            name.removesuffix("lat_deg") for name in self._overridden if name.endswith("lat_deg")
        ):
            for name in (prefix + ending for ending in OF_A_PLACE if prefix + ending not in self._overridden):
                value = self._start.values.get(name)
                if any(cell is not None for cell in (value if isinstance(value, list) else [value])):
                    yield f"The rows move the site, but all take {name} from {self._path}. Is that meant?"

    def require_apart(self, output: Path) -> None:
        """Nothing that is written may take the place of a file that is read, or of the results."""
        folder = self._workbooks
        read = [self._path, self.table.path, *(table.path for table in self._files)]
        if any(same_file(path, output) for path in read):
            raise InputError(f"{output} is one of the files to read. Give another name after -o.")
        paths = [*read, output]
        beside = {p.name.casefold() for p in paths if folder and p.resolve().parent == folder.resolve()}
        for name in map(self._name, self.table.rows()) if beside else ():
            if name.casefold() in beside:
                raise InputError(f"A row's workbook would overwrite {name}. Give --workbooks another folder.")

    def run(self, jobs: int | None) -> Iterator[tuple[Row, Outcome, list[Any]]]:
        """Each row in order, with its outcome and its cells in the results table."""
        folder = self._workbooks
        ahead, behind = tee(self.table.rows())
        tasks = (task_for(self.table, row, folder / self._name(row) if folder else None) for row in ahead)
        finished = outcomes(self._plan, tasks, process_count(self.results.rows, jobs))
        for outcome, row in zip(finished, behind, strict=True):
            found = {} if outcome.status == BAD_ROW else self.table.found(row)
            cautions = filter(None, (*(each.doubt for each in found.values()), outcome.cautions))
            outcome = outcome._replace(cautions=" ".join(cautions))
            yield row, outcome, self.results.cells(row, outcome, self._name(row) if folder else "")

    def _name(self, row: Row) -> str:
        return workbook_name(self.table, row, self.results.last_line)
