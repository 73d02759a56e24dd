"""The one reader for each kind of text that users hand in: YAML and tables."""
