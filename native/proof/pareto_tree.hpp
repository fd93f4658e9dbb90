// A k-d tree of points that answers: is some point at most this one in every coordinate?
#pragma once

#include <algorithm>
#include <cstring>

#include "problem.hpp"

namespace proof {

class ParetoTree {
 public:
  static constexpr int kLanes = 4;  // coordinates in a word

  // A point has `width` coordinates, a multiple of kLanes. Only the first `split` are split on.
  ParetoTree(int width, int split)
      : width_(width), split_(split), nodes_(1), corners_(width, kMostSmall) {}

  void insert(const Small* point) {
    int at = 0;
    for (;; at = nodes_[at].low + (point[nodes_[at].axis] > nodes_[at].cut)) {
      lower_corner(at, point);
      if (nodes_[at].low == kLeaf) break;
    }
    auto& points = nodes_[at].points;
    points.insert(points.end(), point, point + width_);
    if (points.size() % (kLeafSize * width_) == 0) divide(at);
  }

  // `confirm` has the last word on each point that is at most `query`.
  template <class Confirm>
  bool any_at_most(const Small* query, const Confirm& confirm, int at = 0) const {
    if (!at_most(&corners_[at * width_], query)) return false;
    const Node& node = nodes_[at];
    if (node.low != kLeaf)
      return (query[node.axis] > node.cut && any_at_most(query, confirm, node.low + 1)) ||
             any_at_most(query, confirm, node.low);
    for (std::size_t end = node.points.size(); end > 0; end -= width_) {
      const Small* point = &node.points[end - width_];
      if (at_most(point, query) && confirm(point)) return true;
    }
    return false;
  }

 private:
  static constexpr int kLeaf = -1;
  static constexpr std::size_t kLeafSize = 16;

  struct Node {
    int low = kLeaf;  // the child at most `cut`; the other follows it
    Small axis = 0;
    Small cut = 0;
    std::vector<Small> points;
  };

  // With the top bit of each lane set, a subtraction keeps it exactly where query >= point.
  bool at_most(const Small* point, const Small* query) const {
    constexpr std::uint64_t kTopBits = 0x8000'8000'8000'8000;
    std::uint64_t kept = kTopBits;
    for (int lane = 0; lane < split_; lane += kLanes) {
      std::uint64_t own, other;
      std::memcpy(&own, point + lane, sizeof own);
      std::memcpy(&other, query + lane, sizeof other);
      kept &= (other | kTopBits) - own;
    }
    return kept == kTopBits;
  }

  void lower_corner(int at, const Small* point) {
    Small* corner = &corners_[at * width_];
    for (int axis = 0; axis < width_; ++axis) corner[axis] = std::min(corner[axis], point[axis]);
  }

  // Cuts a leaf at the mean of the coordinate in which its points differ most.
  void divide(int at) {
    const std::vector<Small>& held = nodes_[at].points;
    const auto count = static_cast<double>(held.size() / width_);
    double widest = 0;
    for (Small axis = 0; axis < split_; ++axis) {
      double sum = 0, spread = 0;
      for (std::size_t i = axis; i < held.size(); i += width_) sum += held[i];
      for (std::size_t i = axis; i < held.size(); i += width_)
        spread += std::max(0.0, held[i] - sum / count);
      if (spread <= widest) continue;
      widest = spread;
      nodes_[at].axis = axis;
      nodes_[at].cut = static_cast<Small>(sum / count);
    }
    if (widest == 0) return;
    const std::vector<Small> points = std::move(nodes_[at].points);
    const int low = nodes_[at].low = static_cast<int>(nodes_.size());
    nodes_.resize(low + 2);
    corners_.resize(nodes_.size() * width_, kMostSmall);
    for (const Small* point = points.data(); point != points.data() + points.size();
         point += width_) {
      const int child = low + (point[nodes_[at].axis] > nodes_[at].cut);
      lower_corner(child, point);
      nodes_[child].points.insert(nodes_[child].points.end(), point, point + width_);
    }
  }

  int width_;
  int split_;
  std::vector<Node> nodes_;
  std::vector<Small> corners_;  // per node, the least of each coordinate below it
};

}  // namespace proof
