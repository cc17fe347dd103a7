"""Other people's grammar formats, and writing grammars out. See docs/other-formats.md."""
