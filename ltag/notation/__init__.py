"""The `.ltag` notation for trees, families, lexicon, morphology and examples."""
