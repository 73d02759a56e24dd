"""What a forester reads off the stems: rings, knots, logs and money."""
