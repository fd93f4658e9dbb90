"""The planners, with their routing, search and bounds."""
