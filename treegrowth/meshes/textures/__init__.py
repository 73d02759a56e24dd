"""Pictures of bark and of foliage, drawn by code from a species' look."""
