"""Photosynthesis. A rule's `photosynthesise` sets each segment's `made_kg`, in dry mass."""
