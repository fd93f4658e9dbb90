#include "repair.hpp"

#include <algorithm>

namespace fleet {

std::vector<Collision> collisions_of(const Draft& draft, const std::vector<int>& robots) {
  std::vector<Collision> collisions;
  for (int robot : robots) {
    const auto& route = draft.routes()[robot];
    for (int k = 0, previous = kNone; route && k < count(route->steps); ++k) {
      const int time = (route->begin + k) % draft.fleet.steps;
      const int rival = draft.traffic.rival(robot, time, route->steps[k]);
      if (rival != kNone && rival != previous) collisions.push_back({robot, rival, time});
      previous = rival;
    }
  }
  return collisions;
}

void Repair::clear_collisions(std::vector<int>& robots, int patience) {
  int fewest = draft_.traffic.overlaps();
  for (int left = patience; left > 0 && fewest > 0; --left) {
    const auto collisions = collisions_of(draft_, robots);
    if (collisions.empty()) return;
    const Collision& collision = random_.pick(collisions);
    int sides[] = {collision.robot, collision.rival};
    if (random_.chance(0.5)) std::swap(sides[0], sides[1]);
    for (int robot : sides) {
      const int before = draft_.traffic.overlaps();
      if (reroute(robot, collision.time, {16 * kStepCost, 64})) add_new(robots, robot);
      if (draft_.traffic.overlaps() < before) break;
    }
    if (draft_.traffic.overlaps() < fewest) fewest = draft_.traffic.overlaps(), left = patience + 1;
  }
}

void Repair::straighten(int robot) {
  for (int time = 0; time < draft_.fleet.steps; ++time) {
    const auto old = draft_.routes()[robot];
    if (time > 0 && old->steps[time - 1].firmness != kPinned) continue;
    const Score before = draft_.score();
    reroute(robot, time, {1000 * kStepCost, 256});
    if (draft_.score().rank() > before.rank()) draft_.set(robot, old);
  }
}

// Plans the leg that holds `time` anew. False if the robot is pinned then.
bool Repair::reroute(int robot, int time, const Prices& prices) {
  const auto old = draft_.routes()[robot];
  const auto& steps = old->steps;
  int first = (time - old->begin + draft_.fleet.steps) % draft_.fleet.steps, last = first;
  if (steps[first].firmness == kPinned) return false;
  while (first > 0 && steps[first - 1].firmness != kPinned) --first;
  while (last < count(steps) && steps[last].firmness != kPinned) ++last;

  for (int k = first; k < last; ++k) draft_.traffic.lift(robot, old->begin + k, steps[k]);
  const auto path = pathfinder_.find({draft_.fleet.graph(robot),
                                      {{steps[first].state, 0}},
                                      old->begin + first,
                                      old->state_before(last),
                                      old->begin + last,
                                      {0}},
                                     prices);
  for (int k = first; k < last; ++k) draft_.traffic.lay(robot, old->begin + k, steps[k]);
  if (!path) return false;
  auto route = std::make_shared<Route>(*old);
  std::copy(path->steps.begin(), path->steps.end(), route->steps.begin() + first);
  draft_.set(robot, std::move(route));
  return true;
}

}  // namespace fleet
