// The states in which a recharger may stand to charge a worker.
#pragma once

#include <vector>

#include "fleet.hpp"

namespace fleet {

// A stand is an index into `states`. Those that follow each other lie close together.
struct Stands {
  std::vector<int> states;
  std::vector<int> crowd;                // by stand: the workers that it is in the way of
  std::vector<std::vector<int>> beside;  // by loop index
};

// Keeps about `limit` stands, the least crowded first, but never leaves a loop index without.
Stands find_stands(const Fleet& fleet, const Motion& motion, const Worker& worker, int limit);

}  // namespace fleet
