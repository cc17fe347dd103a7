"""Trained models, and what they do while parsing. docs/models.md gives the overview."""
