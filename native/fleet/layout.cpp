#include "layout.hpp"

#include <algorithm>

namespace fleet {
namespace {

Route replayed(const Fleet& fleet, int robot, const Layout& layout) {
  Route route;
  int state = std::get<0>(layout);
  for (int action : std::get<1>(layout)) {
    if (fleet.is_worker(robot) && action != kWait) action = fleet.workers[robot].index(state);
    route.steps.push_back({state, action, kTight});
    for (const auto& edge : fleet.graph(robot).out[state]) {
      if (edge.action == action) state = edge.state;
    }
  }
  route.last_state = state;
  if (fleet.is_worker(robot) && !fleet.free_cycle) route.steps.back().firmness = kPinned;
  return route;
}

// A stand that the atlas left out is replaced by another: it only seeds the annealing.
int stand_like(const Stands& stands, int index, int state) {
  const int stand = position_of(stands.states, state);
  if (stand < count(stands.states)) return stand;
  return stands.beside[index].empty() ? kNone : stands.beside[index].front();
}

void add_visits(const Fleet& fleet, const Atlas& atlas, int w, const std::vector<int>& servers,
                std::vector<Route>& routes) {
  Route& own = routes[w];
  for (int time = 0; time < fleet.steps; ++time) {
    if (servers[time] == kNone) continue;
    const int robot = fleet.robot_of(servers[time]), progress = own.steps[time].state;
    Step& served = routes[robot].steps[time];
    own.steps[time].firmness = served.firmness = kPinned;
    if (time == 0 || servers[time - 1] != servers[time]) {
      const Stands& stands = atlas.stands(fleet.recharger(robot).motion, w);
      const int stand = stand_like(stands, fleet.workers[w].index(progress), served.state);
      own.visits.push_back({w, robot, progress, stand, 0, time, 0});
    }
    ++own.visits.back().duration;
  }
  for (const Visit& visit : own.visits) routes[visit.recharger].visits.push_back(visit);
}

}  // namespace

Layout layout_of(const Fleet& fleet, const Route& route) {
  std::vector<int> actions(fleet.steps), servers(fleet.steps, kNone);
  for (int k = 0; k < fleet.steps; ++k)
    actions[(route.begin + k) % fleet.steps] = route.steps[k].action;
  for (const Visit& visit : route.visits) {
    std::fill_n(servers.begin() + visit.start, visit.duration,
                visit.recharger - count(fleet.workers));
  }
  return {route.steps[(fleet.steps - route.begin) % fleet.steps].state, actions, servers};
}

Routes routes_of(const Fleet& fleet, const Atlas& atlas, const std::vector<Layout>& layouts) {
  std::vector<Route> routes;
  for (int robot = 0; robot < fleet.robots(); ++robot)
    routes.push_back(replayed(fleet, robot, layouts[robot]));
  for (int w = 0; w < count(fleet.workers); ++w)
    add_visits(fleet, atlas, w, std::get<2>(layouts[w]), routes);
  Routes shared;
  for (Route& route : routes) shared.push_back(std::make_shared<const Route>(std::move(route)));
  return shared;
}

}  // namespace fleet
