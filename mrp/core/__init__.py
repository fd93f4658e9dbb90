"""The problem as frozen data: grid, motion, instance, plan."""
