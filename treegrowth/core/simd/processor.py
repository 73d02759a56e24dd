"""What the processor is quick at. It decides the instructions, and never a result."""

from typing import Any

from treegrowth.core.numba_internals import target_features


def has_masks(context: Any) -> bool:
    """Whether it has AVX-512. Elsewhere a masked store costs as much as a dozen plain ones."""
    return "+avx512bw" in target_features(context)
