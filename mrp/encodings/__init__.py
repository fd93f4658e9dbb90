"""Instances to constraint models, and solutions back to schedules or plans."""
