#include "stances.hpp"

#include <numeric>
#include <set>

namespace proof {
namespace {

constexpr int kNoClient = -1;
constexpr std::size_t kMostTableCells = 60'000'000;

void lower_to(Small* gaps, const std::vector<Small>& other) {
  for (std::size_t i = 0; i < other.size(); ++i) gaps[i] = other[i] < gaps[i] ? other[i] : gaps[i];
}

std::string_view bytes_of(const std::vector<Small>& gaps) {
  return {reinterpret_cast<const char*>(gaps.data()), gaps.size() * sizeof(Small)};
}

}  // namespace

Stances::Stances(const Problem& problem, const std::vector<WorkerTable>& tables)
    : problem_(problem), tables_(tables), owners_(problem.kinds.front().first_post.size() - 1) {
  for (const WorkerTable& table : tables) {
    const int worker = static_cast<int>(first_level_.size());
    for (int index = 0; index < table.length(); ++index)
      owners_[problem.workers[worker].spots[index]] = worker;
    first_level_.push_back(level_count_);
    level_count_ += table.level_count();
  }
  for (int k = 0; k < static_cast<int>(problem.kinds.size()); ++k) {
    const Kind& kind = problem.kinds[k];
    const std::size_t origin_count = kind.enter.size();
    std::vector<Small> anywhere(origin_count + kind.gaps.size(), kMostSmall);
    origins_.emplace_back();
    for (const auto& enter : kind.enter) {
      std::vector<Small> gaps(origin_count, 0);
      gaps.insert(gaps.end(), enter.begin(), enter.end());
      lower_to(anywhere.data(), gaps);
      origins_[k].push_back(intern(k, kNoClient, gaps));
    }
    unplaced_.push_back(intern(k, kNoClient, anywhere));
  }
}

const std::vector<Arrival>& Stances::arrivals(int stance, int spot, Pace before) {
  auto& known = all_[stance].arrivals;
  known.resize(2 * owners_.size());
  auto& found = known[2 * spot + before];
  if (!found) found = find_arrivals(stance, spot, before);
  return *found;
}

int Stances::find_lag(int stance, int other) {
  const std::vector<Small>&own = all_[stance].gaps, &theirs = all_[other].gaps;
  Small lag = 0;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const auto later = static_cast<Small>(own[i] - theirs[i]);
    lag = later > lag ? later : lag;
  }
  std::vector<Small>& known = lags_[stance];
  const std::size_t sibling = siblings_[other];
  if (known.size() <= sibling) known.resize(sibling + 1, kMostSmall);
  return known[sibling] = lag;
}

std::vector<Arrival> Stances::find_arrivals(int stance, int spot, Pace before) {
  const int k = all_[stance].kind;
  const Kind& kind = problem_.kinds[k];
  const Small* gap_to = gate_gaps(all_[stance]) + kind.gate(0, before);
  const int first = kind.first_post[spot], last = kind.first_post[spot + 1];
  const std::size_t origin_count = kind.leave.size();

  std::vector<Arrival> found;
  for (const int gap : std::set<int>(gap_to + first, gap_to + last))
    if (gap < problem_.steps) found.push_back({gap, {}});
  for (const Pace after : {kStanding, kMoving}) {
    std::vector<Small> gaps(origin_count + kind.gaps.size(), kMostSmall);
    for (Arrival& arrival : found) {
      for (int post = first; post < last; ++post) {
        if (gap_to[post] != arrival.gap) continue;
        const int gate = kind.gate(post, after);
        for (std::size_t origin = 0; origin < origin_count; ++origin)
          gaps[origin] = std::min(gaps[origin], kind.leave[origin][gate]);
        lower_to(gaps.data() + origin_count, kind.gaps[gate]);
      }
      arrival.stances[after] = intern(k, owners_[spot], gaps);
    }
  }
  return found;
}

int Stances::intern(int kind, int client, const std::vector<Small>& gaps) {
  auto& siblings = known_[{kind, client}];
  if (const auto entry = siblings.find(bytes_of(gaps)); entry != siblings.end())
    return entry->second;
  const auto stance = static_cast<int>(all_.size());
  if (stance >= kMostSmall || stance * (gaps.size() + level_count_) > kMostTableCells)
    throw TooLarge("a recharger has too many stances");
  all_.push_back({kind, gaps, {}});
  clients_.push_back(client);
  siblings_.push_back(static_cast<int>(siblings.size()));
  mean_gaps_.push_back(static_cast<float>(std::accumulate(gaps.begin(), gaps.end(), 0)) /
                       gaps.size());
  lags_.emplace_back();
  add_least_delays(all_.back());
  siblings.emplace(bytes_of(all_.back().gaps), stance);
  return stance;
}

void Stances::add_least_delays(const Stance& stance) {
  const Kind& kind = problem_.kinds[stance.kind];
  std::vector<int> nearest(owners_.size(), kMostSmall);
  for (std::size_t spot = 0; spot < nearest.size(); ++spot)
    for (int post = kind.first_post[spot]; post < kind.first_post[spot + 1]; ++post)
      for (const Pace pace : {kStanding, kMoving})
        nearest[spot] = std::min<int>(nearest[spot], gate_gaps(stance)[kind.gate(post, pace)]);
  for (const WorkerTable& table : tables_)
    for (int level = 0; level < table.level_count(); ++level) {
      int least = kMostSmall;
      const int lowest = std::max(table.first_room(level), table.reach(level) - table.length());
      for (int progress = lowest; progress <= table.reach(level); ++progress)
        least = std::min(least, nearest[table.spot(progress)] - progress);
      least_delays_.push_back(static_cast<Small>(least));
    }
}

const Small* Stances::gate_gaps(const Stance& stance) const {
  return stance.gaps.data() + problem_.kinds[stance.kind].leave.size();
}

}  // namespace proof
