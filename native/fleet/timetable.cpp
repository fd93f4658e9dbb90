#include "timetable.hpp"

#include <algorithm>

namespace fleet {
namespace {

constexpr int kUsefulSlack = 12;

const Visit* first_visit(const Schedule& schedule, int Visit::* role, int robot) {
  for (const Visit& visit : schedule.visits) {
    if (visit.*role == robot) return &visit;
  }
  return nullptr;
}

}  // namespace

Timetable::Timetable(const Team& team, double margin)
    : team_(team),
      margin_(static_cast<int>(16 * margin)),
      workers_(team.workers()),
      rechargers_(team.rechargers()) {}

std::optional<Figures> Timetable::evaluate(Schedule& schedule) {
  Figures figures;
  legs_.resize(schedule.visits.size());
  if (!set_durations(schedule, figures)) return std::nullopt;
  set_recharger_legs(schedule, figures);
  set_starts(schedule);
  if (team_.fleet.free_cycle && release_late_workers(schedule)) set_starts(schedule);
  close(schedule, figures);
  return figures;
}

// A visit gives what the worker needs to reach its next one, and the visit's extra.
bool Timetable::set_durations(Schedule& schedule, Figures& figures) {
  auto& visits = schedule.visits;
  for (WorkerRun& run : workers_) run = {kNone, kNone, kNone, 0, 0, 0};
  for (int v = count(visits) - 1; v >= 0; --v) {
    WorkerRun& run = workers_[visits[v].worker];
    if (run.last == kNone)
      run.last = v;
    else
      figures.handovers += visits[run.first].recharger != visits[v].recharger;
    legs_[v].next_progress = std::exchange(run.next_progress, visits[v].progress);
    run.first = v;
  }
  for (int w = 0; w < team_.workers(); ++w) {
    WorkerRun& run = workers_[w];
    const int moves = schedule.laps[w] * team_.worker(w).length;
    const int first = run.first == kNone ? moves : run.next_progress;
    const int origin = team_.fleet.free_cycle && run.first != kNone ? first : 0;
    if (first - origin > team_.worker(w).coast) return false;
    figures.work += moves;
    run.release = first - origin;
    if (run.last == kNone) continue;
    if (visits[run.last].progress >= origin + moves) return false;
    legs_[run.last].next_progress = origin + moves;
  }
  for (int v = 0; v < count(visits); ++v) {
    Visit& visit = visits[v];
    const Worker& worker = team_.worker(visit.worker);
    const int next = legs_[v].next_progress;
    if (next < visit.progress || next >= count(worker.spent)) return false;
    const Energy need = worker.spent[next] - worker.spent[visit.progress];
    if (need > worker.capacity) return false;
    Energy& energy = workers_[visit.worker].energy;
    visit.duration = (need > energy ? worker.steps_to_charge(need - energy) : 1) + visit.extra;
    energy = std::min(worker.capacity, energy + visit.duration * worker.rate) - need;
    legs_[v].worker_after = padded_drive(worker, visit.progress, next);
    const int others = std::max(0, team_.fleet.crowd[worker.graph.cell[visit.progress]] - 1);
    figures.crowding += visit.duration * (others + team_.stands(visit).crowd[visit.stand]);
  }
  return true;
}

void Timetable::set_recharger_legs(Schedule& schedule, Figures& figures) {
  auto& visits = schedule.visits;
  for (RechargerRun& run : rechargers_) run = {kNone, kNone, 0, 0};
  for (int v = 0; v < count(visits); ++v) {
    Visit& visit = visits[v];
    RechargerRun& run = rechargers_[visit.recharger];
    const bool is_first = run.first == kNone;
    const int steps = is_first ? team_.steps_out(visit) : team_.steps(visits[run.last], visit);
    visit.joined = !is_first && steps == 0 && run.ports_used < team_.ports(visit.recharger);
    run.ports_used = visit.joined ? run.ports_used + 1 : 1;
    if (is_first) run.first = v;
    run.last = v;
    legs_[v].recharger_before = padded_travel(steps);
    figures.travel += steps;
  }
}

void Timetable::set_starts(Schedule& schedule) {
  auto& visits = schedule.visits;
  for (WorkerRun& run : workers_) run.ready = run.release;
  for (RechargerRun& run : rechargers_) run.ready = 0;
  for (int v = 0; v < count(visits); ++v) {
    Visit& visit = visits[v];
    WorkerRun& worker = workers_[visit.worker];
    RechargerRun& recharger = rechargers_[visit.recharger];
    const int arrival =
        visit.joined ? visits[recharger.last].start : recharger.ready + legs_[v].recharger_before;
    visit.start = std::max(worker.ready, arrival);
    const int end = visit.start + visit.duration;
    worker.ready = end + legs_[v].worker_after;
    recharger.ready = std::max(recharger.ready, end);
    recharger.last = v;
  }
}

// In a `free` cycle a worker that is late for its first visit may just have that visit later.
bool Timetable::release_late_workers(const Schedule& schedule) {
  bool any_late = false;
  for (WorkerRun& run : workers_) {
    if (run.first == kNone || overrun(schedule, run) <= 0) continue;
    run.release = run.ready - team_.fleet.steps;
    any_late = true;
  }
  return any_late;
}

void Timetable::close(const Schedule& schedule, Figures& figures) const {
  const auto add = [&](int late) {
    figures.lateness += std::max(0, late);
    figures.slack += std::clamp(-late, 0, kUsefulSlack);
  };
  for (const WorkerRun& run : workers_) add(overrun(schedule, run));
  for (const RechargerRun& run : rechargers_) {
    const auto& visits = schedule.visits;
    const int steps =
        run.first == kNone ? 0 : team_.steps_back(visits[run.last], visits[run.first]);
    figures.travel += steps;
    add(run.ready + padded_travel(steps) - team_.fleet.steps);
  }
}

int Timetable::overrun(const Schedule& schedule, const WorkerRun& run) const {
  const bool wraps = team_.fleet.free_cycle && run.first != kNone;
  return run.ready - team_.fleet.steps - (wraps ? schedule.visits[run.first].start : 0);
}

int Timetable::padded_drive(const Worker& worker, int from, int to) const {
  return to - from + (margin_ * (worker.contested[to] - worker.contested[from]) + 128) / 256;
}

int Timetable::padded_travel(int steps) const {
  return steps == 0 ? 0 : steps + (margin_ * (steps + 8) + 128) / 256;
}

int final_progress(const Team& team, const Schedule& schedule, int worker) {
  const Visit* first = first_visit(schedule, &Visit::worker, worker);
  const int origin = team.fleet.free_cycle && first ? first->progress : 0;
  return origin + schedule.laps[worker] * team.worker(worker).length;
}

std::vector<int> latest_starts(const Team& team, const Schedule& schedule) {
  const auto& visits = schedule.visits;
  const int steps = team.fleet.steps;
  std::vector<int> latest_lag;  // by worker: the most that its time may be ahead of its progress
  for (int w = 0; w < team.workers(); ++w) {
    const Visit* first = first_visit(schedule, &Visit::worker, w);
    const int end = steps + (team.fleet.free_cycle && first ? first->start : 0);
    latest_lag.push_back(end - final_progress(team, schedule, w));
  }
  std::vector<int> latest(visits.size()), next(team.rechargers(), kNone), leave(team.rechargers());
  for (int v = count(visits) - 1; v >= 0; --v) {
    const Visit& visit = visits[v];
    const int r = visit.recharger, after = std::exchange(next[r], v);
    if (after == kNone) {
      leave[r] = steps - team.steps_back(visit, *first_visit(schedule, &Visit::recharger, r));
    } else if (!visits[after].joined) {
      leave[r] = latest[after] - team.steps(visit, visits[after]);
    }
    latest[v] = std::min(leave[r], latest_lag[visit.worker] + visit.progress) - visit.duration;
    if (after != kNone) latest[v] = std::min(latest[v], latest[after]);
    latest_lag[visit.worker] = latest[v] - visit.progress;
  }
  return latest;
}

}  // namespace fleet
