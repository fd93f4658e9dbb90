// How far the workers' homes are from each other, and from the start cells.
#pragma once

#include <vector>

#include "atlas.hpp"

namespace fleet {

class Proximity {
 public:
  // Incomplete if stopped.
  Proximity(const Fleet& fleet, const Atlas& atlas, const StopFlag& stop);

  // Exact for near workers, a guess for the others; kFar if there is no way.
  int steps(int motion, int from, int to) const;
  int steps_from_start(int motion, int worker) const { return places_[motion][worker].from_start; }
  // Another worker, most likely a close one; kNone if there is none.
  int random_neighbour(int worker, Random& random) const;
  // The stands at the first loop index that has any.
  const std::vector<int>& home_states(int motion, int worker) const {
    return places_[motion][worker].states;
  }

 private:
  struct Place {
    std::vector<int> states;
    std::vector<int> near, steps;  // workers by rising distance
    int beyond = kFar;             // the least distance of all others
    int from_start = 0;
  };

  void measure(int motion, const StopFlag& stop);
  void measure_starts(int motion);

  const Fleet& fleet_;
  std::vector<std::vector<Place>> places_;
};

}  // namespace fleet
