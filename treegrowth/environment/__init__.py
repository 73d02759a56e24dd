"""Light and wind in a voxel grid. They know nothing of trees."""
