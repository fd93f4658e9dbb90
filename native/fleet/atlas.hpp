// Every worker's stands, and the steps between them on an empty floor. Shared by all threads.
#pragma once

#include <cstdint>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "stands.hpp"

namespace fleet {

// The steps from each stand of one worker (rows) to each stand of another; kFar if too many.
using StepTable = std::vector<uint16_t>;

// Breadth-first search from 64 states at once, one bit each. One per thread.
class Surveyor {
 public:
  std::vector<StepTable> survey(const Graph& graph, const Stands& from,
                                const std::vector<const Stands*>& targets, int limit);

 private:
  struct Mark {
    uint64_t seen = 0, arriving = 0;
  };
  struct Front {
    int state;
    uint64_t sources;
  };

  void arrive(int state, uint64_t sources);
  void settle();
  void clear();

  std::vector<Mark> marks_;
  std::vector<int> arrivals_, touched_;
  std::vector<Front> front_;
};

class Atlas {
 public:
  explicit Atlas(const Fleet& fleet);

  const Stands& stands(int motion, int worker) const { return stands_[motion][worker]; }

  // The tables from one worker to each of `targets`. They are worked out once, and stay.
  std::vector<const uint16_t*> tables(int motion, int worker, const std::vector<int>& targets,
                                      Surveyor& surveyor);

 private:
  const Fleet& fleet_;
  std::vector<std::vector<Stands>> stands_;
  std::vector<std::vector<std::unordered_map<int, StepTable>>> tables_;
  std::mutex mutex_;
};

}  // namespace fleet
