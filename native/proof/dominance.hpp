// The states kept so far. A new one is dropped if a kept one can copy whatever it could do.
//
// A copies B if each worker of A has as much energy and no more delay, and is not yet past any
// place where B could usefully charge it; and if A's rechargers, matched by kind, client and
// origin, reach every gate no later and may be back no sooner. Charges that A has no room for are
// left out. Where paces differ, A's worker must also be able to stand before each charge that B's
// stands for.
#pragma once

#include <unordered_map>

#include "pareto_tree.hpp"
#include "state.hpp"

namespace proof {

class Dominance {
 public:
  // A `rough` test ignores stances, paces and progress. It may drop the best state, but keeps a
  // tenth as many.
  Dominance(Space& space, bool rough);

  // Keeps the state and returns true, unless a kept one dominates it.
  bool admit(const State& state, const Outlooks& outlooks);

 private:
  using Places = std::array<std::int64_t, kMostRechargers>;
  using Point = std::array<Small, 4 * kMostWorkers + 3 * kMostRechargers + ParetoTree::kLanes>;
  struct Hash {
    std::size_t operator()(const Places& places) const;
  };

  void describe_workers(const State& state, const Outlooks& outlooks, Point& has,
                        Point& needs) const;
  bool stops_in_time(const Small* kept, const State& state, const Outlooks& outlooks) const;
  Places describe_rechargers(const State& state, Point& has, Point& needs) const;

  Space& space_;
  bool rough_;
  bool minds_paces_;
  int times_;  // where each part of a point begins
  int returns_;
  int stances_;
  int stops_;
  int width_;
  std::unordered_map<Places, ParetoTree, Hash> trees_;
};

}  // namespace proof
