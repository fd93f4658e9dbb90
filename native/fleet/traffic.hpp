// Who sweeps which cell in which step. Robots may overlap here: the overlaps are counted.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "route.hpp"

namespace fleet {

// Times run up to twice the cycle's length, and wrap round.
class Traffic {
 public:
  explicit Traffic(const Fleet& fleet) : fleet_(fleet), rows_(fleet.width * fleet.height) {}

  void lay(int robot, int time, const Step& step) { change(robot, time, step, 1); }
  void lift(int robot, int time, const Step& step) { change(robot, time, step, -1); }

  // The summed firmness of the steps that sweep `cell`.
  int load(int cell, int time) const { return rows_[cell] ? rows_[cell][wrap(time)].load : 0; }
  int load(const Graph& graph, int state, int action, int time) const {
    int sum = 0;
    graph.for_swept(state, action, [&](int cell) { sum += load(cell, time); });
    return sum;
  }

  // A robot that a laid step collides with: kNone if none does, `robot` itself if several do.
  int rival(int robot, int time, const Step& step) const;
  int overlaps() const { return overlaps_; }

 private:
  struct Slot {
    uint8_t robots, load;
    uint16_t parity;  // of the robots' numbers: with one of two, it gives the other
  };

  int wrap(int time) const { return time < fleet_.steps ? time : time - fleet_.steps; }
  void change(int robot, int time, const Step& step, int sign);

  const Fleet& fleet_;
  std::vector<std::unique_ptr<Slot[]>> rows_;  // by cell, once it has been swept
  int overlaps_ = 0;
};

}  // namespace fleet
