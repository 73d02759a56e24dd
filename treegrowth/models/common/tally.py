"""The numbering of plants and seeds, and the limits on how many a run may have."""

import numpy as np

from treegrowth.core.errors import LimitError

MOST_NUMBERS = 2**31 - 1

# The next number, and the year's seeds that germinated and that fell.
TALLY = np.dtype([("next_number", "i8"), ("germinated", "i8"), ("seeds_fallen", "i8")])


def require_population_within(limit: int, count: float, what: str, year: int) -> None:
    """Stop a run before a year in which it could have more of `what` than its scene allows."""
    if count > limit:
        raise LimitError(
            f"the run could have {count:,.0f} {what} in year {year}, and population_limit is "
            f"{limit:,}; raise it, or use a smaller plot or fewer seeds"
        )


def require_numbers_left(next_number: int, wanted: float) -> None:
    """Stop a run before a year in which it could run out of numbers."""
    if next_number + wanted > MOST_NUMBERS:
        raise LimitError(f"a run can number only {MOST_NUMBERS:,} plants; use a smaller plot")
