"""Networks, plans and tables as files."""

from loaders.writers.csv_files import csv_lines
from loaders.writers.drawing import Drawing, Record
from loaders.writers.exporting import FORMATS, Export, export, export_rows, export_table
from loaders.writers.format_names import ExportFormat

__all__ = [
    "FORMATS",
    "Drawing",
    "Export",
    "ExportFormat",
    "Record",
    "csv_lines",
    "export",
    "export_rows",
    "export_table",
]
