"""The German grammar (see grammar.ltag), and the analyses of `ltag de`."""

from grammar_de.case import CaseAnalysis, Clue, find_case
from grammar_de.groups import Division, Group, GroupAnalysis, Unit, find_groups

__all__ = [
    "CaseAnalysis",
    "Clue",
    "Division",
    "Group",
    "GroupAnalysis",
    "Unit",
    "find_case",
    "find_groups",
]
