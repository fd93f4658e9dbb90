#include "proximity.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>

namespace fleet {
namespace {

constexpr int kNearWorkers = 24;

std::vector<int> first_states(const Stands& stands) {
  std::vector<int> states;
  for (int index = 0; index < count(stands.beside) && states.empty(); ++index) {
    for (int stand : stands.beside[index]) states.push_back(stands.states[stand]);
  }
  return states;
}

}  // namespace

Proximity::Proximity(const Fleet& fleet, const Atlas& atlas, const StopFlag& stop) : fleet_(fleet) {
  for (int motion = 0; motion < count(fleet.motions); ++motion) {
    auto& places = places_.emplace_back(fleet.workers.size());
    for (int w = 0; w < count(places); ++w)
      places[w].states = first_states(atlas.stands(motion, w));
    measure(motion, stop);
    measure_starts(motion);
  }
}

void Proximity::measure(int motion, const StopFlag& stop) {
  const Graph& graph = fleet_.motions[motion].graph;
  auto& places = places_[motion];
  std::multimap<int, int> workers_at;
  std::vector<char> is_home(graph.cell.size());
  for (int w = 0; w < count(places); ++w) {
    for (int state : places[w].states) workers_at.emplace(state, w), is_home[state] = true;
  }
  Flood flood;
  for (int w = 0; w < count(places) && !stop; ++w) {
    Place& place = places[w];
    flood.reset(graph.out, place.states);
    for (int rank = 0, state; (state = flood.nearest(rank)) != kNone; ++rank) {
      if (!is_home[state]) continue;
      for (auto [at, end] = workers_at.equal_range(state); at != end; ++at) {
        if (at->second == w || contains(place.near, at->second)) continue;
        place.near.push_back(at->second);
        place.steps.push_back(flood.steps(state, kFar));
      }
      if (count(place.near) < std::min(kNearWorkers, count(places) - 1)) continue;
      place.beyond = flood.steps(state, kFar);
      break;
    }
  }
}

void Proximity::measure_starts(int motion) {
  const Graph& graph = fleet_.motions[motion].graph;
  std::vector<int> starts;
  for (int state = 0; state < count(graph.cell); ++state) {
    if (graph.at_rest[state] && fleet_.may_start(graph.cell[state])) starts.push_back(state);
  }
  Flood flood;
  flood.reset(graph.out, starts);
  for (Place& place : places_[motion]) {
    place.from_start = kFar;
    for (int state : place.states)
      place.from_start = std::min(place.from_start, flood.steps(state, kFar));
  }
}

int Proximity::steps(int motion, int from, int to) const {
  if (from == to) return 0;
  const Place& place = places_[motion][from];
  const int rank = position_of(place.near, to);
  if (rank < count(place.near)) return place.steps[rank];
  const int a = fleet_.workers[from].graph.cell[0], b = fleet_.workers[to].graph.cell[0];
  const int width = fleet_.width;
  return std::max(place.beyond, std::abs(a % width - b % width) + std::abs(a / width - b / width));
}

int Proximity::random_neighbour(int worker, Random& random) const {
  if (places_.empty()) return kNone;
  const auto& near = random.pick(places_)[worker].near;
  if (near.empty()) return kNone;
  return near[random.below(random.between(1, random.between(1, count(near))))];
}

}  // namespace fleet
