#include "dominance.hpp"

namespace proof {
namespace {

Small small(int value) { return static_cast<Small>(value); }
Small more_is_better(int value) { return small(kMostSmall - value); }

int in_whole_words(int lanes) {
  return (lanes + ParetoTree::kLanes - 1) / ParetoTree::kLanes * ParetoTree::kLanes;
}

bool returns_differ(const Problem& problem) {
  return std::any_of(problem.kinds.begin(), problem.kinds.end(),
                     [](const Kind& kind) { return kind.origin_is_first_charge; });
}

}  // namespace

Dominance::Dominance(Space& space, bool rough)
    : space_(space),
      rough_(rough),
      minds_paces_(space.problem.paces_differ && !rough),
      times_(3 * space.worker_count),
      returns_(times_ + space.recharger_count),
      stances_(returns_ + (returns_differ(space.problem) ? space.recharger_count : 0)),
      stops_(stances_ + space.recharger_count),
      width_(in_whole_words(stops_ + space.worker_count)) {}

bool Dominance::admit(const State& state, const Outlooks& outlooks) {
  Point has{}, needs;
  needs.fill(kMostSmall);
  describe_workers(state, outlooks, has, needs);
  const Places places = describe_rechargers(state, has, needs);
  const auto can_copy = [&](const Small* kept) {
    if (rough_) return true;
    for (int r = 0; r < space_.recharger_count; ++r) {
      const int lead = has[times_ + r] - kept[times_ + r];
      const int own = has[stances_ + r], theirs = kept[stances_ + r];
      if (own != theirs && space_.stances.lag(theirs, own) > lead) return false;
    }
    return !minds_paces_ || stops_in_time(kept, state, outlooks);
  };
  ParetoTree& tree = trees_.try_emplace(places, width_, stances_).first->second;
  if (tree.any_at_most(needs.data(), can_copy)) return false;
  tree.insert(has.data());
  return true;
}

// A state may need less than it has: no energy past its potential, no delay below its next one.
void Dominance::describe_workers(const State& state, const Outlooks& outlooks, Point& has,
                                 Point& needs) const {
  for (int w = 0; w < space_.worker_count; ++w) {
    const WorkerTable& table = space_.tables[w];
    const Outlook& outlook = outlooks[w];
    const auto [progress, delay, level, held] = state.workers[w];
    const int first_room = table.first_room(level);
    has[3 * w] = delay;
    has[3 * w + 1] = more_is_better(level);
    has[3 * w + 2] = !rough_ && progress > first_room ? progress : small(0);
    has[stops_ + w] = small(2 * progress + held);
    const int next_delay = std::max<int>(delay, outlook.next_delay - minds_paces_);
    needs[3 * w] = small(outlook.finished() ? space_.problem.steps - outlook.banked : next_delay);
    needs[3 * w + 1] = more_is_better(std::min<int>(level, table.level_for(outlook.potential)));
    if (!outlook.finished()) needs[3 * w + 2] = small(std::max<int>(progress, first_room));
  }
}

// For a charge where the new state's worker stands, the kept one's must be there too, or be early.
bool Dominance::stops_in_time(const Small* kept, const State& state,
                              const Outlooks& outlooks) const {
  for (int w = 0; w < space_.worker_count; ++w) {
    const int delay = kept[3 * w], progress = kept[stops_ + w] / 2, held = kept[stops_ + w] % 2;
    const int wanted = outlooks[w].spot_delay, spot = state.workers[w].progress;
    if (delay < wanted || outlooks[w].finished() || progress > spot) continue;
    if (progress < spot || delay - held > wanted) return false;
  }
  return true;
}

Dominance::Places Dominance::describe_rechargers(const State& state, Point& has,
                                                 Point& needs) const {
  std::array<std::tuple<std::int64_t, Small, Small, Small>, kMostRechargers> sorted;
  const int count = space_.recharger_count;
  for (int r = 0; r < count; ++r) {
    const auto [free_at, stance, origin, back_by] = state.rechargers[r];
    const std::int64_t kind = space_.problem.recharger_kinds[r];
    sorted[r] = {kind << 48 | std::int64_t{origin} << 32 | (space_.stances.client(stance) + 1),
                 free_at, stance, back_by};
    for (int i = r; i > 0 && sorted[i] < sorted[i - 1]; --i) std::swap(sorted[i], sorted[i - 1]);
  }
  Places places{};
  for (int r = 0; r < count; ++r) {
    const auto [place, free_at, stance, back_by] = sorted[r];
    places[r] = place;
    has[times_ + r] = needs[times_ + r] = free_at;
    if (returns_ < stances_) has[returns_ + r] = needs[returns_ + r] = more_is_better(back_by);
    has[stances_ + r] = stance;
  }
  return places;
}

std::size_t Dominance::Hash::operator()(const Places& places) const {
  std::uint64_t hash = 0;
  for (const std::int64_t place : places) hash = hash * 1'000'003 + place;
  return hash;
}

}  // namespace proof
