"""Subject and object by de Lima's back-off model, learnt from plain text. See docs/roles.md."""

from grammar_de.roles.assigning import Assigner, Assignment
from grammar_de.roles.backoff import Decision, Evidence
from grammar_de.roles.collecting import tuples_of
from grammar_de.roles.counts import Counts
from grammar_de.roles.storage import dump, load

__all__ = ["Assigner", "Assignment", "Counts", "Decision", "Evidence", "dump", "load", "tuples_of"]
