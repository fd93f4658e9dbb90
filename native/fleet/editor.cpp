#include "editor.hpp"

#include <algorithm>

namespace fleet {

int Editor::previous(int Visit::* role, int robot, int position) const {
  while (--position >= 0 && visits_[position].*role != robot) continue;
  return position;
}

int Editor::next(int Visit::* role, int robot, int position) const {
  while (position < count(visits_) && visits_[position].*role != robot) ++position;
  return position < count(visits_) ? position : kNone;
}

bool Editor::choose_stand(int position) {
  Visit& visit = visits_[position];
  const Stands& stands = team_.stands(visit);
  const auto& options = stands.beside[team_.worker(visit.worker).index(visit.progress)];
  if (options.empty()) return false;
  const int before = previous(&Visit::recharger, visit.recharger, position);
  const int after = next(&Visit::recharger, visit.recharger, position + 1);
  int best = kNone, shortest = 0;
  for (int tries = random_.between(1, 6); tries > 0; --tries) {
    visit.stand = random_.pick(options);
    int detour = stands.crowd[visit.stand];
    detour += before == kNone ? team_.steps_out(visit) : team_.steps(visits_[before], visit);
    if (after != kNone) detour += team_.steps(visit, visits_[after]);
    if (best == kNone || detour < shortest) best = visit.stand, shortest = detour;
  }
  visit.stand = best;
  return true;
}

bool Editor::insert(int position, int worker, int recharger, int progress) {
  Visit visit{worker, recharger, progress, kNone};
  if (position > 0) visit.start = visits_[position - 1].start;
  visits_.insert(visits_.begin() + position, visit);
  if (choose_stand(position)) return true;
  erase(position);
  return false;
}

bool Editor::insert_in_time(int position, int w, int recharger) {
  const Worker& worker = team_.worker(w);
  const int moves = schedule_.laps[w] * worker.length;
  const int before = previous(&Visit::worker, w, position),
            after = next(&Visit::worker, w, position);
  int from = 0, since = 0, reach = worker.coast;
  if (team_.fleet.free_cycle && before == kNone && after == kNone) {
    return insert(position, w, recharger, random_.below(worker.length));
  }
  if (before != kNone || team_.fleet.free_cycle) {
    const bool wraps = before == kNone;
    const Visit& last = visits_[wraps ? previous(&Visit::worker, w, count(visits_)) : before];
    from = last.progress - (wraps ? moves : 0);
    since = last.start + last.duration - (wraps ? team_.fleet.steps : 0);
    reach = worker.reach[worker.index(from)];
  }
  const int to = after == kNone ? final_progress(team_, schedule_, w) : visits_[after].progress;
  const int low = std::max(from, to - worker.longest_reach), high = std::min(to, from + reach);
  if (low > high) return false;
  const int busy = previous(&Visit::recharger, recharger, position);
  const int time = busy == kNone ? 0 : visits_[busy].start + visits_[busy].duration;
  const int aim = from + time - since + random_.between(-4, 12);
  const int progress =
      random_.chance(0.7) ? std::clamp(aim, low, high) : random_.between(low, high);
  return insert(position, w, recharger, progress);
}

bool Editor::enrol(int worker, int recharger) {
  schedule_.laps[worker] = 1;
  if (!team_.worker(worker).needs_charge()) return true;
  if (recharger == kNone) return false;
  const Worker& robot = team_.worker(worker);
  const int first = random_.below(team_.fleet.free_cycle ? robot.length : robot.coast + 1);
  return insert(0, worker, recharger, first) && fill_gaps(worker, recharger);
}

bool Editor::add_lap(int worker) {
  if (schedule_.laps[worker] >= team_.worker(worker).most_laps) return false;
  const int cut = random_cut(worker, 0);
  ++schedule_.laps[worker];
  for (Visit& visit : visits_) {
    if (visit.worker == worker && visit.progress >= cut)
      visit.progress += team_.worker(worker).length;
  }
  return fill_gaps(worker, recharger_of(worker));
}

bool Editor::drop_lap(int worker) {
  if (schedule_.laps[worker] <= 1) return false;
  const int length = team_.worker(worker).length, cut = random_cut(worker, length);
  --schedule_.laps[worker];
  for (int v = count(visits_) - 1; v >= 0; --v) {
    if (visits_[v].worker != worker || visits_[v].progress < cut) continue;
    visits_[v].progress -= length;
    if (visits_[v].progress < cut) erase(v);
  }
  return fill_gaps(worker, recharger_of(worker));
}

void Editor::rebase(int worker) {
  const int first = next(&Visit::worker, worker, 0);
  if (!team_.fleet.free_cycle || first == kNone) return;
  const int shift = team_.worker(worker).index(visits_[first].progress) - visits_[first].progress;
  for (int v = first; shift != 0 && v < count(visits_); ++v) {
    if (visits_[v].worker == worker) visits_[v].progress += shift;
  }
}

// Adds visits wherever the worker would run flat between two.
bool Editor::fill_gaps(int w, int recharger) {
  const Worker& worker = team_.worker(w);
  const int end = final_progress(team_, schedule_, w);
  for (int v = next(&Visit::worker, w, 0); v != kNone; v = next(&Visit::worker, w, v + 1)) {
    const int after = next(&Visit::worker, w, v + 1);
    const int goal = after == kNone ? end : visits_[after].progress;
    if (goal - visits_[v].progress <= worker.reach[worker.index(visits_[v].progress)]) continue;
    if (!fill_gap(w, recharger, v, after == kNone ? count(visits_) : after, goal)) return false;
  }
  return true;
}

bool Editor::fill_gap(int w, int recharger, int before, int after, int goal) {
  const Worker& worker = team_.worker(w);
  const Visit last = visits_[before];
  const int high = last.progress + worker.reach[worker.index(last.progress)];
  const int low = std::clamp(goal - worker.longest_reach, std::min(last.progress + 1, high), high);
  for (int progress = random_.between(low, high); progress > last.progress; --progress) {
    const int time = last.start + last.duration + progress - last.progress;
    int position = before + 1;
    while (position < after && visits_[position].start < time) ++position;
    if (!insert(position, w, recharger, progress)) continue;
    visits_[position].start = time;
    return true;
  }
  return false;
}

// A progress after the worker's first visit, at least `room` before its end.
int Editor::random_cut(int worker, int room) {
  const int first = next(&Visit::worker, worker, 0);
  const int low = first == kNone ? 1 : visits_[first].progress + 1;
  const int high = std::max(low, final_progress(team_, schedule_, worker) - room);
  return random_.chance(0.3) ? high : random_.between(low, high);
}

int Editor::recharger_of(int worker) const {
  const int first = next(&Visit::worker, worker, 0);
  return first == kNone ? kNone : visits_[first].recharger;
}

}  // namespace fleet
