"""Directional light in a voxel grid. Knows nothing of trees."""
