#include "founder.hpp"

#include <chrono>
#include <numeric>
#include <thread>
#include <utility>

#include "partners.hpp"

namespace fleet {

void Founder::step() {
  if (shared_.groups_taken < count(shared_.groups)) {
    const int group = shared_.groups_taken++;
    if (group < count(shared_.groups)) {
      plan_group(group);
      ++shared_.groups_planned;
    }
    return;
  }
  // Robots that another thread is still planning would look left out, and join the wrong team.
  if (!std::exchange(has_seen_all_groups_, shared_.groups_planned == count(shared_.groups)))
    return std::this_thread::sleep_for(std::chrono::microseconds(200));
  std::vector<int> missing;
  for (int robot = 0; robot < shared_.fleet.robots(); ++robot) {
    if (!workshop_.draft.routes()[robot]) missing.push_back(robot);
  }
  if (missing.empty())
    untangle();
  else
    take_in(random_.pick(missing));
}

void Founder::plan_group(int recharger) {
  std::vector<int> robots;
  for (int worker : shared_.groups[recharger]) {
    if (!workshop_.draft.routes()[worker]) robots.push_back(worker);
  }
  Attempt attempt(shared_, ledger_, workshop_,
                  with_team_of(robots, shared_.fleet.robot_of(recharger)));
  if (!attempt.is_ready) return;
  for (int w = 0; w < count(robots); ++w) attempt.assign(w, 0);
  settle(attempt, true);
}

// Finds a team for a robot that has no route: mostly a neighbour's.
void Founder::take_in(int robot) {
  const Fleet& fleet = shared_.fleet;
  std::vector<int> robots{robot};
  const bool needs_team = fleet.is_worker(robot) && fleet.workers[robot].needs_charge();
  for (int teams = needs_team ? random_.between(1, 2) : 0; teams > 0; --teams)
    robots = with_a_partner(robots);
  replan(robots, robot);
}

void Founder::untangle() {
  std::vector<int> everyone(shared_.fleet.robots());
  std::iota(everyone.begin(), everyone.end(), 0);
  const auto collisions = collisions_of(workshop_.draft, everyone);
  if (collisions.empty()) return;
  const Collision& collision = random_.pick(collisions);
  auto robots = team_of(workshop_.draft.routes(), collision.robot);
  if (random_.chance(0.4)) robots = with_team_of(robots, collision.rival);
  if (random_.chance(0.07)) robots = with_a_partner(robots);
  replan(robots, collision.robot);
}

void Founder::replan(const std::vector<int>& robots, int culprit) {
  Attempt attempt(shared_, ledger_, workshop_, robots);
  if (!attempt.is_ready) return;
  const Team& team = attempt.team();
  for (int w = 0; w < team.workers(); ++w) {
    if (attempt.schedule().laps[w] > 0 && team.worker_ids[w] != culprit) continue;
    attempt.assign(w, team.rechargers() > 0 ? random_.below(team.rechargers()) : kNone);
  }
  ++setbacks_;
  settle(attempt, false);
}

void Founder::settle(Attempt& attempt, bool may_dismiss) {
  const Team& team = attempt.team();
  Annealing settings;
  const double effort = 1 + std::min(30.0, double(setbacks_) / shared_.fleet.robots());
  settings.iterations = static_cast<int>(random_.log_uniform(1, effort) * 200 *
                                         (count(attempt.schedule().visits) + 1));
  settings.freedom = {false, !may_dismiss && team.rechargers() <= kMostSharing};
  settings.first_lateness_price = 2;
  settings.handover_price = 2;
  settings.crowding_price = random_.log_uniform(0.002, 1);
  settings.travel_price = random_.log_uniform(0.002, 0.3);
  settings.margin =
      shared_.fleet.collisions && random_.chance(0.7) ? random_.log_uniform(0.5, 6) : 0;
  while (!attempt.anneal(settings)) {
    if (shared_.stop) return;
    if (std::exchange(settings.margin, 0) > 0) continue;
    if (!may_dismiss || attempt.schedule().visits.empty()) return;
    attempt.dismiss(random_.pick(attempt.schedule().visits).worker);
  }
  attempt.realise({random_.chance(0.03) ? random_.between(1, 4) : 0, 0, 1}, 1);
}

std::vector<int> Founder::with_a_partner(const std::vector<int>& robots) {
  const int partner = random_partner(shared_, workshop_.draft.routes(), robots, random_);
  return partner == kNone ? robots : with_team_of(robots, partner);
}

std::vector<int> Founder::with_team_of(std::vector<int> robots, int robot) const {
  for (int member : team_of(workshop_.draft.routes(), robot)) add_new(robots, member);
  return robots;
}

}  // namespace fleet
