"""A scene's `weather` and `soil`: their keys, their loading, and the climate that they give."""
