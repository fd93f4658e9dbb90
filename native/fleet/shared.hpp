// What the threads of one search have in common.
#pragma once

#include <atomic>
#include <vector>

#include "grouping.hpp"
#include "ledger.hpp"

namespace fleet {

struct Shared {
  Shared(const Fleet& whole, const StopFlag& stop_flag, Random random)
      : fleet(whole),
        stop(stop_flag),
        atlas(whole),
        proximity(whole, atlas, stop),
        groups(group_workers(whole, proximity, random, stop)) {}

  const Fleet& fleet;
  const StopFlag& stop;
  Atlas atlas;
  const Proximity proximity;
  const Groups groups;
  std::atomic<int> groups_taken{0}, groups_planned{0};
  std::atomic<int64_t> turns{0};
};

}  // namespace fleet
