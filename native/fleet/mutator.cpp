#include "mutator.hpp"

#include <algorithm>

namespace fleet {

Mutator::Mutator(const Team& team, Schedule& schedule, Freedom freedom, Random& random)
    : team_(team),
      schedule_(schedule),
      visits_(schedule.visits),
      random_(random),
      editor_(team, schedule, random),
      freedom_(freedom) {
  const auto offer = [&](Change change, int weight) {
    changes_.insert(changes_.end(), weight, change);
  };
  offer(&Mutator::change_progress, 24);
  offer(&Mutator::shift_later_visits, 4);
  offer(&Mutator::change_stand, 8);
  offer(&Mutator::change_extra, 8);
  offer(&Mutator::reorder, 8);
  offer(&Mutator::retime, 12);
  offer(&Mutator::reverse_run, 2);
  offer(&Mutator::add_visit, 8);
  offer(&Mutator::remove_visit, 6);
  if (team.fleet.free_cycle) offer(&Mutator::rotate, 2);
  if (team.rechargers() > 1) offer(&Mutator::hand_over_worker, 2);
  if (team.rechargers() > 1 && freedom.sharing) {
    offer(&Mutator::hand_over_visit, 6);
    offer(&Mutator::swap_rechargers, 3);
  }
  if (freedom.laps) {
    offer(&Mutator::add_lap, 5);
    offer(&Mutator::drop_lap, 3);
    offer(&Mutator::trade_lap, 3);
  }
}

bool Mutator::mutate() {
  if (visits_.empty()) return freedom_.laps && add_lap(kNone);
  return (this->*random_.pick(changes_))(random_.below(count(visits_)));
}

bool Mutator::change_progress(int v) {
  Visit& visit = visits_[v];
  const Worker& worker = team_.worker(visit.worker);
  const int kind = random_.below(8);
  visit.progress += kind == 0 ? worker.length * random_.nonzero(1)
                              : random_.nonzero(kind < 3 ? worker.length : 3);
  editor_.rebase(visit.worker);
  return visit.progress >= 0 && (kind == 0 || editor_.choose_stand(v));
}

bool Mutator::shift_later_visits(int v) {
  const int worker = visits_[v].worker;
  const int shift = random_.nonzero(random_.chance(0.5) ? 3 : team_.worker(worker).length);
  for (int later = v; later != kNone; later = editor_.next(&Visit::worker, worker, later + 1)) {
    visits_[later].progress += shift;
    if (!editor_.choose_stand(later)) return false;
  }
  editor_.rebase(worker);
  return visits_[v].progress >= 0;
}

bool Mutator::change_stand(int v) {
  const int old = visits_[v].stand;
  return editor_.choose_stand(v) && visits_[v].stand != old;
}

bool Mutator::change_extra(int v) {
  Visit& visit = visits_[v];
  const int old = visit.extra;
  visit.extra =
      random_.chance(0.2) ? 0 : std::max(0, old + random_.nonzero(1 + visit.duration / 4));
  return visit.extra != old && visit.extra < team_.fleet.steps;
}

bool Mutator::reorder(int v) {
  const Visit visit = visits_[v];
  editor_.erase(v);
  const int position = position_near(v);
  visits_.insert(visits_.begin() + position, visit);
  editor_.rebase(visit.worker);
  return position != v && (random_.chance(0.5) || editor_.choose_stand(position));
}

bool Mutator::retime(int v) {
  const Visit visit = visits_[v];
  const int recharger =
      freedom_.sharing && random_.chance(0.2) ? random_.below(team_.rechargers()) : visit.recharger;
  editor_.erase(v);
  if (!editor_.insert_in_time(position_near(v), visit.worker, recharger)) return false;
  editor_.rebase(visit.worker);
  return true;
}

// Reverses the order of a few visits, up to the first worker that comes twice.
bool Mutator::reverse_run(int v) {
  const int limit = std::min(count(visits_), v + random_.between(2, team_.workers() + 1));
  int end = v + 1;
  while (end < limit && editor_.previous(&Visit::worker, visits_[end].worker, end) < v) ++end;
  std::reverse(visits_.begin() + v, visits_.begin() + end);
  return end > v + 1;
}

bool Mutator::add_visit(int v) {
  const int worker = visits_[v].worker;
  const int recharger = freedom_.sharing && random_.chance(0.3) ? random_.below(team_.rechargers())
                                                                : visits_[v].recharger;
  if (!editor_.insert_in_time(random_.between(0, count(visits_)), worker, recharger)) return false;
  editor_.rebase(worker);
  return true;
}

// Often the worker's visit before or after moves into the gap, so that the battery still lasts.
bool Mutator::remove_visit(int v) {
  const int worker = visits_[v].worker;
  editor_.erase(v);
  editor_.rebase(worker);
  if (random_.chance(0.5)) return true;
  const int neighbour = random_.chance(0.5) ? editor_.previous(&Visit::worker, worker, v)
                                            : editor_.next(&Visit::worker, worker, v);
  return neighbour == kNone || retime(neighbour);
}

// Cuts a `free` cycle one visit later.
bool Mutator::rotate(int) {
  std::rotate(visits_.begin(), visits_.begin() + 1, visits_.end());
  Visit& moved = visits_.back();
  moved.progress += schedule_.laps[moved.worker] * team_.worker(moved.worker).length;
  editor_.rebase(moved.worker);
  return true;
}

bool Mutator::hand_over_visit(int v) {
  visits_[v].recharger = other_recharger(v);
  return editor_.choose_stand(v);
}

bool Mutator::hand_over_worker(int v) {
  const int worker = visits_[v].worker, recharger = other_recharger(v);
  for (int own = 0; own < count(visits_); ++own) {
    if (visits_[own].worker != worker) continue;
    visits_[own].recharger = recharger;
    if (!editor_.choose_stand(own)) return false;
  }
  return true;
}

// Two rechargers that move alike exchange their visits for a while.
bool Mutator::swap_rechargers(int v) {
  const int one = visits_[v].recharger, other = other_recharger(v);
  if (&team_.stands(one, 0) != &team_.stands(other, 0)) return false;
  const int end = random_.chance(0.5) ? count(visits_) : random_.between(v + 1, count(visits_));
  for (; v < end; ++v) {
    int& recharger = visits_[v].recharger;
    recharger = recharger == one ? other : recharger == other ? one : recharger;
  }
  return true;
}

bool Mutator::add_lap(int) { return editor_.add_lap(random_worker()); }

bool Mutator::drop_lap(int) { return editor_.drop_lap(random_worker()); }

bool Mutator::trade_lap(int v) { return drop_lap(v) && add_lap(v); }

int Mutator::position_near(int v) {
  const int shift =
      random_.between(-1, 1) * random_.between(1, random_.between(1, team_.workers() + 1));
  return std::clamp(v + shift, 0, count(visits_));
}

int Mutator::other_recharger(int v) {
  return (visits_[v].recharger + random_.between(1, team_.rechargers() - 1)) % team_.rechargers();
}

}  // namespace fleet
