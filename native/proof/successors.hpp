// Every charge that can come next, each as early as its worker and recharger allow.
//
// Charges are added in the order of their steps. One that could have begun before now is skipped:
// the search also tries it in its proper place, where it leaves everyone at least as well off.
#pragma once

#include "state.hpp"

namespace proof {

inline void apply(const Space& space, const Move& move, State& state) {
  WorkerState& worker = state.workers[move.worker];
  worker = {move.progress, static_cast<Small>(move.step + 1 + move.held - move.progress),
            static_cast<Small>(space.tables[move.worker].after_charge(worker.level, move.progress)),
            move.held};
  RechargerState& recharger = state.rechargers[move.recharger];
  if (space.is_unplaced(recharger)) {
    const Kind& kind = space.problem.kinds[space.problem.recharger_kinds[move.recharger]];
    recharger.back_by =
        static_cast<Small>(space.problem.steps + (kind.origin_is_first_charge ? move.step : 0));
  }
  recharger = {static_cast<Small>(move.step + 1), move.stance, move.origin, recharger.back_by};
}

// Of use is a move that may reach the target. If it is too late, so is that charge at a later step.
enum class Use { kSome, kNone, kTooLate };

// The steps in which the next charge may begin.
struct Window {
  int first;
  int last;
};

// `Judge` gives a move's `Use`, and `Take` receives the moves that are left.
template <class Judge, class Take>
class Successors {
 public:
  Successors(Space& space, const State& state, const Outlooks& outlooks, Window window,
             const Judge& judge, const Take& take)
      : space_(space),
        state_(state),
        outlooks_(outlooks),
        window_(window),
        judge_(judge),
        take_(take) {}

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
      const auto [last, delay, level, held] = state_.workers[w];
      const int lowest = std::max<int>(last, table.first_room(level));
      const int highest = std::min(table.reach(level), window_.last - delay + held);
      for (int progress = highest; progress >= lowest; --progress) {
        const Move move{static_cast<std::uint8_t>(w),
                        static_cast<std::uint8_t>(r),
                        false,
                        static_cast<Small>(progress),
                        0,
                        0,
                        static_cast<Small>(origin)};
        const int spot = table.spot(progress);
        int ready = progress + delay;
        offered_count_ = 0;
        if (progress == last && level > 0) {
          ready -= held;
        } else if (space_.problem.paces_differ) {
          if (!on_arrival(move, space_.stances.arrivals(stance, spot, kMoving), ready)) continue;
          ++ready;
        }
        const auto& arrivals = space_.stances.arrivals(stance, spot, kStanding);
        if (at_any_step)
          at_each_step(move, arrivals, ready);
        else
          at_earliest_steps(move, arrivals, ready);
      }
    }
  }

  // The worker comes without a wait, so the recharger must keep clear of its last move.
  bool on_arrival(const Move& move, const std::vector<Arrival>& arrivals, int step) {
    const int free_at = state_.rechargers[move.recharger].free_at;
    for (auto arrival = arrivals.rbegin(); arrival != arrivals.rend(); ++arrival)
      if (free_at + arrival->gap <= step) return offer(move, step, *arrival);
    return true;
  }

  void at_earliest_steps(const Move& move, const std::vector<Arrival>& arrivals, int ready) {
    const int free_at = state_.rechargers[move.recharger].free_at;
    for (std::size_t i = 0; i < arrivals.size(); ++i) {
      if (i + 1 < arrivals.size() && free_at + arrivals[i + 1].gap <= ready) continue;
      if (!offer(move, std::max(ready, free_at + arrivals[i].gap), arrivals[i])) return;
    }
  }

  // A round that begins later may also end later, so no step is better than another.
  void at_each_step(const Move& move, const std::vector<Arrival>& arrivals, int ready) {
    for (std::size_t i = 0; i < arrivals.size(); ++i) {
      const int end = i + 1 < arrivals.size() ? arrivals[i + 1].gap : space_.problem.steps;
      for (int step = std::max({ready, window_.first, arrivals[i].gap}); step < end; ++step) {
        offered_count_ = 0;
        if (!offer(move, step, arrivals[i])) return;
      }
    }
  }

  bool offer(Move move, int step, const Arrival& arrival) {
    if (step > window_.last) return false;
    move.step = static_cast<Small>(step);
    for (const Pace after : {kMoving, kStanding}) {
      move.stance = static_cast<Small>(arrival.stances[after]);
      move.held = after == kStanding;
      if (move.held && arrival.stances[kStanding] == arrival.stances[kMoving]) break;
      const Use use = step < window_.first ? Use::kNone : judge_(move);
      if (use == Use::kTooLate) return false;
      if (use == Use::kSome && wins_its_wait_back(move)) take_(move);
      offered_[offered_count_++ % kRemembered] = move;
    }
    return true;
  }

  // A later or held charge is of use only if the recharger then gets somewhere sooner.
  bool wins_its_wait_back(const Move& move) {
    for (int i = 0; i < std::min(offered_count_, kRemembered); ++i) {
      const Move& earlier = offered_[i];
      if (earlier.step + space_.stances.lag(earlier.stance, move.stance) <= move.step) return false;
    }
    return true;
  }

  static constexpr int kRemembered = 8;

  std::array<Move, kRemembered> offered_;  // for the worker and progress at hand
  int offered_count_ = 0;
  Space& space_;
  const State& state_;
  const Outlooks& outlooks_;
  const Window window_;
  const Judge& judge_;
  const Take& take_;
};

}  // namespace proof
