#include "search.hpp"

#include <chrono>
#include <random>

#include "dominance.hpp"
#include "forecast.hpp"
#include "successors.hpp"

namespace proof {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kStatesBetweenChecks = 16;
constexpr std::chrono::milliseconds kTimeBetweenPolls(40);  // a poll may have to wait for Python
constexpr std::size_t kBytesPerRobot = 28;  // of a kept state, with its place in a tree
constexpr std::uint32_t kNoParent = UINT32_MAX;

// The promise of a state, in steps lost. It orders the states and has no part in any proof.
constexpr float kPerCharge = 2;
constexpr float kPerPotential = 0.5f;
constexpr float kPerDelay = 0.01f;
constexpr float kPerGap = 0.02f;
constexpr float kNoise = 0.0005f;

// A state not yet looked at: a kept one and one more charge.
struct Candidate {
  float promise;
  std::uint32_t parent;
  Move move;
};

// The kept states, each with the way to it, in no more room than the fleet needs.
class Archive {
 public:
  explicit Archive(const Space& space)
      : workers_(space.worker_count), rechargers_(space.recharger_count) {}

  std::size_t size() const { return ways_.size(); }
  const Candidate& way_to(std::uint32_t id) const { return ways_[id]; }

  std::uint32_t add(const State& state, const Candidate& way) {
    if (size() % kBlock == 0) {
      blocks_.emplace_back();
      blocks_.back().workers.reserve(kBlock * workers_);
      blocks_.back().rechargers.reserve(kBlock * rechargers_);
    }
    auto& [workers, rechargers] = blocks_.back();
    workers.insert(workers.end(), state.workers.begin(), state.workers.begin() + workers_);
    rechargers.insert(rechargers.end(), state.rechargers.begin(),
                      state.rechargers.begin() + rechargers_);
    ways_.push_back(way);
    return static_cast<std::uint32_t>(size() - 1);
  }

  void load(std::uint32_t id, State& state) const {
    const Block& block = blocks_[id / kBlock];
    std::copy_n(block.workers.begin() + id % kBlock * workers_, workers_, state.workers.begin());
    std::copy_n(block.rechargers.begin() + id % kBlock * rechargers_, rechargers_,
                state.rechargers.begin());
  }

 private:
  static constexpr std::size_t kBlock = 4096;
  struct Block {
    std::vector<WorkerState> workers;
    std::vector<RechargerState> rechargers;
  };

  std::size_t workers_;
  std::size_t rechargers_;
  std::vector<Block> blocks_;
  std::deque<Candidate> ways_;
};

// What the outlooks of all workers come to. Every worker must drive a lap, or it is worth 0.
struct Worth {
  int banked = 0;
  int potential = 0;
  float promise = 0;
};

class Search {
 public:
  Search(Space& space, const Request& request, const std::function<bool()>& should_stop)
      : space_(space),
        request_(request),
        should_stop_(should_stop),
        target_(std::max(request.target, 1)),
        archive_(space),
        dominance_(space, is_beam()),
        random_(request.seed + 1),
        layers_(space.problem.steps * (space.worker_count + 1)) {}

  Outcome run() {
    outcome_.exhaustive = !is_beam();
    visit(space_.start(), {0, kNoParent, {}}, 0);
    for (std::size_t layer = 1; layer < layers_.size() && !stopped_; ++layer) visit_layer(layer);
    return std::move(outcome_);
  }

 private:
  bool is_beam() const { return request_.width > 0; }

  // A layer is a step and the number of charges in it, so a state's successors lie in later ones.
  std::size_t layer_after(std::size_t layer, int step) const {
    return std::max(layer, std::size_t{1} * step * (space_.worker_count + 1)) + 1;
  }
  int step_of(std::size_t layer) const {
    return static_cast<int>(layer) / (space_.worker_count + 1);
  }

  // The most promising go first: they are the likeliest to dominate the others.
  void visit_layer(std::size_t layer) {
    std::vector<Candidate> candidates = std::move(layers_[layer]);
    std::sort(candidates.begin(), candidates.end(),
              [](const Candidate& a, const Candidate& b) { return a.promise > b.promise; });
    const std::size_t kept_before = archive_.size();
    State state{};
    for (const Candidate& candidate : candidates) {
      if ((is_beam() && archive_.size() - kept_before >= request_.width) || must_stop()) {
        outcome_.exhaustive = false;
        break;
      }
      archive_.load(candidate.parent, state);
      apply(space_, candidate.move, state);
      visit(state, candidate, layer);
    }
    waiting_ -= candidates.size();
  }

  void visit(const State& state, const Candidate& way, std::size_t layer) {
    Outlooks outlooks;
    const Worth worth = assess(state, step_of(layer), outlooks);
    if (falls_short(worth.potential)) return;
    if (worth.banked >= target_) report(state, way, worth.banked);
    if (worth.banked == worth.potential || !dominance_.admit(state, outlooks)) return;
    expand(state, outlooks, worth.potential, archive_.add(state, way), layer);
  }

