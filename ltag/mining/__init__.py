"""Error mining: which words and patterns make the sentences of a corpus fail.

`observing` gives each sentence's outcome and words, `corpus` keeps them, `patterns` finds the
candidates, `blame` ranks them, and `report` writes the result.
"""
