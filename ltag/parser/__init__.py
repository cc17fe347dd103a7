"""The chart parser. Nothing outside this package may import more of it than the names below.

    parser = Parser(definition)             compile a grammar
    chart = parser.chart(tokens)            or `pruned_chart`, with odds, or `priced_chart`
    chart.fill(deadline)                    again after `OutOfTime`, to go on
    forest = chart.forest(goal)             count, inside-outside, restrict; `rescore` it
    Retracer(forest).derivation(rank)       the k best

docs/parser.md has the deduction rules, and says which module holds what.
"""

from ltag.parser.chart import Chart
from ltag.parser.forest import Edge, Forest, Item
from ltag.parser.heads import ANY_RELATION, NO_LEAF, OF_FILLER, Arc, ArcScores, Decision, Pattern
from ltag.parser.items import Constituent, Goal
from ltag.parser.odds import Effort, Kinds, Odds
from ltag.parser.parser import Parser
from ltag.parser.prices import PENALTY, Edit, Fault, Prices
from ltag.parser.pricing import PricedChart
from ltag.parser.pruning import PrunedChart
from ltag.parser.rescoring import Rescored, rescore
from ltag.parser.retracing import Occurrence, Retracer, Use
from ltag.parser.watch import OutOfTime, unfinished, unranked

__all__ = [
    "ANY_RELATION",
    "NO_LEAF",
    "OF_FILLER",
    "PENALTY",
    "Arc",
    "ArcScores",
    "Chart",
    "Constituent",
    "Decision",
    "Edge",
    "Edit",
    "Effort",
    "Fault",
    "Forest",
    "Goal",
    "Item",
    "Kinds",
    "Occurrence",
    "Odds",
    "OutOfTime",
    "Parser",
    "Pattern",
    "PricedChart",
    "Prices",
    "PrunedChart",
    "Rescored",
    "Retracer",
    "Use",
    "rescore",
    "unfinished",
    "unranked",
]
