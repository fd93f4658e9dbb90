#include "fleet.hpp"

#include <algorithm>

namespace fleet {
namespace {

Graph unrolled_graph(const Loop& loop, int states) {
  const int length = count(loop.cells);
  std::vector<int> cells;
  std::vector<Arc> arcs;
  for (int progress = 0; progress < states; ++progress) {
    cells.push_back(loop.cells[progress % length]);
    if (progress + 1 < states) arcs.push_back({progress, progress + 1, progress % length});
  }
  std::vector<Action> moves;
  for (const auto& sweep : loop.sweeps) moves.push_back({sweep, 0});
  return {cells, std::vector<char>(states, true), moves, arcs};
}

int moves_within(const std::vector<Energy>& spent, int progress, Energy energy) {
  const auto from = spent.begin() + progress;
  return static_cast<int>(std::upper_bound(from, spent.end(), *from + energy) - from) - 1;
}

}  // namespace

Worker::Worker(const Loop& loop, int steps)
    : length(count(loop.cells)),
      capacity(loop.capacity),
      rate(loop.rate),
      graph(unrolled_graph(loop, steps + 2 * length + 1)),
      spent{0} {
  for (int progress = 0; progress + 1 < count(graph.cell); ++progress) {
    spent.push_back(spent.back() + loop.costs[progress % length]);
  }
  for (int at = 0; at < length; ++at) reach.push_back(moves_within(spent, at, capacity));
  longest_reach = *std::max_element(reach.begin(), reach.end());
  coast = moves_within(spent, 0, 0);
  if (*std::min_element(reach.begin(), reach.end()) == 0 || rate == 0) return;
  for (int moves = length; moves <= steps; moves += length) {
    most_laps += moves + steps_to_charge(spent[moves]) <= steps;
  }
}

void Fleet::find_crowds() {
  crowd.assign(width * height, 0);
  std::vector<int> last_counted(crowd.size(), kNone);
  for (int w = 0; collisions && w < count(workers); ++w) {
    for (int at = 0; at < workers[w].length; ++at) {
      workers[w].graph.for_swept(
          at, at, [&](int cell) { crowd[cell] += std::exchange(last_counted[cell], w) != w; });
    }
  }
  for (Worker& worker : workers) {
    worker.contested = {0};
    for (int progress = 1; progress < count(worker.spent); ++progress) {
      const bool shared = crowd[worker.graph.cell[progress]] > 1;
      worker.contested.push_back(worker.contested.back() + shared);
    }
  }
}

}  // namespace fleet
