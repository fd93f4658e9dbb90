// The problem, as the search sees it: with time running backwards.
//
// Read backwards, what a battery lacks behaves like energy. A worker of a `home` cycle then starts
// empty at home, may end with any energy, and its last action is a move. So the hard part, one last
// top-up for everyone, comes first, and no schedule has to aim at a full battery.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "graph.hpp"

namespace fleet {

using Energy = int64_t;
using StopFlag = std::atomic<bool>;

struct Loop {
  std::vector<int> cells;
  std::vector<std::vector<int>> sweeps;  // of each move, relative to the cell that it leaves
  std::vector<Energy> costs;
  Energy capacity, rate;
};

// A worker's state is its progress: the moves made since index 0, over all laps.
struct Worker {
  Worker(const Loop& loop, int steps);

  int index(int progress) const { return (progress % length + length) % length; }
  int steps_to_charge(Energy energy) const {
    return static_cast<int>(std::min<Energy>((energy + rate - 1) / rate, kFar));
  }
  bool needs_charge() const { return spent[length] > 0; }

  int length;
  Energy capacity, rate;
  Graph graph;
  std::vector<Energy> spent;  // by progress
  std::vector<int> reach;     // by index: the moves that a full battery lasts
  int longest_reach = 0;
  int coast = 0;               // the moves from index 0 that cost nothing
  int most_laps = 0;           // with a recharger always beside it
  std::vector<int> contested;  // by progress: the moves so far that touch another loop
};

struct Motion {
  int state(int cell, int mode) const { return cell * modes + mode; }

  Graph graph;  // the rest modes come first; no state on a blocked cell is at rest
  int modes;
};

struct Recharger {
  int motion, ports;
};

// Robots are numbered workers first.
struct Fleet {
  int robots() const { return count(workers) + count(rechargers); }
  bool is_worker(int robot) const { return robot < count(workers); }
  int robot_of(int recharger) const { return count(workers) + recharger; }
  const Recharger& recharger(int robot) const { return rechargers[robot - count(workers)]; }
  const Graph& graph(int robot) const {
    return is_worker(robot) ? workers[robot].graph : motions[recharger(robot).motion].graph;
  }
  bool may_start(int cell) const { return is_start[cell]; }

  // Call once, after the last worker has been added.
  void find_crowds();

  int width, height, steps;
  bool free_cycle, collisions;
  bool starts_anywhere;
  std::vector<int> start_cells;
  std::vector<char> is_start;
  std::vector<Worker> workers;
  std::vector<Motion> motions;
  std::vector<Recharger> rechargers;
  std::vector<int> crowd;  // by cell: the workers that sweep it, where that matters
};

}  // namespace fleet
