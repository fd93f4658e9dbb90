// Dynamic programming over sequences of charges, in the order of time.
#pragma once

#include <functional>

#include "state.hpp"

namespace proof {

struct Request {
  int target;              // look only for at least this much work
  std::size_t width;       // states kept per layer, or 0 for all: only that proves a bound
  std::size_t most_bytes;  // of memory
  std::size_t wanted;      // schedules per value of work
  unsigned seed;           // breaks ties between states
};

struct Schedule {
  std::vector<int> moves;
  std::vector<Charge> charges;
};

struct Outcome {
  std::vector<Schedule> schedules;  // by rising work
  bool exhaustive;                  // only then does `bound` hold
  int bound;                        // no schedule has more work; 0 if there is none at all
};

Outcome search(Space& space, const Request& request, const std::function<bool()>& should_stop);

}  // namespace proof
