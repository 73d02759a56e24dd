"""What the weather does to the trees. Start at `seasons.py`."""
