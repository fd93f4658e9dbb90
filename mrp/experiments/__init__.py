"""Many solves at once: campaigns, comparisons of backends, fleet sizes; generated instances."""
