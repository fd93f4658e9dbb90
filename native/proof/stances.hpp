// Where a recharger may be standing: a set of posts at one spot, all reached in time.
//
// Keeping the set, not one post, makes travel times exact without branching on the cell.
#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "problem.hpp"
#include "worker_table.hpp"

namespace proof {

// After `gap` steps, a recharger can be in `stance`. A longer gap has more posts.
struct Arrival {
    int gap;
    int stance;
};

class Stances {
  public:
    Stances(const Problem& problem, const std::vector<WorkerTable>& tables);

    // Before its first charge: at any origin, or at a chosen one.
    int unplaced(int kind) const { return unplaced_[kind]; }
    const std::vector<int>& origins(int kind) const { return origins_[kind]; }
    int spot(int stance) const { return spots_[stance]; }

    const std::vector<Arrival>& arrivals(int stance, int spot);
    int steps_back(int stance, int origin) const { return all_[stance].gaps[origin]; }

    // From `stance`, anything is reached at most this much later than from `other`, of one spot.
    int lag(int stance, int other);

    // The least delay, on top of the time, with which a worker's next charge can begin.
    int least_delay(int stance, int worker, int level) const {
        return least_delays_[stance * level_count_ + first_level_[worker] + level];
    }

  private:
    struct Stance {
        int kind;
        int sibling;              // its number among the stances of its kind and spot
        std::vector<Small> gaps;  // to each origin, then to each post
        std::vector<std::vector<Arrival>> arrivals;
        std::vector<Small> lags;
    };

    int intern(int kind, int spot, std::vector<Small> gaps);
    std::vector<Arrival> find_arrivals(int stance, int spot);
    void add_least_delays(const Stance& stance);
    const Small* post_gaps(const Stance& stance) const;

    const Problem& problem_;
    const std::vector<WorkerTable>& tables_;
    std::deque<Stance> all_;
    std::vector<int> spots_;
    std::map<std::pair<int, int>, std::map<std::vector<Small>, int>> known_;
    std::vector<int> unplaced_;
    std::vector<std::vector<int>> origins_;
    std::vector<int> first_level_;
    int level_count_ = 0;
    std::vector<Small> least_delays_;
};

}  // namespace proof
