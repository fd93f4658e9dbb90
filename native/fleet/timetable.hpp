// A team's schedule, and the times that follow from it on an empty floor.
#pragma once

#include <optional>
#include <vector>

#include "team.hpp"

namespace fleet {

// Each robot makes its visits in the order of the list. In a `free` cycle a worker's own cycle
// begins with its first visit, within its first lap, and wraps round the end of the fleet's.
struct Schedule {
  std::vector<Visit> visits;
  std::vector<int> laps;  // by worker
};

struct Figures {
  int work = 0;
  int lateness = 0;   // steps by which the robots miss the end of their cycles
  int slack = 0;      // steps that they have to spare, up to a few each
  int travel = 0;     // in steps
  int crowding = 0;   // steps of charge, times the workers that they are in the way of
  int handovers = 0;  // times that a worker changes its recharger
};

class Timetable {
 public:
  // `margin` allows for traffic: about so many more steps for each leg.
  Timetable(const Team& team, double margin);

  // Sets each visit's duration and earliest start. Nothing if a battery would run flat.
  std::optional<Figures> evaluate(Schedule& schedule);

 private:
  struct WorkerRun {
    int first, last;  // visits
    int next_progress;
    Energy energy;
    int release, ready;
  };
  struct RechargerRun {
    int first, last;
    int ready, ports_used;
  };
  struct Legs {
    int next_progress;
    int worker_after;      // steps to the worker's next visit
    int recharger_before;  // steps from the recharger's previous one
  };

  bool set_durations(Schedule& schedule, Figures& figures);
  void set_recharger_legs(Schedule& schedule, Figures& figures);
  void set_starts(Schedule& schedule);
  bool release_late_workers(const Schedule& schedule);
  void close(const Schedule& schedule, Figures& figures) const;
  int overrun(const Schedule& schedule, const WorkerRun& run) const;
  int padded_drive(const Worker& worker, int from, int to) const;
  int padded_travel(int steps) const;

  const Team& team_;
  const int margin_;  // in sixteenths
  std::vector<WorkerRun> workers_;
  std::vector<RechargerRun> rechargers_;
  std::vector<Legs> legs_;
};

// The progress at which a worker's cycle ends.
int final_progress(const Team& team, const Schedule& schedule, int worker);

// The latest start of each visit of an evaluated schedule that still lets every robot close.
std::vector<int> latest_starts(const Team& team, const Schedule& schedule);

}  // namespace fleet
