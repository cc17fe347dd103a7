"""What `ltag test` and `ltag evaluate` measure, and the reports that they write."""
