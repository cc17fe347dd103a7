"""Compiles the German open-class lexicon from its sources: see lexicon/CREDITS.md."""
