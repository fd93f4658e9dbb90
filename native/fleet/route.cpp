#include "route.hpp"

#include <algorithm>

namespace fleet {

std::vector<int> team_of(const Routes& routes, int robot) {
  std::vector<int> team{robot};
  for (int i = 0; i < count(team); ++i) {
    if (!routes[team[i]]) continue;
    for (const Visit& visit : routes[team[i]]->visits) {
      for (int partner : {visit.worker, visit.recharger}) {
        if (!contains(team, partner)) team.push_back(partner);
      }
    }
  }
  return team;
}

}  // namespace fleet
