"""Users' tables and files of points, as people save them. docs/tables.md says what is read.

table = read_table(path, template, counts, options)
for row in table.rows():
    values = table.values(row)  # by input key; InputError for a bad row
"""

from satxl.files.table_options import TableOptions
from satxl.files.table_rows import Row
from satxl.template.tables.columns import places_of
from satxl.template.tables.reading import read_table
from satxl.template.tables.table import InputTable

__all__ = ["InputTable", "Row", "TableOptions", "places_of", "read_table"]
