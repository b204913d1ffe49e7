"""Figures that name nobody, as a page and a workbook; and any table as a file."""
