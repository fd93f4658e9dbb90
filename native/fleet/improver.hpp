// Large-neighbourhood search on a valid plan: one or two teams at a time.
#pragma once

#include "attempt.hpp"

namespace fleet {

class Improver {
 public:
  Improver(Shared& shared, Ledger& ledger, Workshop& workshop);

  // One attempt on the workshop's draft.
  void step();

 private:
  std::vector<int> choose_robots(int seed, double round);
  void exchange_workers(Attempt& attempt);
  Annealing choose_settings(const Attempt& attempt, int seed, double round);
  bool is_at_limit(const std::vector<int>& robots) const;

  Shared& shared_;
  Ledger& ledger_;
  Workshop& workshop_;
  Random& random_;
  std::vector<int> seeds_;       // a robot of each team, in turn
  std::vector<double> caution_;  // by robot: the margin that has lately served its team
};

}  // namespace fleet
