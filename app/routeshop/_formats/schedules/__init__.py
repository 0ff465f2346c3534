"""A schedule from a table, or from a workbook with a sheet for each crew."""
