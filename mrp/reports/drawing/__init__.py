"""Pictures of a plan, drawn with matplotlib and without pyplot."""
