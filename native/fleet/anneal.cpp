#include "anneal.hpp"

#include <algorithm>
#include <cmath>

namespace fleet {
namespace {

constexpr int kStages = 32;

double merit(const Figures& figures, const Annealing& settings) {
  return figures.work + settings.slack_price * figures.slack -
         settings.travel_price * figures.travel - settings.crowding_price * figures.crowding -
         settings.handover_price * figures.handovers;
}

double between(double first, double last, int stage) {
  return first * std::pow(last / first, stage / (kStages - 1.0));
}

// Keeps the visits of different rechargers in step, so that neighbours in the list are so in time.
void sort_by_start(std::vector<Visit>& visits) {
  for (int v = 1; v < count(visits); ++v) {
    for (int at = v; at > 0 && visits[at].start < visits[at - 1].start; --at) {
      std::swap(visits[at], visits[at - 1]);
    }
  }
}

}  // namespace

std::optional<Schedule> anneal(const Team& team, Schedule schedule, const Annealing& settings,
                               Random& random, const StopFlag& stop) {
  Timetable timetable(team, settings.margin);
  auto current = timetable.evaluate(schedule);
  if (!current) return std::nullopt;
  std::optional<Schedule> best;
  double best_merit = merit(*current, settings);
  if (current->lateness == 0) best = schedule;
  if (team.workers() == 0) return best;

  Schedule candidate;
  Mutator mutator(team, candidate, settings.freedom, random);
  for (int stage = 0; stage < kStages; ++stage) {
    const double temperature = between(settings.hot, settings.cold, stage);
    const double price =
        between(settings.first_lateness_price, settings.last_lateness_price, stage);
    double value = merit(*current, settings) - price * current->lateness;
    for (int left = settings.iterations / kStages; left > 0 && !stop; --left) {
      candidate = schedule;
      if (!mutator.mutate()) continue;
      const auto figures = timetable.evaluate(candidate);
      if (!figures) continue;
      const double new_merit = merit(*figures, settings);
      if (figures->lateness == 0 && (!best || new_merit > best_merit)) {
        best = candidate;
        best_merit = new_merit;
      }
      const double gain = new_merit - price * figures->lateness - value;
      if (gain < 0 && (gain < -12 * temperature || !random.chance(std::exp(gain / temperature))))
        continue;
      std::swap(schedule, candidate);
      if (team.rechargers() > 1) sort_by_start(schedule.visits);
      current = figures;
      value += gain;
    }
  }
  if (best) sort_by_start(best->visits);
  return best;
}

int work_of(const Team& team, const Schedule& schedule) {
  int work = 0;
  for (int w = 0; w < team.workers(); ++w) work += schedule.laps[w] * team.worker(w).length;
  return work;
}

}  // namespace fleet
