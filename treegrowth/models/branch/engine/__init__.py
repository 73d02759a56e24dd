"""Storage, topology, collisions and the ledger. It holds no biology: that is in `rules/`."""
