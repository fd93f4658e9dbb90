"""Refusing a model before it exhausts the memory."""

MOST_TERMS = 6_000_000
"""A term is one variable in one constraint. With a solver's copies, this many take about 2 GiB."""


class ModelTooLarge(Exception):
    """The message says how large the model would be."""


def check_size(encoding: str, terms: int) -> None:
    if terms > MOST_TERMS:
        raise ModelTooLarge(
            f"the {encoding} model would have about {terms:,} terms, and the limit is "
            f"{MOST_TERMS:,}; shorten the horizon, or use the planner auto"
        )
