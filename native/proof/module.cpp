// The Python face of the exact search; _mrp_proof.pyi gives its types.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "search.hpp"

namespace py = pybind11;
using namespace proof;

namespace {

using Matrix = py::array_t<Small, py::array::c_style | py::array::forcecast>;

std::vector<std::vector<Small>> rows_of(const Matrix& matrix) {
  std::vector<std::vector<Small>> rows;
  const Small* row = matrix.data();
  for (py::ssize_t i = 0; i < matrix.shape(0); ++i, row += matrix.shape(1))
    rows.emplace_back(row, row + matrix.shape(1));
  return rows;
}

Kind make_kind(std::vector<int> first_post, const Matrix& gaps, const Matrix& enter,
               const Matrix& leave, bool origin_is_first_charge) {
  return {std::move(first_post), rows_of(gaps), rows_of(enter), rows_of(leave),
          origin_is_first_charge};
}

std::unique_ptr<Space> make_space(int steps, std::vector<Worker> workers, std::vector<Kind> kinds,
                                  std::vector<int> recharger_kinds, bool paces_differ) {
  const py::gil_scoped_release released;
  return std::make_unique<Space>(Problem{steps, std::move(workers), std::move(kinds),
                                         std::move(recharger_kinds), paces_differ});
}

Outcome run_search(Space& space, int target, std::size_t width, std::size_t most_bytes,
                   std::size_t wanted, unsigned seed, const py::function& should_stop) {
  const py::gil_scoped_release released;
  return search(space, {target, width, most_bytes, wanted, seed}, [&] {
    const py::gil_scoped_acquire held;
    return should_stop().cast<bool>();
  });
}

}  // namespace

PYBIND11_MODULE(_mrp_proof, module) {
  py::register_exception<TooLarge>(module, "TooLarge");
  module.attr("MOST_WORKERS") = kMostWorkers;
  module.attr("MOST_RECHARGERS") = kMostRechargers;
  py::class_<Worker>(module, "Worker")
      .def(py::init<std::int64_t, std::int64_t, std::vector<std::int64_t>, std::vector<int>>());
  py::class_<Kind>(module, "Kind").def(py::init(&make_kind));
  py::class_<Charge>(module, "Charge")
      .def_readonly("worker", &Charge::worker)
      .def_readonly("recharger", &Charge::recharger)
      .def_readonly("progress", &Charge::progress)
      .def_readonly("step", &Charge::step);
  py::class_<Schedule>(module, "Schedule")
      .def_readonly("moves", &Schedule::moves)
      .def_readonly("charges", &Schedule::charges);
  py::class_<Outcome>(module, "Outcome")
      .def_readonly("schedules", &Outcome::schedules)
      .def_readonly("exhaustive", &Outcome::exhaustive)
      .def_readonly("bound", &Outcome::bound);
  py::class_<Space>(module, "Space")
      .def(py::init(&make_space))
      .def("search", &run_search, py::arg("target"), py::arg("width"), py::arg("most_bytes"),
           py::arg("wanted"), py::arg("seed"), py::arg("should_stop"));
}
