// emapr._core: the library as it is. The Python package checks the arguments, and lets one call in at a time.
#include "arrays.h"
#include "mpi_session.h"

#include <pybind11/complex.h>
#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include <sstream>

namespace emapr::python {
namespace {

namespace py = pybind11;
using WithoutGil = py::call_guard<py::gil_scoped_release>;

/// Hands on each line that the run prints.
class Screen final : public std::stringbuf {
public:
  explicit Screen(std::function<void(const py::bytes&)> write) : write_(std::move(write)) {}

private:
  int sync() override {
    const py::gil_scoped_acquire gil;
    write_(py::bytes(str()));
    str("");
    return 0;
  }

  std::function<void(const py::bytes&)> write_;
};

/// A run with the screen that it refers to.
struct ScreenedRun {
  ScreenedRun(const Settings& settings, RunOptions options, const std::function<void(const py::bytes&)>& write)
      : buffer(write), screen(&buffer) {
    options.screen = write ? &screen : nullptr;
    run = std::make_unique<Run>(settings, options);
  }
  // Its solvers would call MPI.
  ~ScreenedRun() {
    if (has_mpi_ended())
      static_cast<void>(run.release()); // NOLINT(bugprone-unused-return-value)
  }
  ScreenedRun(const ScreenedRun&) = delete;
  ScreenedRun& operator=(const ScreenedRun&) = delete;

  Screen buffer;
  std::ostream screen;
  std::unique_ptr<Run> run;
};

/// A member of its Run.
template <typename Result, typename... Arguments>
auto of_run(Result (Run::*member)(Arguments...)) {
  return [member](ScreenedRun& self, Arguments... arguments) { return (*self.run.*member)(arguments...); };
}
template <typename Result>
auto of_run(Result (Run::*member)() const) {
  return [member](const ScreenedRun& self) { return (*self.run.*member)(); };
}

/// From mpi4py's py2f().
MPI_Comm communicator_of(std::optional<int> handle) {
  return handle ? MPI_Comm_f2c(*handle) : MPI_COMM_WORLD;
}

/// A mesh file may name things in any encoding.
py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

template <typename Value, typename Convert>
py::dict by_name(const std::map<std::string, Value>& values, const Convert& convert) {
  py::dict result;
  for (const auto& [name, value] : values)
    result[text_of(name)] = convert(value);
  return result;
}

template <typename Number>
py::dict vectors_by_name(const std::map<std::string, std::vector<Number>>& vectors) {
  return by_name(vectors, [](const std::vector<Number>& values) { return to_numpy(values); });
}

py::list texts_from(const std::vector<std::string>& texts, std::size_t first) {
  py::list result;
  for (std::size_t i = first; i < texts.size(); ++i)
    result.append(text_of(texts[i]));
  return result;
}

void bind_errors() {
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    const auto raise = [](const char* type, const std::exception& error) {
      PyErr_SetObject(py::module_::import("emapr._errors").attr(type).ptr(), text_of(error.what()).ptr());
    };
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
      raise("InputError", error);
    } catch (const RunError& error) {
      raise("RunError", error);
    }
  });
}

void bind_mpi(py::module_& core) {
  core.def("start_mpi", &start_mpi);
  core.def("has_mpi_ended", &has_mpi_ended);
  core.def("end_mpi", [] { MPI_Finalize(); });
  core.def("world_size", [] {
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size;
  });
  core.def("mpi_version", [] {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return text_of(text.data());
  });
}

void bind_settings(py::module_& core) {
  py::class_<Settings>(core, "Settings")
      .def(py::init([](const std::optional<std::string>& file) { return file ? Settings(*file) : Settings(); }))
      .def("set", [](Settings& self, const std::string& key, const std::string& value) { self.set(key, value); })
      // The function gives the values, or else says why it has none.
      .def("set_function",
           [](Settings& self, const std::string& key,
              std::function<std::variant<Array<double>, std::string>(const Array<double>&, double)> function) {
             self.set(key, [call = std::move(function)](const Array<double>& points, double t) {
               auto result = call(points, t);
               if (const std::string* failure = std::get_if<std::string>(&result))
                 throw std::runtime_error(*failure);
               return std::get<Array<double>>(std::move(result));
             });
           })
      .def("set_mesh",
           [](Settings& self, Array<double> points, Array<std::int64_t> cells,
              std::map<std::string, Array<std::int64_t>> boundaries,
              std::map<std::string, std::vector<std::int64_t>> regions) {
             self.set_mesh({std::move(points), std::move(cells), std::move(boundaries), std::move(regions)});
           })
      .def("start_from", [](Settings& self, const Flow& flow) { self.start_from(flow); });
}

