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

// One worker's prospects, given that its next charge, if any, begins no sooner than now.
struct Outlook {
    int banked;
    int potential;
    int next_delay;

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

    bool is_unplaced(const RechargerState& recharger) const { return stances.spot(recharger.stance) < 0; }

    // The potential bounds the worker's work: its next charge cannot begin before now, nor before
    // some recharger can be there, and from then on it is given one of its own.
    Outlook outlook(const State& state, int worker, int now) const {
        const WorkerTable& table = tables[worker];
        const auto [progress, delay, level] = state.workers[worker];
        int soonest = kMostSmall;
        for (int r = 0; r < recharger_count; ++r) {
            const RechargerState& recharger = state.rechargers[r];
            soonest = std::min(soonest, recharger.free_at + stances.least_delay(recharger.stance, worker, level));
        }
        const int next_delay = std::max({int{delay}, soonest, now - table.reach(level)});
        const int banked = table.banked(level, delay);
        return {banked, std::max(banked, table.potential(level, next_delay)), next_delay};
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
