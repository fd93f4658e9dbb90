// Turns a team's schedule into routes, visit by visit, among the routes of all other robots.
//
// A visit may be put off to dodge traffic, but never so far that a robot could not close its
// cycle. Collisions that cannot be dodged in that time stay in the routes.
#pragma once

#include "draft.hpp"
#include "pathfinder.hpp"
#include "timetable.hpp"

namespace fleet {

class Realiser {
 public:
  // The team's robots must have no routes in `draft`.
  Realiser(Draft& draft, Pathfinder& pathfinder, const Team& team, Schedule schedule,
           const Prices& prices, Cost delay_price);

  // Gives each robot of the team a route. If false, they are incomplete and must be replaced.
  bool realise();

 private:
  // The steps from `firm` on only tell the others where the robot means to go.
  struct Track {
    int robot;
    Route route;
    int firm = 0;
    bool has_begun = false;
  };

  void spread_first_visits();
  bool meet(int visit);
  bool send_recharger(int visit, int earliest);
  bool announce(int worker, int after_visit);
  bool close_worker(int worker);
  bool close_recharger(int recharger);

  std::vector<Cost> start_costs(int visit, int earliest, int stand_from) const;
  std::vector<Source> sources(int recharger, int first_stand);
  bool drive(Track& track, const Leg& leg);
  bool drive_worker(Track& track, int goal, int earliest, std::vector<Cost> arrival_costs);
  void append(Track& track, const Step& step);
  void stand(Track& track, int until, Firmness firmness);
  void soften(Track& track, Firmness firmness);
  void retract(Track& track);

  Draft& draft_;
  Pathfinder& pathfinder_;
  const Team& team_;
  const Fleet& fleet_;
  Schedule schedule_;
  std::vector<Visit>& visits_;
  const Prices prices_;
  const Cost delay_price_;
  std::vector<int> latest_;
  std::vector<Track> workers_, rechargers_;
  std::vector<int> last_visit_;  // so far, by recharger
};

}  // namespace fleet
