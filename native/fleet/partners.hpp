// Which other team to plan together with a team.
#pragma once

#include "shared.hpp"

namespace fleet {

// A robot outside `robots`, or kNone. Mostly a neighbour: far teams need long surveys to no gain.
int random_partner(const Shared& shared, const Routes& routes, const std::vector<int>& robots,
                   Random& random);

}  // namespace fleet
