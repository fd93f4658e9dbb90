"""An exhaustive search for tiny problems. It shares only the data types with the product."""

from tests.exhaustive.search import Best, any_plan, best_plan

__all__ = ["Best", "any_plan", "best_plan"]
