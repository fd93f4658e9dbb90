#include "search.hpp"

#include <algorithm>
#include <numeric>

#include "founder.hpp"
#include "improver.hpp"

namespace fleet {
namespace {

// A plan whose rechargers share many workers does not fall into teams: a new one is then better.
bool can_be_improved(const Fleet& fleet, const Routes& routes) {
  const auto is_recharger = [&](int robot) { return !fleet.is_worker(robot); };
  const auto has_stand = [](const Visit& visit) { return visit.stand != kNone; };
  for (int robot = fleet.robot_of(0); robot < fleet.robots(); ++robot) {
    const auto team = team_of(routes, robot);
    const auto& visits = routes[robot]->visits;
    if (std::count_if(team.begin(), team.end(), is_recharger) > kMostSharing) return false;
    if (!std::all_of(visits.begin(), visits.end(), has_stand)) return false;
  }
  return true;
}

}  // namespace

Search::Search(Fleet fleet, uint64_t seed)
    : fleet_(std::move(fleet)), seed_(seed), ledger_(fleet_) {
  fleet_.find_crowds();
}

void Search::prepare(Workshop& workshop) {
  const std::lock_guard lock(preparing_);
  if (shared_) return;
  shared_ = std::make_unique<Shared>(fleet_, stop_, Random(seed_));
  if (given_plan_.empty()) return;
  const Routes routes = routes_of(fleet_, shared_->atlas, given_plan_);
  if (!can_be_improved(fleet_, routes)) return;
  std::vector<int> everyone(fleet_.robots());
  std::iota(everyone.begin(), everyone.end(), 0);
  workshop.draft.set_all(routes);
  ledger_.commit(workshop.draft, {ledger_.current(), everyone, everyone}, {});
}

void Search::run(int thread) {
  const auto has_no_lap = [](const Worker& worker) { return worker.most_laps == 0; };
  if (std::any_of(fleet_.workers.begin(), fleet_.workers.end(), has_no_lap)) return;
  Workshop workshop(fleet_, seed_ * 1024 + thread + 1);
  prepare(workshop);
  Founder founder(*shared_, ledger_, workshop);
  Improver improver(*shared_, ledger_, workshop);
  while (!stop_) {
    workshop.draft.set_all(ledger_.current());
    if (workshop.draft.score().is_valid())
      improver.step();
    else
      founder.step();
  }
}

}  // namespace fleet
