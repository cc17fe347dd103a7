"""Measurements of speed, memory and coverage. docs/figures.md gives the commands and results."""
