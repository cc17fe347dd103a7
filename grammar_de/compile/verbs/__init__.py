"""Compiles the German verbs and their nominalised infinitives. See lexicon/VERBS.md."""
