"""The paper's model: a variable for each robot's state and action in each step. It is exact."""

from mrp.encodings.stepwise.encoding import Stepwise, stepwise_terms

__all__ = ["Stepwise", "stepwise_terms"]