void bind_flow(py::module_& core) {
  py::class_<Flow>(core, "Flow")
      .def("dimension", &Flow::dimension)
      .def("step", &Flow::step)
      .def("time", &Flow::time)
      .def("degree", &Flow::degree)
      .def("at_points", &Flow::at_points, WithoutGil())
      .def("in_cells", &Flow::in_cells, WithoutGil())
      .def("copy", &Flow::copy, WithoutGil())
      .def("mesh", [](const Flow& self) {
        const MeshArrays mesh = self.mesh();
        return py::make_tuple(mesh.points, mesh.cells,
                              by_name(mesh.boundaries, [](const auto& faces) { return py::cast(faces); }),
                              vectors_by_name(mesh.regions));
      });
  py::class_<Eigenmode>(core, "Eigenmode")
      .def_readonly("eigenvalue", &Eigenmode::eigenvalue)
      .def_readonly("residual", &Eigenmode::residual)
      .def_readonly("parts", &Eigenmode::parts)
      .def_readonly("adjoint_parts", &Eigenmode::adjoint_parts);
}

void bind_run(py::module_& core) {
  py::class_<ScreenedRun>(core, "Run")
      .def(py::init([](const Settings& settings, std::optional<int> communicator,
                       const std::optional<std::string>& output, bool resume, bool overwrite,
                       const std::function<void(const py::bytes&)>& write, std::function<bool()> must_stop) {
        RunOptions options;
        options.communicator = communicator_of(communicator);
        options.output = output;
        options.resume = resume;
        options.overwrite = overwrite;
        options.must_stop = std::move(must_stop);
        const py::gil_scoped_release without_gil;
        return std::make_unique<ScreenedRun>(settings, std::move(options), write);
      }))
      .def("has_ended", of_run(&Run::has_ended))
      .def("advance", of_run(&Run::advance), WithoutGil())
      .def("advance_quickly", of_run(&Run::advance_quickly), WithoutGil())
      .def("stop", of_run(&Run::stop), WithoutGil())
      .def("set_constants", of_run(&Run::set_constants), WithoutGil())
      .def("constants", of_run(&Run::constants))
      .def("flow", of_run(&Run::flow), py::keep_alive<0, 1>())
      .def("modes", of_run(&Run::modes))
      .def("folder", [](const ScreenedRun& self) { return py::bytes(self.run->folder().string()); })
      .def("statistics",
           [](const ScreenedRun& self) { return by_name(self.run->statistics(), [](double value) { return value; }); })
      .def("history", [](const ScreenedRun& self) { return vectors_by_name(self.run->history()); })
      .def("warnings",
           [](const ScreenedRun& self, std::size_t first) { return texts_from(self.run->warnings(), first); })
      .def("goal",
           [](const ScreenedRun& self) -> py::object {
             if (const std::optional<GoalValue> goal = self.run->goal())
               return py::make_tuple(goal->value, goal->estimate, goal->derivatives);
             return py::none();
           })
      .def("matrices", [](const ScreenedRun& self) {
        py::dict blocks;
        for (const auto& [names, block] : self.run->matrices())
          blocks[py::cast(names)] = py::make_tuple(to_numpy(block.values), to_numpy(block.rows),
                                                   to_numpy(block.columns), block.n_rows, block.n_columns);
        return blocks;
      });
  py::class_<SavedRun>(core, "SavedRun")
      .def(py::init([](const std::string& folder, std::optional<int> communicator) {
        return SavedRun(folder, communicator_of(communicator));
      }))
      .def("flow", &SavedRun::flow, WithoutGil())
      .def("modes", &SavedRun::modes, WithoutGil())
      .def("history", [](const SavedRun& self) { return vectors_by_name(self.history()); })
      .def("warnings", [](const SavedRun& self, std::size_t first) { return texts_from(self.warnings(), first); });
}

} // namespace
} // namespace emapr::python

PYBIND11_MODULE(_core, core) {
  using namespace emapr::python;
  core.attr("version") = EMAPR_VERSION;
  bind_errors();
  bind_mpi(core);
  bind_flow(core);
  bind_settings(core);
  bind_run(core);
}
