#include "realiser.hpp"

#include <algorithm>

namespace fleet {
namespace {

constexpr int kLongestDelay = 96;
constexpr int kStartChoices = 24;

// The first states of a breadth-first search backwards from `state`, in which a robot can rest.
std::vector<int> rests_before(const Graph& graph, int state) {
  std::vector<int> near{state}, rests;
  for (int i = 0; i < count(near) && i < kStartChoices; ++i) {
    if (graph.at_rest[near[i]]) rests.push_back(near[i]);
    for (const auto& edge : graph.in[near[i]]) add_new(near, edge.state);
  }
  return rests;
}

}  // namespace

Realiser::Realiser(Draft& draft, Pathfinder& pathfinder, const Team& team, Schedule schedule,
                   const Prices& prices, Cost delay_price)
    : draft_(draft),
      pathfinder_(pathfinder),
      team_(team),
      fleet_(team.fleet),
      schedule_(std::move(schedule)),
      visits_(schedule_.visits),
      prices_(prices),
      delay_price_(delay_price),
      latest_(latest_starts(team, schedule_)),
      last_visit_(team.rechargers(), kNone) {
  for (int robot : team.worker_ids) workers_.push_back({robot, {}});
  for (int robot : team.recharger_ids) rechargers_.push_back({robot, {}});
  for (Track& track : workers_) track.route.last_state = 0;
}

bool Realiser::realise() {
  bool fine = true;
  if (fleet_.free_cycle) spread_first_visits();
  for (int w = 0; fine && !fleet_.free_cycle && w < team_.workers(); ++w) {
    workers_[w].has_begun = true;
    fine = announce(w, kNone);
  }
  for (int v = 0; fine && v < count(visits_); ++v) fine = meet(v) && announce(visits_[v].worker, v);
  for (int r = 0; fine && r < team_.rechargers(); ++r) fine = close_recharger(r);
  for (int w = 0; fine && w < team_.workers(); ++w) fine = close_worker(w);

  for (const Visit& visit : visits_) {
    Visit named = visit;
    named.worker = team_.worker_ids[visit.worker];
    named.recharger = team_.recharger_ids[visit.recharger];
    workers_[visit.worker].route.visits.push_back(named);
    rechargers_[visit.recharger].route.visits.push_back(named);
  }
  for (auto* tracks : {&workers_, &rechargers_}) {
    for (Track& track : *tracks) draft_.adopt_laid(track.robot, std::move(track.route));
  }
  return fine;
}

// A later first visit ends the worker's cycle later: that shares the slack out among all legs.
void Realiser::spread_first_visits() {
  std::vector<char> is_met(team_.workers());
  for (int v = 0; v < count(visits_); ++v) {
    if (std::exchange(is_met[visits_[v].worker], true)) continue;
    visits_[v].start += std::min(latest_[v] - visits_[v].start, kLongestDelay) / 3;
  }
  latest_ = latest_starts(team_, schedule_);
}

// The worker picks a time, the recharger goes there round the worker, and the worker adapts.
bool Realiser::meet(int v) {
  Visit& visit = visits_[v];
  Track &worker = workers_[visit.worker], &recharger = rechargers_[visit.recharger];
  const int before = last_visit_[visit.recharger];
  const int travel = before == kNone ? team_.steps_out(visit) : team_.steps(visits_[before], visit);
  int earliest = visit.joined ? visits_[before].start : recharger.route.end() + travel;
  retract(worker);
  const bool appears = !std::exchange(worker.has_begun, true);
  const auto send_worker = [&](int from, int stand_from) {
    if (!appears) {
      from = std::max(from, worker.route.end() + visit.progress - worker.route.last_state);
      return drive_worker(worker, visit.progress, from, start_costs(v, from, stand_from));
    }
    from = std::max(from, visit.start);
    const auto costs = start_costs(v, from, stand_from);
    worker.route.begin =
        from + static_cast<int>(std::min_element(costs.begin(), costs.end()) - costs.begin());
    worker.route.last_state = visit.progress;
    return !costs.empty();
  };
  if (!visit.joined) {
    if (!send_worker(earliest, kNone)) return false;
    earliest = worker.route.end();
    if (!send_recharger(v, earliest)) return false;
    earliest = recharger.route.end();
    retract(worker);
  }
  if (!send_worker(earliest, recharger.route.end())) return false;
  visit.start = worker.route.end();
  stand(worker, visit.start + visit.duration, kPinned);
  stand(recharger, visit.start, kTight);
  stand(recharger, visit.start + visit.duration, kPinned);
  worker.firm = count(worker.route.steps);
  last_visit_[visit.recharger] = v;
  return true;
}

bool Realiser::send_recharger(int v, int earliest) {
  const Visit& visit = visits_[v];
  Track &worker = workers_[visit.worker], &recharger = rechargers_[visit.recharger];
  const int goal = team_.state(visit);
  const Leg leg{fleet_.graph(recharger.robot),
                sources(visit.recharger, goal),
                recharger.route.end(),
                goal,
                earliest,
                start_costs(v, earliest, kNone)};
  stand(worker, std::min(latest_[v], earliest + kLongestDelay / 4) + visit.duration, kTight);
  return drive(recharger, leg);
}

// Lays the worker's likely way to its next visit, so that the legs planned before it keep clear.
bool Realiser::announce(int w, int after_visit) {
  Track& track = workers_[w];
  int next = after_visit + 1;
  while (next < count(visits_) && visits_[next].worker != w) ++next;
  if (next == count(visits_)) {
    if (!close_worker(w)) return false;
  } else {
    const Visit& visit = visits_[next];
    const int earliest =
        std::max(visit.start, track.route.end() + visit.progress - track.route.last_state);
    if (!drive_worker(track, visit.progress, earliest, start_costs(next, earliest, kNone)))
      return false;
  }
  soften(track, kTentative);
  if (next < count(visits_)) stand(track, track.route.end() + visits_[next].duration, kLoose);
  return true;
}

bool Realiser::close_worker(int w) {
  if (schedule_.laps[w] == 0) return true;
  Track& track = workers_[w];
  retract(track);
  const int goal = final_progress(team_, schedule_, w), end = track.route.begin + fleet_.steps;
  if (fleet_.free_cycle) return drive_worker(track, goal, end, {0});
  if (!drive_worker(track, goal - 1, end - 1, {0})) return false;
  append(track, {goal - 1, team_.worker(w).index(goal - 1), kPinned});
  track.route.last_state = goal;
  return true;
}

bool Realiser::close_recharger(int r) {
  Track& track = rechargers_[r];
  const int goal = track.has_begun ? track.route.state_before(0) : team_.start(r);
  if (goal == kNone) return false;
  return drive(
      track,
      {fleet_.graph(track.robot), sources(r, goal), track.route.end(), goal, fleet_.steps, {0}});
}

// What it costs to begin a visit at each time allowed. The recharger is on its stand from
// `stand_from`, or from the visit's start if that is kNone.
std::vector<Cost> Realiser::start_costs(int v, int earliest, int stand_from) const {
  const Visit& visit = visits_[v];
  const int worker_cell = team_.worker(visit.worker).graph.cell[visit.progress];
  const int stand_cell =
      fleet_.graph(team_.recharger_ids[visit.recharger]).cell[team_.state(visit)];
  const auto stand_load = [&](int time) {
    return time < stand_from ? 0 : draft_.traffic.load(stand_cell, time);
  };
  int load = 0;
  for (int time = stand_from == kNone ? earliest : stand_from; time < earliest; ++time)
    load += stand_load(time);
  std::vector<Cost> costs;
  const int last = std::min(latest_[v], earliest + kLongestDelay);
  for (int time = earliest; time < last + visit.duration; ++time) {
    load += draft_.traffic.load(worker_cell, time) + stand_load(time);
    const int start = time + 1 - visit.duration;
    if (start < earliest) continue;
    costs.push_back(prices_.load * load + delay_price_ * (start - earliest));
    load -= draft_.traffic.load(worker_cell, start) + (stand_from == kNone ? stand_load(start) : 0);
  }
  return costs;
}

std::vector<Source> Realiser::sources(int r, int first_stand) {
  const Track& track = rechargers_[r];
  if (track.has_begun) return {{track.route.last_state, 0}};
  if (team_.start(r) != kNone) return {{team_.start(r), 0}};
  const Graph& graph = fleet_.graph(track.robot);
  std::vector<Source> sources;
  for (int state : rests_before(graph, first_stand)) {
    sources.push_back(
        {state, prices_.load * draft_.traffic.load(graph.cell[state], fleet_.steps - 1)});
  }
  return sources;
}

bool Realiser::drive(Track& track, const Leg& leg) {
  const auto path = pathfinder_.find(leg, prices_);
  if (!path) return false;
  for (const Step& step : path->steps) append(track, step);
  track.route.last_state = leg.goal;
  track.has_begun = true;
  return true;
}

bool Realiser::drive_worker(Track& track, int goal, int earliest, std::vector<Cost> arrival_costs) {
  return drive(track, {fleet_.graph(track.robot),
                       {{track.route.last_state, 0}},
                       track.route.end(),
                       goal,
                       earliest,
                       std::move(arrival_costs)});
}

void Realiser::append(Track& track, const Step& step) {
  draft_.traffic.lay(track.robot, track.route.end(), step);
  track.route.steps.push_back(step);
}

void Realiser::stand(Track& track, int until, Firmness firmness) {
  while (track.route.end() < until) append(track, {track.route.last_state, kWait, firmness});
}

void Realiser::soften(Track& track, Firmness firmness) {
  for (int k = track.firm; k < count(track.route.steps); ++k) {
    Step& step = track.route.steps[k];
    if (step.firmness == kPinned) continue;
    draft_.traffic.lift(track.robot, track.route.begin + k, step);
    step.firmness = firmness;
    draft_.traffic.lay(track.robot, track.route.begin + k, step);
  }
}

void Realiser::retract(Track& track) {
  Route& route = track.route;
  while (count(route.steps) > track.firm) {
    draft_.traffic.lift(track.robot, route.end() - 1, route.steps.back());
    route.last_state = route.steps.back().state;
    route.steps.pop_back();
  }
}

}  // namespace fleet
