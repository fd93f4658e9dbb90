// One thread's own copy of the plan, with its traffic.
#pragma once

#include <cstdint>
#include <tuple>

#include "traffic.hpp"

namespace fleet {

struct Score {
  bool is_valid() const { return missing == 0 && overlaps == 0; }
  auto rank() const { return std::tuple(missing, overlaps, -work, travel); }

  int missing = 0;  // robots without a route
  int overlaps = 0;
  int64_t work = 0, travel = 0;
};

class Draft {
 public:
  explicit Draft(const Fleet& whole);

  const Routes& routes() const { return routes_; }
  Score score() const;

  void set(int robot, std::shared_ptr<const Route> route);
  void set_all(const Routes& routes);
  // For a robot without a route, whose steps are in the traffic already.
  void adopt_laid(int robot, Route route);

  const Fleet& fleet;
  Traffic traffic;

 private:
  void tally(int robot, int sign);

  Routes routes_;
  Score score_;
};

}  // namespace fleet
