"""Outside formats that results are exported to, a file for each."""
