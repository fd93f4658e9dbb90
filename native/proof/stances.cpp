#include "stances.hpp"

#include <set>

namespace proof {
namespace {

constexpr Small kUnknown = kMostSmall;
constexpr int kNoSpot = -1;
constexpr std::size_t kMostTableCells = 60'000'000;

void lower_to(Small* gaps, const std::vector<Small>& other) {
    for (std::size_t i = 0; i < other.size(); ++i) gaps[i] = std::min(gaps[i], other[i]);
}

}  // namespace

Stances::Stances(const Problem& problem, const std::vector<WorkerTable>& tables)
    : problem_(problem), tables_(tables) {
    for (const WorkerTable& table : tables) {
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
            origins_[k].push_back(intern(k, kNoSpot, std::move(gaps)));
        }
        unplaced_.push_back(intern(k, kNoSpot, std::move(anywhere)));
    }
}

const std::vector<Arrival>& Stances::arrivals(int stance, int spot) {
    auto& found = all_[stance].arrivals[spot];
    if (found.empty()) found = find_arrivals(stance, spot);
    return found;
}

int Stances::lag(int stance, int other) {
    Stance& own = all_[stance];
    const Stance& theirs = all_[other];
    if (static_cast<int>(own.lags.size()) <= theirs.sibling) own.lags.resize(theirs.sibling + 1, kUnknown);
    Small& lag = own.lags[theirs.sibling];
    if (lag == kUnknown) {
        lag = 0;
        for (std::size_t i = 0; i < own.gaps.size(); ++i)
            lag = std::max(lag, static_cast<Small>(own.gaps[i] - theirs.gaps[i]));
    }
    return lag;
}

std::vector<Arrival> Stances::find_arrivals(int stance, int spot) {
    const int k = all_[stance].kind;
    const Kind& kind = problem_.kinds[k];
    const Small* gap_to = post_gaps(all_[stance]);
    const int first = kind.first_post[spot], last = kind.first_post[spot + 1];
    const std::size_t origin_count = kind.leave.size();

    std::vector<Arrival> found;
    std::vector<Small> gaps(origin_count + kind.gaps.size(), kMostSmall);
    for (const int gap : std::set<int>(gap_to + first, gap_to + last)) {
        if (gap >= problem_.steps) break;
        for (int post = first; post < last; ++post) {
            if (gap_to[post] != gap) continue;
            for (std::size_t origin = 0; origin < origin_count; ++origin)
                gaps[origin] = std::min(gaps[origin], kind.leave[origin][post]);
            lower_to(gaps.data() + origin_count, kind.gaps[post]);
        }
        found.push_back({gap, intern(k, spot, gaps)});
    }
    return found;
}

int Stances::intern(int kind, int spot, std::vector<Small> gaps) {
    auto& siblings = known_[{kind, spot}];
    const auto [entry, is_new] = siblings.try_emplace(gaps, static_cast<int>(all_.size()));
    if (is_new) {
        if (all_.size() >= kMostSmall || all_.size() * (gaps.size() + level_count_) > kMostTableCells)
            throw TooLarge("a recharger has too many stances");
        const std::size_t spot_count = problem_.kinds[kind].first_post.size() - 1;
        all_.push_back({kind, static_cast<int>(siblings.size()) - 1, std::move(gaps),
                        std::vector<std::vector<Arrival>>(spot_count), {}});
        spots_.push_back(spot);
        add_least_delays(all_.back());
    }
    return entry->second;
}

void Stances::add_least_delays(const Stance& stance) {
    const auto& first_post = problem_.kinds[stance.kind].first_post;
    std::vector<int> nearest(first_post.size() - 1, kMostSmall);
    for (std::size_t spot = 0; spot < nearest.size(); ++spot)
        for (int post = first_post[spot]; post < first_post[spot + 1]; ++post)
            nearest[spot] = std::min<int>(nearest[spot], post_gaps(stance)[post]);
    for (const WorkerTable& table : tables_)
        for (int level = 0; level < table.level_count(); ++level) {
            int least = kMostSmall;
            const int lowest = std::max(table.first_room(level), table.reach(level) - table.length());
            for (int progress = lowest; progress <= table.reach(level); ++progress)
                least = std::min(least, nearest[table.spot(progress)] - progress);
            least_delays_.push_back(static_cast<Small>(least));
        }
}

const Small* Stances::post_gaps(const Stance& stance) const {
    return stance.gaps.data() + problem_.kinds[stance.kind].leave.size();
}

}  // namespace proof
