"""A community's month in figures that name nobody, as a page and a workbook."""
