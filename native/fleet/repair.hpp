// Clears collisions by sending robots another way between two visits. No visit changes.
#pragma once

#include "draft.hpp"
#include "pathfinder.hpp"

namespace fleet {

struct Collision {
  int robot, rival;
  int time;
};

// The first collision in each run of colliding steps of these robots.
std::vector<Collision> collisions_of(const Draft& draft, const std::vector<int>& robots);

class Repair {
 public:
  Repair(Draft& draft, Pathfinder& pathfinder, Random& random)
      : draft_(draft), pathfinder_(pathfinder), random_(random) {}

  // Works on the collisions of `robots`, and adds each robot whose route it changes.
  void clear_collisions(std::vector<int>& robots, int patience);
  // Looks for less travel on each leg of a recharger.
  void straighten(int robot);

 private:
  bool reroute(int robot, int time, const Prices& prices);

  Draft& draft_;
  Pathfinder& pathfinder_;
  Random& random_;
};

}  // namespace fleet
