// A few rechargers with their workers: the part of the fleet that is planned in one go.
#pragma once

#include <vector>

#include "atlas.hpp"

namespace fleet {

constexpr int kMostSharing = 3;  // rechargers that may share workers

// One stop of a recharger at a worker. The last three fields follow from the others.
struct Visit {
  int worker, recharger;
  int progress;
  int stand;
  int extra = 0;  // steps of charge beyond what the worker needs to reach its next visit
  int start = 0, duration = 0;
  bool joined = false;  // shares the recharger's previous stop, on another port
};

// Within a team, workers and rechargers are numbered from 0; `*_ids` holds their robot numbers.
class Team {
 public:
  Team(const Fleet& whole, const Atlas& atlas, const std::vector<int>& robots);

  // Look up the steps between all stands. False if stopped first.
  bool measure(Atlas& atlas, Surveyor& surveyor, const StopFlag& stop);
  // Without this, a recharger starts at its first stand.
  void fix_start(int recharger, int state, Flood& flood);

  int workers() const { return count(worker_ids); }
  int rechargers() const { return count(recharger_ids); }
  const Worker& worker(int w) const { return *workers_[w]; }
  int ports(int r) const { return members_[r].ports; }
  int start(int r) const { return members_[r].start; }
  const Stands& stands(int r, int w) const { return *members_[r].stands[w]; }
  const Stands& stands(const Visit& visit) const { return stands(visit.recharger, visit.worker); }
  int state(const Visit& visit) const { return stands(visit).states[visit.stand]; }

  int steps(const Visit& from, const Visit& to) const {
    const Table& table = members_[to.recharger].tables[from.worker * workers() + to.worker];
    return table.steps[from.stand * table.width + to.stand];
  }
  int steps_out(const Visit& first) const {
    const Member& member = members_[first.recharger];
    return member.start == kNone ? 0 : member.from_start[first.worker][first.stand];
  }
  int steps_back(const Visit& last, const Visit& first) const {
    const Member& member = members_[last.recharger];
    return member.start == kNone ? steps(last, first) : member.to_start[last.worker][last.stand];
  }

  const Fleet& fleet;
  std::vector<int> worker_ids, recharger_ids;

 private:
  struct Table {
    const uint16_t* steps;
    int width;
  };
  struct Member {
    int motion, ports, start = kNone;
    std::vector<const Stands*> stands;
    std::vector<Table> tables;
    std::vector<std::vector<int>> from_start, to_start;
  };

  std::vector<std::vector<int>> steps_to_stands(int recharger, Flood& flood) const;

  std::vector<const Worker*> workers_;
  std::vector<Member> members_;
};

}  // namespace fleet
