"""The chart parser. docs/architecture.md gives the overview, and chart.py the rules."""
