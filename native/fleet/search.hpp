// The whole search: any number of threads run it until it is stopped.
#pragma once

#include <memory>
#include <mutex>

#include "attempt.hpp"
#include "layout.hpp"

namespace fleet {

class Search {
 public:
  Search(Fleet fleet, uint64_t seed);

  void start_from(std::vector<Layout> plan) { given_plan_ = std::move(plan); }
  // Returns when stopped, or at once if some worker cannot drive a lap in the time.
  void run(int thread);
  void stop() { stop_ = true; }

  const Fleet& fleet() const { return fleet_; }
  const Ledger& ledger() const { return ledger_; }

 private:
  void prepare(Workshop& workshop);

  Fleet fleet_;
  uint64_t seed_;
  std::vector<Layout> given_plan_;
  StopFlag stop_{false};
  Ledger ledger_;
  std::mutex preparing_;
  std::unique_ptr<Shared> shared_;
};

}  // namespace fleet
