// The random changes that annealing tries on a schedule.
#pragma once

#include "editor.hpp"

namespace fleet {

struct Freedom {
  bool laps = true;     // lap counts may change
  bool sharing = true;  // a worker may be served by several rechargers
};

class Mutator {
 public:
  Mutator(const Team& team, Schedule& schedule, Freedom freedom, Random& random);

  // False if the change came to nothing; the schedule may then be spoilt.
  bool mutate();

 private:
  using Change = bool (Mutator::*)(int visit);

  bool change_progress(int visit);
  bool shift_later_visits(int visit);
  bool change_stand(int visit);
  bool change_extra(int visit);
  bool reorder(int visit);
  bool retime(int visit);
  bool reverse_run(int visit);
  bool add_visit(int visit);
  bool remove_visit(int visit);
  bool rotate(int visit);
  bool hand_over_visit(int visit);
  bool hand_over_worker(int visit);
  bool swap_rechargers(int visit);
  bool add_lap(int visit);
  bool drop_lap(int visit);
  bool trade_lap(int visit);

  int position_near(int visit);
  int other_recharger(int visit);
  int random_worker() { return random_.below(team_.workers()); }

  const Team& team_;
  Schedule& schedule_;
  std::vector<Visit>& visits_;
  Random& random_;
  Editor editor_;
  Freedom freedom_;
  std::vector<Change> changes_;  // each as often as it should be drawn
};

}  // namespace fleet
