"""Running a plan on robots that are late."""

from mrp.execution.executor import Action, Executor
from mrp.execution.graph import PlanRefused

__all__ = ["Action", "Executor", "PlanRefused"]
