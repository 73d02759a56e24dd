"""The surfaces of wood and leaves, for pictures and for export."""
