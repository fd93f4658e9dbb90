// Simulated annealing of one team's schedule, on an empty floor.
#pragma once

#include <optional>

#include "mutator.hpp"

namespace fleet {

// Temperatures and prices are in moves of work.
struct Annealing {
  int iterations = 0;
  double hot = 4, cold = 0.2;
  double first_lateness_price = 0.5, last_lateness_price = 6;
  double travel_price = 0.02, crowding_price = 0, handover_price = 0.1, slack_price = 0.02;
  double margin = 0;
  Freedom freedom;
};

// The best schedule met in which nobody is late, with its times set.
std::optional<Schedule> anneal(const Team& team, Schedule schedule, const Annealing& settings,
                               Random& random, const StopFlag& stop);

int work_of(const Team& team, const Schedule& schedule);

}  // namespace fleet
