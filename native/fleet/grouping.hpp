// The first division of the workers among the rechargers, by annealing a rough model of the work.
#pragma once

#include <vector>

#include "proximity.hpp"

namespace fleet {

// For each recharger, its workers in the order of a short tour of their homes.
using Groups = std::vector<std::vector<int>>;

Groups group_workers(const Fleet& fleet, const Proximity& proximity, Random& random,
                     const StopFlag& stop);

}  // namespace fleet
