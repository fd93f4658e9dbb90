#include "team.hpp"

namespace fleet {

Team::Team(const Fleet& whole, const Atlas& atlas, const std::vector<int>& robots) : fleet(whole) {
  for (int robot : robots) (fleet.is_worker(robot) ? worker_ids : recharger_ids).push_back(robot);
  for (int id : worker_ids) workers_.push_back(&fleet.workers[id]);
  for (int id : recharger_ids) {
    Member& member = members_.emplace_back();
    member.motion = fleet.recharger(id).motion;
    member.ports = fleet.recharger(id).ports;
    for (int worker : worker_ids) member.stands.push_back(&atlas.stands(member.motion, worker));
  }
}

bool Team::measure(Atlas& atlas, Surveyor& surveyor, const StopFlag& stop) {
  for (Member& member : members_) {
    for (int from : worker_ids) {
      if (stop) return false;
      const auto tables = atlas.tables(member.motion, from, worker_ids, surveyor);
      for (int to = 0; to < workers(); ++to) {
        member.tables.push_back({tables[to], count(member.stands[to]->states)});
      }
    }
  }
  return true;
}

void Team::fix_start(int recharger, int state, Flood& flood) {
  Member& member = members_[recharger];
  const Graph& graph = fleet.motions[member.motion].graph;
  member.start = state;
  flood.reset(graph.out, {state});
  member.from_start = steps_to_stands(recharger, flood);
  flood.reset(graph.in, {state});
  member.to_start = steps_to_stands(recharger, flood);
}

std::vector<std::vector<int>> Team::steps_to_stands(int recharger, Flood& flood) const {
  std::vector<std::vector<int>> steps(workers());
  for (int w = 0; w < workers(); ++w) {
    for (int state : stands(recharger, w).states)
      steps[w].push_back(flood.steps(state, fleet.steps));
  }
  return steps;
}

}  // namespace fleet
