"""The German grammar: see grammar.ltag."""
