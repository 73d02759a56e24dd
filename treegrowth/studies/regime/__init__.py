"""The spacing, thinnings, pruning and rotation that pay best."""

from treegrowth.studies.regime.question import Regime

__all__ = ["Regime"]
