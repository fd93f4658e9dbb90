// The states kept so far. A new one is dropped if a kept one can copy whatever it could do.
//
// A copies B if each worker of A has as much energy and no more delay, and is not yet past any
// place where B could usefully charge it; and if A's rechargers, matched by kind, spot and origin,
// reach every post no later and may be back no sooner. Charges that A has no room for are left out.
#pragma once

#include <unordered_map>

#include "pareto_tree.hpp"
#include "state.hpp"

namespace proof {

class Dominance {
  public:
    explicit Dominance(Space& space);

    // Keeps the state and returns true, unless a kept one dominates it.
    bool admit(const State& state, const Outlooks& outlooks);

  private:
    using Places = std::array<std::int64_t, kMostRechargers>;
    using Point = std::array<Small, 3 * (kMostWorkers + kMostRechargers) + ParetoTree::kLanes>;
    struct Hash {
        std::size_t operator()(const Places& places) const;
    };

    void describe_workers(const State& state, const Outlooks& outlooks, Point& has, Point& needs) const;
    Places describe_rechargers(const State& state, Point& has, Point& needs) const;

    Space& space_;
    int times_;  // where each part of a point begins
    int returns_;
    int stances_;
    int width_;
    std::unordered_map<Places, ParetoTree, Hash> trees_;
};

}  // namespace proof
