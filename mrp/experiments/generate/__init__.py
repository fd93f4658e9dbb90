"""Seeded instances: a floor, loops on it, and a fleet."""

from mrp.experiments.generate.recipe import Recipe, generate

__all__ = ["Recipe", "generate"]