  void expand(const State& state, const Outlooks& outlooks, int potential, std::uint32_t id,
              std::size_t layer) {
    const Forecast forecast(space_, state, outlooks);
    Window window{step_of(layer), step_of(layer)};
    while (window.last + 1 < space_.problem.steps &&
           !falls_short(forecast.after_a_pause(window.last + 1)))
      ++window.last;
    const auto judge = [&](const Move& move) {
      const WorkerTable& table = space_.tables[move.worker];
      const Outlook& before = outlooks[move.worker];
      const int level = table.after_charge(state.workers[move.worker].level, move.progress);
      const int own = table.potential(level, move.step + 1 - move.progress);
      if (own <= before.banked || falls_short(potential - before.potential + own))
        return Use::kTooLate;
      return falls_short(own + forecast.of_the_others(move)) ? Use::kNone : Use::kSome;
    };
    const auto take = [&](const Move& move) {
      enqueue(state, {0, id, move}, layer_after(layer, move.step));
    };
    Successors(space_, state, outlooks, window, judge, take).of_all_rechargers();
  }

  void enqueue(State state, Candidate candidate, std::size_t layer) {
    apply(space_, candidate.move, state);
    const auto [free_at, stance, origin, back_by] = state.rechargers[candidate.move.recharger];
    if (free_at + space_.stances.steps_back(stance, origin) > back_by) return;
    Outlooks outlooks;
    const Worth worth = assess(state, candidate.move.step, outlooks);
    if (falls_short(worth.potential)) return;
    candidate.promise = worth.promise + std::uniform_real_distribution<float>(0, kNoise)(random_);
    layers_[layer].push_back(candidate);
    ++waiting_;
  }

  Worth assess(const State& state, int now, Outlooks& outlooks) const {
    Worth worth;
    bool all_drove = true;
    for (int w = 0; w < space_.worker_count; ++w) {
      const Outlook& outlook = outlooks[w] = space_.outlook(state, w, now);
      if (outlook.potential == 0) return {};
      all_drove &= outlook.banked > 0;
      worth.banked += outlook.banked;
      worth.potential += outlook.potential;
      const auto [progress, delay, level, held] = state.workers[w];
      const int lost =
          outlook.finished() ? space_.problem.steps - outlook.banked : outlook.next_delay;
      worth.promise += kPerCharge * space_.tables[w].charges(level) +
                       kPerPotential * outlook.potential - lost - kPerDelay * delay;
    }
    for (int r = 0; r < space_.recharger_count; ++r) {
      const RechargerState& recharger = state.rechargers[r];
      worth.promise -= kPerGap * (recharger.free_at + space_.stances.mean_gap(recharger.stance));
    }
    if (!all_drove) worth.banked = 0;
    return worth;
  }

  // Whatever is left out for falling short has at most its potential, which the bound takes in.
  bool falls_short(int potential) {
    if (potential >= target_) return false;
    outcome_.bound = std::max(outcome_.bound, potential);
    return true;
  }

  void report(const State& state, const Candidate& last, int work) {
    Schedule schedule;
    for (int w = 0; w < space_.worker_count; ++w)
      schedule.moves.push_back(
          space_.tables[w].banked(state.workers[w].level, state.workers[w].delay));
    for (const Candidate* way = &last; way->parent != kNoParent;
         way = &archive_.way_to(way->parent))
      schedule.charges.push_back(
          {way->move.worker, way->move.recharger, way->move.progress, way->move.step});
    outcome_.schedules.push_back(std::move(schedule));
    outcome_.bound = std::max(outcome_.bound, work);
    if (work > target_) found_at_target_ = 0;
    target_ = work;
    if (++found_at_target_ >= request_.wanted) {
      ++target_;
      found_at_target_ = 0;
    }
  }

  bool must_stop() {
    if (stopped_ || ++looked_at_ % kStatesBetweenChecks != 0) return stopped_;
    const std::size_t state_bytes = (space_.worker_count + space_.recharger_count) * kBytesPerRobot;
    stopped_ = archive_.size() * state_bytes + waiting_ * sizeof(Candidate) > request_.most_bytes;
    if (!stopped_ && Clock::now() >= next_poll_) {
      stopped_ = should_stop_();
      next_poll_ = Clock::now() + kTimeBetweenPolls;
    }
    return stopped_;
  }

  Space& space_;
  const Request request_;
  const std::function<bool()>& should_stop_;
  int target_;
  Archive archive_;
  Dominance dominance_;
  std::minstd_rand random_;
  std::vector<std::vector<Candidate>> layers_;
  Outcome outcome_{};
  std::size_t found_at_target_ = 0;
  std::size_t waiting_ = 0;
  std::size_t looked_at_ = 0;
  Clock::time_point next_poll_ = Clock::now() + kTimeBetweenPolls;
  bool stopped_ = false;
};

}  // namespace

Outcome search(Space& space, const Request& request, const std::function<bool()>& should_stop) {
  return Search(space, request, should_stop).run();
}

}  // namespace proof
