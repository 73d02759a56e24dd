"""Files: `read/` for what users hand in, `export/` for outside formats, and a run's own folder."""
