"""Replay of a plan against the rules. Shares nothing with the planners but the data types."""

from mrp.validators.plan import validate_plan

__all__ = ["validate_plan"]
