// The way to a first valid plan: one lap for every worker, then fewer and fewer collisions.
#pragma once

#include "attempt.hpp"

namespace fleet {

class Founder {
 public:
  Founder(Shared& shared, Ledger& ledger, Workshop& workshop)
      : shared_(shared), ledger_(ledger), workshop_(workshop), random_(workshop.random) {}

  // One attempt on the workshop's draft, which is not valid yet.
  void step();

 private:
  void plan_group(int recharger);
  void take_in(int robot);
  void untangle();
  void replan(const std::vector<int>& robots, int newcomer);
  void settle(Attempt& attempt, bool may_dismiss);
  std::vector<int> with_a_partner(const std::vector<int>& robots);
  std::vector<int> with_team_of(std::vector<int> robots, int robot) const;

  Shared& shared_;
  Ledger& ledger_;
  Workshop& workshop_;
  Random& random_;
  int setbacks_ = 0;
  bool has_seen_all_groups_ = false;
};

}  // namespace fleet
