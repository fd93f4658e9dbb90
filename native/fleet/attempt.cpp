#include "attempt.hpp"

#include <algorithm>

#include "realiser.hpp"

namespace fleet {

Attempt::Attempt(Shared& shared, Ledger& ledger, Workshop& workshop, const std::vector<int>& robots)
    : shared_(shared),
      ledger_(ledger),
      workshop_(workshop),
      random_(workshop.random),
      change_{workshop.draft.routes(), robots, {}},
      team_(shared.fleet, shared.atlas, robots) {
  is_ready = team_.measure(shared.atlas, workshop.surveyor, shared.stop);
  if (is_ready) load_schedule();
}

void Attempt::load_schedule() {
  schedule_.laps.assign(team_.workers(), 0);
  for (int w = 0; w < team_.workers(); ++w) {
    const auto& route = change_.base[team_.worker_ids[w]];
    if (!route) continue;
    schedule_.laps[w] = (route->last_state - route->steps.front().state) / team_.worker(w).length;
    for (Visit visit : route->visits) {
      visit.worker = w;
      visit.recharger = position_of(team_.recharger_ids, visit.recharger);
      schedule_.visits.push_back(visit);
    }
    Editor(team_, schedule_, random_).rebase(w);
  }
  std::stable_sort(schedule_.visits.begin(), schedule_.visits.end(),
                   [](const Visit& a, const Visit& b) { return a.start < b.start; });
  old_work_ = work_of(team_, schedule_);
}

int Attempt::recharger_of(int worker) const {
  for (const Visit& visit : schedule_.visits) {
    if (visit.worker == worker) return visit.recharger;
  }
  return kNone;
}

void Attempt::dismiss(int worker) {
  auto& visits = schedule_.visits;
  const auto is_own = [&](const Visit& visit) { return visit.worker == worker; };
  visits.erase(std::remove_if(visits.begin(), visits.end(), is_own), visits.end());
  schedule_.laps[worker] = 0;
}

bool Attempt::assign(int worker, int recharger) {
  for (int tries = 0; tries < 8; ++tries) {
    dismiss(worker);
    if (Editor(team_, schedule_, random_).enrol(worker, recharger)) return true;
    if (tries >= 3 && team_.rechargers() > 0) recharger = random_.below(team_.rechargers());
  }
  dismiss(worker);
  return false;
}

void Attempt::drop_lap(int worker) {
  Schedule shorter = schedule_;
  if (Editor(team_, shorter, random_).drop_lap(worker)) schedule_ = std::move(shorter);
}

bool Attempt::anneal(const Annealing& settings) {
  if (!std::exchange(has_starts_, true) && !shared_.fleet.starts_anywhere) choose_starts(false);
  auto best = fleet::anneal(team_, schedule_, settings, random_, shared_.stop);
  if (best) schedule_ = std::move(*best);
  return best.has_value();
}

bool Attempt::realise(const Tolerance& tolerance, int patience) {
  Draft& draft = workshop_.draft;
  draft.set_all(change_.base);
  const Score before = draft.score();
  if (shared_.fleet.starts_anywhere) choose_starts(true);
  for (int robot : change_.team) draft.set(robot, nullptr);
  collisions.clear();
  const Prices prices{static_cast<Cost>(kStepCost * random_.log_uniform(2, 16)),
                      random_.between(16, 64)};
  const auto delay_price = static_cast<Cost>(kStepCost * random_.log_uniform(0.5, 3));
  if (!Realiser(draft, workshop_.pathfinder, team_, schedule_, prices, delay_price).realise())
    return false;
  for (int w = 0; w < team_.workers(); ++w) {
    if (schedule_.laps[w] == 0) draft.set(team_.worker_ids[w], nullptr);
  }
  change_.touched = change_.team;
  Repair repair(draft, workshop_.pathfinder, random_);
  repair.clear_collisions(change_.touched, patience);
  if (draft.traffic.overlaps() > 0) collisions = collisions_of(draft, change_.touched);
  if (draft.score().is_valid() && tolerance.travel == 0) {
    for (int robot : team_.recharger_ids) repair.straighten(robot);
  }
  return tolerance.admits(draft.score(), before) && ledger_.commit(draft, change_, tolerance);
}

void Attempt::choose_starts(bool idle_only) {
  for (int robot : change_.team) workshop_.draft.set(robot, nullptr);
  std::vector<int> taken, order(team_.rechargers());
  for (int r = 0; r < team_.rechargers(); ++r) order[r] = r;
  random_.shuffle(order);
  for (int r : order) {
    std::vector<int> served;
    for (const Visit& visit : schedule_.visits) {
      if (visit.recharger == r) served.push_back(visit.worker);
    }
    if (idle_only && !served.empty()) continue;
    const Graph& graph = shared_.fleet.graph(team_.recharger_ids[r]);
    const auto& old = change_.base[team_.recharger_ids[r]];
    int start = old && !idle_only && random_.chance(0.6) ? old->last_state : kNone;
    if (start != kNone && !is_open_start(graph, start, taken)) start = kNone;
    if (start == kNone && !idle_only && team_.workers() > 0) {
      start = start_near(r, served.empty() ? random_.below(team_.workers()) : random_.pick(served),
                         taken);
    }
    if (start == kNone) start = parking_start(r, taken);
    if (start == kNone) continue;
    team_.fix_start(r, start, workshop_.flood);
    taken.push_back(graph.cell[start]);
  }
}

bool Attempt::is_open_start(const Graph& graph, int state, const std::vector<int>& taken) const {
  const int cell = graph.cell[state];
  if (!graph.at_rest[state] || !shared_.fleet.may_start(cell)) return false;
  return !shared_.fleet.collisions ||
         (!contains(taken, cell) && workshop_.draft.traffic.load(cell, 0) == 0);
}

int Attempt::start_near(int r, int worker, const std::vector<int>& taken) {
  const int motion = shared_.fleet.recharger(team_.recharger_ids[r]).motion;
  const Graph& graph = shared_.fleet.motions[motion].graph;
  Flood& flood = workshop_.flood;
  flood.reset(graph.in, shared_.proximity.home_states(motion, team_.worker_ids[worker]));
  int found = kNone;
  for (int rank = 0, state; (state = flood.nearest(rank)) != kNone; ++rank) {
    if (!is_open_start(graph, state, taken)) continue;
    found = state;
    if (random_.chance(0.5)) break;
  }
  return found;
}

// Somewhere out of everyone's way, if a few random looks find such a start.
int Attempt::parking_start(int r, const std::vector<int>& taken) {
  const Fleet& fleet = shared_.fleet;
  const Motion& motion = fleet.motions[fleet.recharger(team_.recharger_ids[r]).motion];
  int best = kNone, least = 0;
  for (int looks = 0; looks < 16 && !fleet.start_cells.empty(); ++looks) {
    const int cell = random_.pick(fleet.start_cells);
    int state = motion.state(cell, random_.below(motion.modes));
    if (!motion.graph.at_rest[state]) state = motion.state(cell, 0);
    int load = fleet.crowd[cell] + (is_open_start(motion.graph, state, taken) ? 0 : kFar);
    for (int time = 0; time < fleet.steps; ++time) load += workshop_.draft.traffic.load(cell, time);
    if (best == kNone || load < least) best = state, least = load;
    if (least == 0) break;
  }
  return best;
}

}  // namespace fleet
