#include "worker_table.hpp"

#include <set>

namespace proof {
namespace {

constexpr std::size_t kMostTableCells = 4'000'000;

// The charging rule in terms of the energy charged so far.
class Energies {
 public:
  Energies(const Worker& worker, int most_moves) : worker_(worker), spent_{0} {
    for (int move = 0; move < most_moves; ++move)
      spent_.push_back(spent_.back() + worker.costs[move % worker.costs.size()]);
  }

  std::int64_t spent(int progress) const { return spent_[progress]; }
  int reach(std::int64_t charged) const { return moves_past(charged) - 1; }
  int first_room(std::int64_t charged) const {
    const bool enough = charged == spent_.back();
    return enough ? reach(charged) + 1 : moves_past(charged - worker_.capacity);
  }
  std::int64_t after_charge(std::int64_t charged, int progress) const {
    return std::min({charged + worker_.rate, spent_[progress] + worker_.capacity, spent_.back()});
  }

  // Every total that charging can give, and that of every whole number of laps.
  std::vector<std::int64_t> totals(std::size_t most) const {
    std::set<std::int64_t> found;
    for (std::size_t moves = 0; moves < spent_.size(); moves += worker_.costs.size())
      found.insert(spent_[moves]);
    for (const std::int64_t charged : found) {
      for (int progress = first_room(charged); progress <= reach(charged); ++progress)
        found.insert(after_charge(charged, progress));
      if (found.size() > most) throw TooLarge("a battery has too many levels");
    }
    return {found.begin(), found.end()};
  }

 private:
  int moves_past(std::int64_t energy) const {
    return static_cast<int>(std::upper_bound(spent_.begin(), spent_.end(), energy) -
                            spent_.begin());
  }

  const Worker& worker_;
  std::vector<std::int64_t> spent_;
};

}  // namespace

WorkerTable::WorkerTable(const Worker& worker, int steps)
    : steps_(steps), length_(static_cast<int>(worker.costs.size())) {
  for (int progress = 0; progress <= steps; ++progress) {
    spots_.push_back(worker.spots[progress % length_]);
    whole_.push_back(progress - progress % length_);
  }
  const Energies energies(worker, whole_[steps]);
  const auto totals = energies.totals(std::min<std::size_t>(kMostSmall, kMostTableCells / steps));
  const auto rank = [&](std::int64_t total) {
    return static_cast<Small>(std::lower_bound(totals.begin(), totals.end(), total) -
                              totals.begin());
  };
  for (const std::int64_t total : totals) {
    Level level{energies.reach(total),
                energies.first_room(total),
                static_cast<float>(total) / static_cast<float>(worker.rate),
                {}};
    for (int progress = level.first_room; progress <= level.reach; ++progress)
      level.after_charge.push_back(rank(energies.after_charge(total, progress)));
    levels_.push_back(std::move(level));
  }
  for (int moves = 0; moves <= steps; moves += length_)
    lap_levels_.push_back(rank(energies.spent(moves)));
  fill_potential();
}

// Alone, a worker does best to charge only when it is flat: a later charge never adds less.
void WorkerTable::fill_potential() {
  potential_.resize(levels_.size() * (steps_ + 1));
  for (int level = level_count() - 1; level >= 0; --level) {
    const auto& after = levels_[level].after_charge;
    for (int delay = 0; delay <= steps_; ++delay) {
      const int going_on = after.empty() ? 0 : potential(after.back(), delay + 1);
      potential_[level * (steps_ + 1) + delay] =
          static_cast<Small>(std::max(banked(level, delay), delay < steps_ ? going_on : 0));
    }
  }
}

}  // namespace proof
