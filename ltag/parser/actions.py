"""The small numbers by which the parser names its steps, sides and gaps."""

ANCHOR, COANCHOR, SCAN, SUBSTITUTE, BRANCH, ADJOIN, FOOT, EQUATE, COMPLETE, NO_ACTION = range(10)
"""What a step does.

The first six take a passive item, which is known by the same name: a word with one of its entries,
a word as a co-anchor, a fixed word, an initial tree, a side branch, an auxiliary tree. ADJOIN can
also take nothing. EQUATE gives a node the features that the lexical entry has for it. NO_ACTION
marks the first state of a trie, and every item that is not passive.
"""

LEFT, RIGHT, BOTH_SIDES = range(3)

NO_GAP, FOOT_FOLLOWS, FOOT_PRECEDES, FIRST_GAP = range(4)
"""Where an item has its foot.

With FOOT_FOLLOWS and FOOT_PRECEDES all its words are on one side, so the item spans just those,
and what the foot spans is left open. The numbers from FIRST_GAP on each stand for the span of a
foot between words.
"""

NOTHING = 0
"""The item that stands where an edge has no host or no operand."""

KIND, SYMBOL, CONSTRAINT, NAME, MEMBERS, FEATURES = range(6)
"""The places of a signature's parts; see `ltag.parser.rules`."""

TRANSITION = 3
"""So many numbers stand for each step in a demand: its source, the state that it leads to, and its
list for the quick check, or 0 until that is needed."""
