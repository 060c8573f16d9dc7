import pytest

from satxl.template import load_template
from satxl.template.inputs import count_axes, example_values
from satxl.template.tables import TableOptions, read_table


@pytest.fixture
def read(tmp_path):
    """A table, as `batch` reads it for a template's example; or as `network` reads its sites."""

    def table(content, name="sites", given=None, **options):
        path = tmp_path / "list"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        template = load_template("network" if name == "sites" else name)
        values = example_values(template) | (given or {})
        axis = "site" if name == "sites" else ""
        counts = {} if axis else count_axes(template, values)
        return read_table(path, template, counts, TableOptions.take({}, **options), axis, values)

    return table


@pytest.fixture
def values(read):
    def of_rows(*arguments, **options):
        table = read(*arguments, **options)
        return [table.values(row) for row in table.rows()]

    return of_rows
