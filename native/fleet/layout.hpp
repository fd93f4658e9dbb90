// Routes as they cross to and from Python: laid out from time 0, with a server for each step.
#pragma once

#include <tuple>
#include <vector>

#include "route.hpp"

namespace fleet {

// The first state, each step's action, and the recharger that serves the robot in it.
using Layout = std::tuple<int, std::vector<int>, std::vector<int>>;

Layout layout_of(const Fleet& fleet, const Route& route);

// The layouts must be those of a valid plan. Any action of a worker but kWait is a move.
Routes routes_of(const Fleet& fleet, const Atlas& atlas, const std::vector<Layout>& layouts);

}  // namespace fleet
