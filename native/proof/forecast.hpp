// A quick limit on a state's potential after one more charge. Most charges fail on it.
#pragma once

#include "state.hpp"

namespace proof {

class Forecast {
 public:
  Forecast(const Space& space, const State& state, const Outlooks& outlooks) : space_(space) {
    for (int w = 0; w < space.worker_count; ++w) {
      if (outlooks[w].finished()) {
        settled_ += outlooks[w].banked;
        continue;
      }
      const auto [progress, delay, level, held] = state.workers[w];
      Open& open = open_[open_count_++];
      open = {w,
              level,
              delay - held,
              space.tables[w].reach(level),
              outlooks[w].banked,
              &space.tables[w],
              {}};
      open.soonest_without.fill(kMostSmall);
      for (int r = 0; r < space.recharger_count; ++r) {
        const int soonest = space.soonest(state.rechargers[r], w, level);
        for (int other = 0; other < space.recharger_count; ++other)
          if (other != r)
            open.soonest_without[other] = std::min(open.soonest_without[other], soonest);
      }
    }
  }

  // Of all workers, if no charge begins before `step`.
  int after_a_pause(int step) const {
    int potential = settled_;
    for (int i = 0; i < open_count_; ++i) potential += open_[i].potential(step, 0);
    return potential;
  }

  // Of all workers but the one that is charged.
  int of_the_others(const Move& move) const {
    int potential = settled_;
    for (int i = 0; i < open_count_; ++i) {
      const Open& open = open_[i];
      if (open.worker == move.worker) continue;
      const int soonest =
          move.step + 1 + space_.stances.least_delay(move.stance, open.worker, open.level);
      potential +=
          open.potential(move.step, std::min(soonest, open.soonest_without[move.recharger]));
    }
    return potential;
  }

 private:
  // A worker that may still gain from a charge.
  struct Open {
    int potential(int now, int soonest) const {
      return std::max(banked,
                      table->potential(level, std::max(std::max(delay, soonest), now - reach)));
    }

    int worker, level, delay, reach, banked;
    const WorkerTable* table;
    std::array<int, kMostRechargers> soonest_without;
  };

  const Space& space_;
  std::array<Open, kMostWorkers> open_;
  int open_count_ = 0;
  int settled_ = 0;
};

}  // namespace proof
