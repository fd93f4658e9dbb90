// What one worker can still do, by the energy it was given and the steps it has lost.
#pragma once

#include <algorithm>

#include "problem.hpp"

namespace proof {

// A level is the rank of the energy charged so far. The delay is the steps not spent moving.
class WorkerTable {
 public:
  WorkerTable(const Worker& worker, int steps);

  int length() const { return length_; }
  int level_count() const { return static_cast<int>(levels_.size()); }
  int spot(int progress) const { return spots_[progress]; }

  // The progress at which the battery runs flat, and the first at which it has room.
  int reach(int level) const { return levels_[level].reach; }
  int first_room(int level) const { return levels_[level].first_room; }
  int after_charge(int level, int progress) const {
    return levels_[level].after_charge[progress - first_room(level)];
  }
  // The energy of a level, counted in steps of charging.
  float charges(int level) const { return levels_[level].charges; }

  // The work of whole laps: with no further charge, and with a recharger always at hand.
  int banked(int level, int delay) const { return whole_[std::min(reach(level), steps_ - delay)]; }
  int potential(int level, int delay) const {
    return potential_[level * (steps_ + 1) + std::min(delay, steps_)];
  }
  int level_for(int work) const { return lap_levels_[work / length_]; }

 private:
  struct Level {
    int reach;
    int first_room;
    float charges;
    std::vector<Small> after_charge;
  };

  void fill_potential();

  int steps_;
  int length_;
  std::vector<int> spots_;
  std::vector<int> whole_;
  std::vector<Level> levels_;
  std::vector<int> lap_levels_;
  std::vector<Small> potential_;
};

}  // namespace proof
