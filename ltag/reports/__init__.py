"""What `ltag test` reads besides tables, what it measures, and the reports that it writes."""
