// Where a recharger may be standing: a set of posts at one spot, all reached in time.
//
// Keeping the set, not one post, makes travel times exact without branching on the cell.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string_view>
#include <tuple>
#include <unordered_map>

#include "problem.hpp"
#include "worker_table.hpp"

namespace proof {

// After `gap` steps, a recharger can charge at a spot. A longer gap has more posts.
struct Arrival {
  int gap;
  int stances[2];  // by the worker's pace after that charge
};

class Stances {
 public:
  Stances(const Problem& problem, const std::vector<WorkerTable>& tables);

  // Before its first charge: at any origin, or at a chosen one.
  int unplaced(int kind) const { return unplaced_[kind]; }
  const std::vector<int>& origins(int kind) const { return origins_[kind]; }
  // The worker that it has last charged, or -1.
  int client(int stance) const { return clients_[stance]; }

  const std::vector<Arrival>& arrivals(int stance, int spot, Pace before);
  float mean_gap(int stance) const { return mean_gaps_[stance]; }
  int steps_back(int stance, int origin) const { return all_[stance].gaps[origin]; }

  // From `stance`, anything is reached at most this much later than from `other`, of one client.
  int lag(int stance, int other) {
    const std::vector<Small>& known = lags_[stance];
    const std::size_t sibling = siblings_[other];
    return sibling < known.size() && known[sibling] != kMostSmall ? known[sibling]
                                                                  : find_lag(stance, other);
  }

  // The least delay, on top of the time, with which a worker's next charge can begin.
  int least_delay(int stance, int worker, int level) const {
    return least_delays_[stance * level_count_ + first_level_[worker] + level];
  }

 private:
  struct Stance {
    int kind;
    std::vector<Small> gaps;                                    // to each origin, then to each gate
    std::vector<std::optional<std::vector<Arrival>>> arrivals;  // by spot and pace
  };

  int find_lag(int stance, int other);
  int intern(int kind, int client, const std::vector<Small>& gaps);
  std::vector<Arrival> find_arrivals(int stance, int spot, Pace before);
  void add_least_delays(const Stance& stance);
  const Small* gate_gaps(const Stance& stance) const;

  const Problem& problem_;
  const std::vector<WorkerTable>& tables_;
  std::deque<Stance> all_;
  // By stance. These are read so often that each has an array of its own.
  std::vector<int> clients_;
  std::vector<int> siblings_;  // its number among the stances of its kind and client
  std::vector<float> mean_gaps_;
  std::vector<std::vector<Small>> lags_;

  std::vector<int> owners_;  // by spot
  std::map<std::pair<int, int>, std::unordered_map<std::string_view, int>> known_;
  std::vector<int> unplaced_;
  std::vector<std::vector<int>> origins_;
  std::vector<int> first_level_;
  int level_count_ = 0;
  std::vector<Small> least_delays_;
};

}  // namespace proof
