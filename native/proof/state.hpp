// The fleet after some charges, and what can still come of it.
#pragma once

#include <array>

#include "problem.hpp"
#include "stances.hpp"
#include "worker_table.hpp"

namespace proof {

struct WorkerState {
  Small progress;  // at its last charge
  Small delay;
  Small level;
  Small held;  // 1 if it stands in the step after that charge; `delay` counts that step
};

struct RechargerState {
  Small free_at;
  Small stance;
  Small origin;
  Small back_by;
};

struct State {
  std::array<WorkerState, kMostWorkers> workers;
  std::array<RechargerState, kMostRechargers> rechargers;
};

// A charge, with what it does to its recharger.
struct Move {
  std::uint8_t worker;
  std::uint8_t recharger : 7;
  bool held : 1;
  Small progress;
  Small step;
  Small stance;
  Small origin;
};

// One worker's prospects, given that its next charge, if any, begins no sooner than now.
struct Outlook {
  int banked;
  int potential;
  int next_delay;
  int spot_delay;  // the least with which it can be charged again before it moves, or kMostSmall

  bool finished() const { return potential == banked; }
};

// The tables of a problem, which all searches of it share.
struct Space {
  explicit Space(Problem given)
      : problem(std::move(given)),
        worker_count(static_cast<int>(problem.workers.size())),
        recharger_count(static_cast<int>(problem.recharger_kinds.size())),
        tables(tables_of(problem)),
        stances(problem, tables) {}

  State start() const {
    State state{};
    for (int r = 0; r < recharger_count; ++r)
      state.rechargers[r].stance = static_cast<Small>(stances.unplaced(problem.recharger_kinds[r]));
    return state;
  }

  bool is_unplaced(const RechargerState& recharger) const {
    return stances.client(recharger.stance) < 0;
  }

  // The least delay with which this recharger can begin the worker's next charge.
  int soonest(const RechargerState& recharger, int worker, int level) const {
    return recharger.free_at + stances.least_delay(recharger.stance, worker, level);
  }

  // The potential bounds the worker's work: its next charge cannot begin before now, nor before
  // some recharger can be there, and from then on it is given one of its own.
  Outlook outlook(const State& state, int worker, int now) const {
    const WorkerTable& table = tables[worker];
    const auto [progress, delay, level, held] = state.workers[worker];
    int soonest = kMostSmall;
    for (int r = 0; r < recharger_count; ++r)
      soonest = std::min(soonest, this->soonest(state.rechargers[r], worker, level));
    const int next_delay = std::max({int{delay}, soonest, now - table.reach(level)});
    const int banked = table.banked(level, delay);
    int potential = std::max(banked, table.potential(level, next_delay));
    if (level == 0 || progress < table.first_room(level))
      return {banked, potential, next_delay, kMostSmall};
    const int spot_delay = std::max({delay - held, soonest, now - progress});
    if (spot_delay < next_delay)
      potential =
          std::max(potential, table.potential(table.after_charge(level, progress), next_delay));
    return {banked, potential, next_delay, spot_delay};
  }

  const Problem problem;
  const int worker_count;
  const int recharger_count;
  const std::vector<WorkerTable> tables;
  Stances stances;

 private:
  static std::vector<WorkerTable> tables_of(const Problem& problem) {
    if (problem.workers.size() > kMostWorkers || problem.recharger_kinds.size() > kMostRechargers)
      throw TooLarge("too many robots");
    std::vector<WorkerTable> tables;
    for (const Worker& worker : problem.workers) tables.emplace_back(worker, problem.steps);
    return tables;
  }
};

using Outlooks = std::array<Outlook, kMostWorkers>;

}  // namespace proof
