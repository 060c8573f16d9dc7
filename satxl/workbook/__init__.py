"""What one does with a whole workbook: build, check, compare, freeze, or run it for each row of a table."""
