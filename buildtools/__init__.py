"""What builds the package: the compiled core, and the compiled grammars."""
