"""Compiles the open-class lexicon from public sources and the model-labelled lists beside it.

The grammar never imports this package: it reads the files that the package writes.
"""
