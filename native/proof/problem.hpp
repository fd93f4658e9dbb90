// A `home` cycle with time running backwards, and collisions only just before and after a charge.
//
// Read backwards, a worker starts at home with an empty battery (the room in the real one), and
// may end its last lap with any energy. The queue for the last top-up, which is what limits a
// cycle most, then comes first, where it prunes most.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace proof {

// Every quantity of a state fits 15 bits, so that four can be compared in one word.
using Small = std::int16_t;
constexpr int kMostSmall = 0x7fff;
constexpr int kMostWorkers = 12;
constexpr int kMostRechargers = 6;

struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Worker {
  std::int64_t capacity;
  std::int64_t rate;
  std::vector<std::int64_t> costs;  // per move of the reversed loop
  std::vector<int> spots;           // per index of the reversed loop
};

// What a worker does in the step before or after a charge. If it moves, it is more in the way.
enum Pace { kStanding, kMoving };

// Rechargers that move alike. A post is a state in which one can charge at a spot, and a gate is
// a post with a pace. An origin is a place where a recharger's round begins and ends.
struct Kind {
  int gate(int post, Pace pace) const { return pace * first_post.back() + post; }

  std::vector<int> first_post;            // per spot, and one past the last
  std::vector<std::vector<Small>> gaps;   // fewest steps between charges, from gate to gate
  std::vector<std::vector<Small>> enter;  // per origin and gate: fewest steps from it
  std::vector<std::vector<Small>> leave;  // per origin and gate: fewest steps back to it
  bool origin_is_first_charge;            // then the round may end as late as it began
};

struct Problem {
  int steps;
  std::vector<Worker> workers;
  std::vector<Kind> kinds;
  std::vector<int> recharger_kinds;
  bool paces_differ;  // if not, the gaps of both paces must be the same
};

// One step of charging, at the full rate.
struct Charge {
  int worker;
  int recharger;
  int progress;
  int step;
};

}  // namespace proof
