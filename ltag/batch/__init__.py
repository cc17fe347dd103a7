"""One task over a stream of items: in this process, in worker processes, or on a Dask cluster.

A task is a grammar to load once in each worker, and a function of that grammar and one item. The
function, the items and the results must be picklable; a `functools.partial` carries options.

>>> from ltag import Grammar
>>> task = Task(GrammarSpec("en"), Grammar.lookup)
>>> for word, entries in run(task, ["dogs", "slept"], Placement(jobs=1)):
...     print(word, entries.message if isinstance(entries, Lost) else entries[0].lemma)
dogs dog
slept sleep

A command takes `@options.grammar_spec` and `@options.workers` from `ltag.cli.options`, and calls
`workers.map(task, items)`, which adds the progress bar and the warnings. See `ltag parse`.
"""

from ltag.batch.running import Placement, run
from ltag.batch.tasks import GrammarSpec, Lost, Task, WorkerError, time_limit

__all__ = ["GrammarSpec", "Lost", "Placement", "Task", "WorkerError", "run", "time_limit"]
