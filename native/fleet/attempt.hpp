// One try at planning a team anew, while the rest of the fleet keeps its visits.
#pragma once

#include "anneal.hpp"
#include "repair.hpp"
#include "shared.hpp"

namespace fleet {

// One thread's copy of the plan, and its scratch space.
struct Workshop {
  Workshop(const Fleet& fleet, uint64_t seed)
      : random(seed), draft(fleet), pathfinder(draft.traffic) {}

  Random random;
  Draft draft;
  Pathfinder pathfinder;
  Surveyor surveyor;
  Flood flood;
};

class Attempt {
 public:
  // `robots` must be whole teams of the workshop's draft. The schedule starts as theirs.
  Attempt(Shared& shared, Ledger& ledger, Workshop& workshop, const std::vector<int>& robots);

  const Team& team() const { return team_; }
  const Schedule& schedule() const { return schedule_; }
  int old_work() const { return old_work_; }
  int recharger_of(int worker) const;

  // Takes away all of a worker's visits and laps.
  void dismiss(int worker);
  // Starts a worker again with one lap.
  bool assign(int worker, int recharger);
  void drop_lap(int worker);

  // False if it found no schedule that is on time.
  bool anneal(const Annealing& settings);
  // Routes the schedule and offers the result. If refused, `collisions` holds what was in the way.
  bool realise(const Tolerance& tolerance, int patience);

  bool is_ready = false;
  std::vector<Collision> collisions;

 private:
  void load_schedule();
  void choose_starts(bool idle_only);
  int start_near(int recharger, int worker, const std::vector<int>& taken);
  int parking_start(int recharger, const std::vector<int>& taken);
  bool is_open_start(const Graph& graph, int state, const std::vector<int>& taken) const;

  Shared& shared_;
  Ledger& ledger_;
  Workshop& workshop_;
  Random& random_;
  Change change_;
  Team team_;
  Schedule schedule_;
  int old_work_ = 0;
  bool has_starts_ = false;
};

}  // namespace fleet
