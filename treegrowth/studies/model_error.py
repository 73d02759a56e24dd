"""How far the branch model misses stands that no fit saw. docs/validation.md gives the method."""

# Root mean square errors, as shares of the measured value.
RELATIVE_RMSE = {"top height": 0.03, "volume": 0.13}


def model_error_words() -> str:
    """A sentence for an answer that has limits."""
    errors = " and ".join(f"{error:.0%} in {name}" for name, error in RELATIVE_RMSE.items())
    return f"The limits cover chance alone. Against yield tables the model errs by about {errors}."
