"""Sentences from a grammar: at random, or all up to a length."""

from ltag.generation.request import GenerationError
from ltag.generation.sentences import all_sentences, random_sentences

__all__ = ["GenerationError", "all_sentences", "random_sentences"]
