"""What builds the package: the compiled core. docs/core.md gives the overview."""
