"""From a trace to the reading of it that breaks no rule, if there is one.

Cells leave open when a worker takes a step on the spot, when a recharger turns, and who charges
how much. Each robot's readings form a `Lattice`. Where robots depend on each other's choices, a
complete search picks among them. The reading found is then judged by the same rules as a plan.
"""
