"""Files of cases: who was infected, who was not, and when."""

from loaders.cases.case_files import find_cases
from loaders.cases.evidence import CaseOptions, Cases

__all__ = ["CaseOptions", "Cases", "find_cases"]
