#include "improver.hpp"

#include <algorithm>
#include <cmath>

#include "partners.hpp"

namespace fleet {
namespace {

// By how much a recharger's workers fall short of what each could do alone.
int lost_work(const Attempt& attempt, int recharger) {
  int lost = 0;
  for (int w = 0; w < attempt.team().workers(); ++w) {
    const Worker& worker = attempt.team().worker(w);
    if (attempt.recharger_of(w) == recharger)
      lost += (worker.most_laps - attempt.schedule().laps[w]) * worker.length;
  }
  return lost;
}

}  // namespace

Improver::Improver(Shared& shared, Ledger& ledger, Workshop& workshop)
    : shared_(shared),
      ledger_(ledger),
      workshop_(workshop),
      random_(workshop.random),
      caution_(shared.fleet.robots(), shared.fleet.collisions ? 1.5 : 0) {
  const Fleet& fleet = shared.fleet;
  for (int robot = 0; robot < fleet.robots(); ++robot) {
    if (!fleet.is_worker(robot) || !fleet.workers[robot].needs_charge()) seeds_.push_back(robot);
  }
}

void Improver::step() {
  const int64_t turn = shared_.turns++;
  const int seed = seeds_[turn % count(seeds_)];
  const double round = double(turn / count(seeds_));
  const auto robots = choose_robots(seed, round);
  if (is_at_limit(robots) && random_.chance(0.8)) return;
  Attempt attempt(shared_, ledger_, workshop_, robots);
  if (!attempt.is_ready) return;
  const Team& team = attempt.team();
  if (team.rechargers() > 1 && random_.chance(0.5)) exchange_workers(attempt);
  Annealing settings = choose_settings(attempt, seed, round);
  Tolerance tolerance;
  if (random_.chance(0.5)) tolerance.travel = kStepCost * random_.between(1, 50);
  for (int tries = 0; tries < 12; ++tries) {
    if (!attempt.anneal(settings) || work_of(team, attempt.schedule()) < attempt.old_work()) {
      if (tries == 0) caution_[seed] *= 0.85;
      return;
    }
    const bool gain = work_of(team, attempt.schedule()) > attempt.old_work();
    if (attempt.realise(tolerance, 2) || attempt.collisions.empty()) return;
    if (tries == 0) caution_[seed] = std::min(8.0, caution_[seed] * 1.08 + 0.02);
    if (!gain) return;
    if (random_.chance(0.5)) {
      const Collision& collision = random_.pick(attempt.collisions);
      const int w = position_of(team.worker_ids, collision.robot);
      attempt.drop_lap(w < team.workers() ? w : random_.below(team.workers()));
    }
    settings.iterations = 60 * count(attempt.schedule().visits);
    settings.freedom.laps = false;
    settings.hot = 1;
    settings.first_lateness_price = 2;
    settings.crowding_price *= 1.5;
    settings.slack_price = 0.1;
  }
}

std::vector<int> Improver::choose_robots(int seed, double round) {
  const Routes& routes = workshop_.draft.routes();
  auto robots = team_of(routes, seed);
  if (round < 2 || !random_.chance(0.4)) return robots;
  const int other = random_partner(shared_, routes, robots, random_);
  if (other == kNone) return robots;
  for (int robot : team_of(routes, other)) add_new(robots, robot);
  return robots;
}

// Moves a worker to the recharger of a neighbour, mostly one that does better, or swaps the two.
void Improver::exchange_workers(Attempt& attempt) {
  const Team& team = attempt.team();
  for (int tries = 0; tries < 32 && team.workers() > 1; ++tries) {
    int one = random_.below(team.workers());
    int other = position_of(team.worker_ids,
                            shared_.proximity.random_neighbour(team.worker_ids[one], random_));
    if (other == team.workers()) continue;
    int own = attempt.recharger_of(one), theirs = attempt.recharger_of(other);
    if (own == kNone || theirs == kNone || own == theirs) continue;
    if (lost_work(attempt, own) < lost_work(attempt, theirs) && random_.chance(0.8)) {
      std::swap(one, other);
      std::swap(own, theirs);
    }
    attempt.assign(one, theirs);
    if (random_.chance(0.4)) attempt.assign(other, own);
    return;
  }
  if (team.workers() > 0)
    attempt.assign(random_.below(team.workers()), random_.below(team.rechargers()));
}

Annealing Improver::choose_settings(const Attempt& attempt, int seed, double round) {
  const Team& team = attempt.team();
  double visits = 1, lap = 1;
  for (int w = 0; w < team.workers(); ++w) {
    const Worker& worker = team.worker(w);
    visits += 1 + double(worker.most_laps) * worker.length / worker.longest_reach;
    lap += double(worker.length) / team.workers();
  }
  Annealing settings;
  const double effort = std::min(4000.0, 25 * (1 + round));
  settings.iterations = static_cast<int>(visits * effort * random_.log_uniform(0.3, 1.5));
  settings.hot = lap * random_.log_uniform(0.05, 0.3);
  settings.cold = 0.3;
  settings.first_lateness_price = random_.log_uniform(0.4, 1.2);
  settings.last_lateness_price = 4;
  settings.travel_price = random_.log_uniform(0.02, 0.2);
  settings.crowding_price = caution_[seed] * random_.log_uniform(0.06, 0.9);
  settings.slack_price = 0.02;
  settings.margin = caution_[seed] * random_.unit();
  settings.freedom.sharing = team.rechargers() <= 3;
  settings.handover_price = 0.2;
  return settings;
}

bool Improver::is_at_limit(const std::vector<int>& robots) const {
  return std::all_of(robots.begin(), robots.end(), [&](int robot) {
    if (!shared_.fleet.is_worker(robot)) return true;
    const Worker& worker = shared_.fleet.workers[robot];
    const Route& route = *workshop_.draft.routes()[robot];
    return route.last_state - route.steps.front().state == worker.most_laps * worker.length;
  });
}

}  // namespace fleet
