// The Python module. native/_mrp_fleet.pyi describes it.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "pathfinder.hpp"
#include "search.hpp"

namespace py = pybind11;
using namespace fleet;

namespace {

using Integers = py::array_t<int, py::array::c_style | py::array::forcecast>;
using Sweeps = std::vector<std::vector<int>>;

Fleet make_fleet(int width, int height, int steps, bool free_cycle, bool collisions,
                 const Integers& start_cells, bool starts_anywhere) {
  Fleet fleet;
  fleet.width = width;
  fleet.height = height;
  fleet.steps = steps;
  fleet.free_cycle = free_cycle;
  fleet.collisions = collisions;
  fleet.starts_anywhere = starts_anywhere;
  fleet.start_cells.assign(start_cells.data(), start_cells.data() + start_cells.size());
  fleet.is_start.resize(width * height);
  for (int cell : fleet.start_cells) fleet.is_start[cell] = true;
  return fleet;
}

void add_worker(Fleet& fleet, std::vector<int> cells, Sweeps sweeps, std::vector<Energy> costs,
                Energy capacity, Energy rate) {
  fleet.workers.emplace_back(Loop{cells, sweeps, costs, capacity, rate}, fleet.steps);
}

void add_motion(Fleet& fleet, int modes, const Integers& rests, const Integers& arc_rows,
                const Sweeps& sweeps, const std::vector<int>& costs) {
  std::vector<int> cells(rests.size());
  for (int state = 0; state < count(cells); ++state) cells[state] = state / modes;
  std::vector<Action> actions;
  for (int action = 0; action < count(sweeps); ++action)
    actions.push_back({sweeps[action], costs[action]});
  std::vector<Arc> arcs;
  const auto rows = arc_rows.unchecked<2>();
  for (py::ssize_t row = 0; row < rows.shape(0); ++row)
    arcs.push_back({rows(row, 0), rows(row, 1), rows(row, 2)});
  const std::vector<char> at_rest(rests.data(), rests.data() + rests.size());
  fleet.motions.push_back({Graph(std::move(cells), at_rest, std::move(actions), arcs), modes});
}

py::list best_routes(const Search& search) {
  py::list routes;
  for (const auto& route : search.ledger().best()) routes.append(layout_of(search.fleet(), *route));
  return routes;
}

py::object best_figures(const Search& search) {
  const auto score = search.ledger().best_score();
  return score ? py::object(py::make_tuple(score->work, score->travel)) : py::none();
}

}  // namespace

PYBIND11_MODULE(_mrp_fleet, module) {
  module.attr("STEP_COST") = kStepCost;
  module.attr("MAX_STEPS") = kFar - 2;
  py::class_<Fleet>(module, "Fleet", py::module_local())
      .def(py::init(&make_fleet))
      .def("add_worker", &add_worker)
      .def("add_motion", &add_motion)
      .def("add_recharger", [](Fleet& fleet, int motion, int ports) {
        fleet.rechargers.push_back({motion, ports});
      });
  py::class_<Search>(module, "Search", py::module_local())
      .def(py::init<Fleet, uint64_t>())
      .def("start_from", &Search::start_from)
      .def("run", &Search::run, py::call_guard<py::gil_scoped_release>())
      .def("stop", &Search::stop)
      .def("best_figures", &best_figures)
      .def("best_routes", &best_routes);
}
