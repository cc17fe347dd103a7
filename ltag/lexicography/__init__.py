"""What the scripts that compile a lexicon from outside sources have in common."""
