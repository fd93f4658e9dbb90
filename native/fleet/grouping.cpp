#include "grouping.hpp"

#include <algorithm>
#include <cmath>

namespace fleet {
namespace {

constexpr int kTriesPerWorker = 1500;

class Grouping {
 public:
  Grouping(const Fleet& fleet, const Proximity& proximity, Random& random)
      : fleet_(fleet),
        proximity_(proximity),
        random_(random),
        groups_(fleet.rechargers.size()),
        values_(groups_.size()),
        group_of_(fleet.workers.size(), kNone) {
    for (int w = 0; w < count(fleet.workers); ++w) {
      if (fleet.workers[w].needs_charge()) needy_.push_back(w);
    }
    deal_along_a_chain();
  }

  Groups anneal(const StopFlag& stop) {
    const int tries = std::min(kTriesPerWorker, 40 * count(needy_)) * count(needy_);
    for (int done = 0; done < tries && !stop; ++done) {
      try_change(0.04 * fleet_.steps * std::pow(0.02, double(done) / tries));
    }
    return groups_;
  }

 private:
  // Follows nearest neighbours, and cuts that chain into equal parts.
  void deal_along_a_chain() {
    std::vector<int> chain = needy_;
    for (int k = 1; k < count(chain); ++k) {
      const auto is_nearer = [&](int a, int b) {
        return proximity_.steps(0, chain[k - 1], a) < proximity_.steps(0, chain[k - 1], b);
      };
      std::swap(chain[k], *std::min_element(chain.begin() + k, chain.end(), is_nearer));
    }
    for (int k = 0; k < count(chain); ++k)
      groups_[k * count(groups_) / count(chain)].push_back(chain[k]);
    for (int r = 0; r < count(groups_); ++r) keep(r, groups_[r], value(r, groups_[r]));
  }

  // Solo work, cut down as the recharger's time runs short, and by the last round of a `home`
  // cycle.
  double value(int r, const std::vector<int>& group) const {
    if (group.empty()) return 0;
    const int motion = fleet_.rechargers[r].motion;
    double tour = 0, approach = kFar;
    for (int k = 0; k < count(group); ++k) {
      tour += proximity_.steps(motion, group[k], group[(k + 1) % count(group)]);
      approach = std::min<double>(approach, proximity_.steps_from_start(motion, group[k]));
    }
    double solo_work = 0, busy = 2 * approach + tour / 2, least_busy = 2 * approach + tour;
    for (int w : group) {
      const Worker& worker = fleet_.workers[w];
      const int moves = worker.most_laps * worker.length;
      solo_work += moves;
      busy += worker.steps_to_charge(worker.spent[moves]) +
              tour / count(group) * moves / worker.reach[0];
      least_busy += worker.steps_to_charge(worker.spent[worker.length]);
    }
    const double load = busy / fleet_.steps;
    const double idle = fleet_.free_cycle ? 0 : approach + tour / 4;
    return solo_work / std::cbrt(1 + load * load * load) - 0.5 * idle * count(group) -
           10 * std::max(0.0, least_busy - 0.85 * fleet_.steps);
  }

  void try_change(double temperature) {
    const int worker = random_.pick(needy_), from = group_of_[worker];
    const int neighbour =
        random_.chance(0.9) ? proximity_.random_neighbour(worker, random_) : kNone;
    const bool is_led = neighbour != kNone && group_of_[neighbour] != kNone;
    const int to = is_led ? group_of_[neighbour] : random_.below(count(groups_));
    source_ = groups_[from];
    target_ = groups_[to];
    const int here = position_of(source_, worker);
    const int there = is_led ? position_of(target_, neighbour) : 0;
    if (from == to)
      change_within(here, there);
    else
      change_between(here, there);
    const double source_value = value(from, source_),
                 target_value = from == to ? values_[to] : value(to, target_);
    const double gain = source_value + target_value - values_[from] - values_[to];
    if (gain < 0 && !random_.chance(std::exp(gain / temperature))) return;
    keep(from, source_, source_value);
    if (from != to) keep(to, target_, target_value);
  }

  void change_within(int here, int there) {
    const auto first = source_.begin() + std::min(here, there),
               last = source_.begin() + std::max(here, there) + 1;
    if (random_.chance(0.5))
      std::reverse(first + 1, last);
    else
      std::rotate(first, here < there ? first + 1 : last - 1, last);
  }

  // Exchanges a run of one group for a run of the other: mostly of one worker, or of none.
  void change_between(int here, int there) {
    there = std::min(there + random_.below(2), count(target_));
    const bool tails = random_.chance(0.15);
    const auto give = source_.begin() + here, take = target_.begin() + there;
    const std::vector<int> given(give, tails ? source_.end() : give + 1);
    const std::vector<int> taken(
        take, tails ? target_.end() : take + std::min(random_.below(2), count(target_) - there));
    source_.insert(source_.erase(give, give + count(given)), taken.begin(), taken.end());
    target_.insert(target_.erase(take, take + count(taken)), given.begin(), given.end());
  }

  void keep(int r, const std::vector<int>& group, double group_value) {
    groups_[r] = group;
    values_[r] = group_value;
    for (int w : group) group_of_[w] = r;
  }

  const Fleet& fleet_;
  const Proximity& proximity_;
  Random& random_;
  Groups groups_;
  std::vector<double> values_;
  std::vector<int> group_of_, needy_, source_, target_;
};

}  // namespace

Groups group_workers(const Fleet& fleet, const Proximity& proximity, Random& random,
                     const StopFlag& stop) {
  if (fleet.rechargers.empty()) return {};
  return Grouping(fleet, proximity, random).anneal(stop);
}

}  // namespace fleet
