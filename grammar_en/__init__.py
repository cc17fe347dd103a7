"""The English grammar: see grammar.ltag."""
