#include "draft.hpp"

namespace fleet {

Draft::Draft(const Fleet& whole) : fleet(whole), traffic(whole), routes_(whole.robots()) {
  score_.missing = whole.robots();
}

Score Draft::score() const {
  Score score = score_;
  score.overlaps = traffic.overlaps();
  return score;
}

void Draft::set(int robot, std::shared_ptr<const Route> route) {
  if (route == routes_[robot]) return;
  if (const auto& old = routes_[robot]) {
    for (int k = 0; k < count(old->steps); ++k) traffic.lift(robot, old->begin + k, old->steps[k]);
    tally(robot, -1);
  }
  routes_[robot] = route;
  if (!route) return;
  for (int k = 0; k < count(route->steps); ++k)
    traffic.lay(robot, route->begin + k, route->steps[k]);
  tally(robot, 1);
}

void Draft::set_all(const Routes& routes) {
  for (int robot = 0; robot < fleet.robots(); ++robot) {
    if (routes[robot] != routes_[robot]) set(robot, routes[robot]);
  }
}

void Draft::adopt_laid(int robot, Route route) {
  routes_[robot] = std::make_shared<const Route>(std::move(route));
  tally(robot, 1);
}

void Draft::tally(int robot, int sign) {
  const Graph& graph = fleet.graph(robot);
  score_.missing -= sign;
  for (const Step& step : routes_[robot]->steps) {
    if (step.action == kWait) continue;
    if (fleet.is_worker(robot))
      score_.work += sign;
    else
      score_.travel += sign * graph.actions[step.action].cost;
  }
}

}  // namespace fleet
