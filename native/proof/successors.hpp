// Every charge that can come next, each as early as its worker and recharger allow.
//
// Charges are added in the order of their steps. One that could have begun before now is skipped:
// the search also tries it in its proper place, where it leaves everyone at least as well off.
#pragma once

#include "state.hpp"

namespace proof {

// A charge, with what it does to its recharger.
struct Move {
    std::uint8_t worker;
    std::uint8_t recharger;
    Small progress;
    Small step;
    Small stance;
    Small origin;
};

inline void apply(const Space& space, const Move& move, State& state) {
    WorkerState& worker = state.workers[move.worker];
    worker = {move.progress, static_cast<Small>(move.step + 1 - move.progress),
              static_cast<Small>(space.tables[move.worker].after_charge(worker.level, move.progress))};
    RechargerState& recharger = state.rechargers[move.recharger];
    if (space.is_unplaced(recharger)) {
        const Kind& kind = space.problem.kinds[space.problem.recharger_kinds[move.recharger]];
        recharger.back_by = static_cast<Small>(space.problem.steps + (kind.origin_is_first_charge ? move.step : 0));
    }
    recharger = {static_cast<Small>(move.step + 1), move.stance, move.origin, recharger.back_by};
}

// `Consider` takes a move, and returns false if the same charge at a later step is no use either.
template <class Consider>
class Successors {
  public:
    Successors(Space& space, const State& state, const Outlooks& outlooks, int now, const Consider& consider)
        : space_(space), state_(state), outlooks_(outlooks), now_(now), consider_(consider) {}

    void of_all_rechargers() {
        const auto& kinds = space_.problem.recharger_kinds;
        for (int r = 0; r < space_.recharger_count; ++r) {
            const RechargerState& recharger = state_.rechargers[r];
            if (!space_.is_unplaced(recharger)) {
                of_recharger(r, recharger.stance, recharger.origin, false);
            } else if (is_first_unplaced_of_its_kind(r)) {
                const auto& origins = space_.stances.origins(kinds[r]);
                const bool at_any_step = space_.problem.kinds[kinds[r]].origin_is_first_charge;
                for (int origin = 0; origin < static_cast<int>(origins.size()); ++origin)
                    of_recharger(r, origins[origin], origin, at_any_step);
            }
        }
    }

  private:
    bool is_first_unplaced_of_its_kind(int r) const {
        for (int other = 0; other < r; ++other)
            if (state_.rechargers[other].stance == state_.rechargers[r].stance) return false;
        return true;
    }

    void of_recharger(int r, int stance, int origin, bool at_any_step) {
        for (int w = 0; w < space_.worker_count; ++w) {
            if (outlooks_[w].finished()) continue;
            const WorkerTable& table = space_.tables[w];
            const auto [last, delay, level] = state_.workers[w];
            const int lowest = std::max<int>(last, table.first_room(level));
            for (int progress = table.reach(level); progress >= lowest; --progress) {
                const Move move{static_cast<std::uint8_t>(w), static_cast<std::uint8_t>(r),
                                static_cast<Small>(progress), 0, 0, static_cast<Small>(origin)};
                const auto& arrivals = space_.stances.arrivals(stance, table.spot(progress));
                if (at_any_step) at_each_step(move, arrivals, progress + delay);
                else at_earliest_steps(move, arrivals, progress + delay);
            }
        }
    }

    // A later arrival is worth its wait only if its further posts can win that time back.
    void at_earliest_steps(const Move& move, const std::vector<Arrival>& arrivals, int ready) {
        const int free_at = state_.rechargers[move.recharger].free_at;
        int earlier_step = 0, earlier_stance = -1;
        for (std::size_t i = 0; i < arrivals.size(); ++i) {
            if (i + 1 < arrivals.size() && free_at + arrivals[i + 1].gap <= ready) continue;
            const int step = std::max(ready, free_at + arrivals[i].gap), stance = arrivals[i].stance;
            if (earlier_stance >= 0 && earlier_step + space_.stances.lag(earlier_stance, stance) <= step) continue;
            earlier_step = step;
            earlier_stance = stance;
            if (step >= now_ && !offer(move, step, stance)) return;
        }
    }

    // A round that begins later may also end later, so no step is better than another.
    void at_each_step(const Move& move, const std::vector<Arrival>& arrivals, int ready) {
        for (std::size_t i = 0; i < arrivals.size(); ++i) {
            const int end = i + 1 < arrivals.size() ? arrivals[i + 1].gap : space_.problem.steps;
            for (int step = std::max({ready, now_, arrivals[i].gap}); step < end; ++step)
                if (!offer(move, step, arrivals[i].stance)) return;
        }
    }

    bool offer(Move move, int step, int stance) {
        move.step = static_cast<Small>(step);
        move.stance = static_cast<Small>(stance);
        return step < space_.problem.steps && consider_(move);
    }

    Space& space_;
    const State& state_;
    const Outlooks& outlooks_;
    const int now_;
    const Consider& consider_;
};

}  // namespace proof
