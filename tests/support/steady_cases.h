#pragma once

#include "support/scratch_folder.h"

#include <emapr/input/read_case.h>
#include <emapr/simulation/simulation.h>

namespace emapr {

using Keys = std::vector<std::string>;

inline Keys operator+(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A steady case that writes no fields, unless the keys say otherwise.
inline Case steady_case(const Keys& keys, const std::filesystem::path& output) {
  return parse_case("", "case.prm",
                    Keys{"time/scheme=steady", "output/field interval=never", "output/directory=" + output.string()} +
                        keys);
}

/// Such a case, run to its end.
struct SolvedCase {
  explicit SolvedCase(const Keys& keys)
      : simulation(steady_case(keys, folder.path), MPI_COMM_WORLD, log, Start::overwrite) {
    simulation.run();
  }

  const Findings& findings() { return *simulation.results().findings(); }
  const std::vector<Mode>& modes() { return findings().spectrum.modes; }
  Problem& problem() const { return *simulation.instance()->problem; }
  SteadyPoint point() const { return {simulation.state().levels[0], simulation.state().driving_force}; }
  double column(const std::string& name) {
    for (const Entry& entry : simulation.results().statistics().row(simulation.state()))
      if (entry.column == name && entry.value)
        return *entry.value;
    throw std::out_of_range(name);
  }

  ScratchFolder folder;
  Log log{MPI_COMM_WORLD, nullptr};
  Simulation simulation;
};

inline Keys box(const std::string& upper, const std::string& subdivisions, int order) {
  const bool is_3d = std::count(subdivisions.begin(), subdivisions.end(), ',') == 2;
  return {is_3d ? "mesh/lower corner=0, 0, 0" : "mesh/lower corner=0, 0", "mesh/upper corner=" + upper,
          "mesh/subdivisions=" + subdivisions, "discretization/order=" + std::to_string(order)};
}

/// A type, and further keys.
inline Keys side(const std::string& title, const std::string& type, const Keys& more = {}) {
  Keys keys = Keys{"type=" + type} + more;
  for (std::string& key : keys)
    key.insert(0, "boundary conditions/" + title + "/");
  return keys;
}

inline Keys physics(Keys keys) {
  for (std::string& key : keys)
    key.insert(0, "physical properties/");
  return keys;
}

/// A layer between slip walls, heated from below, that holds one roll. Its onset is at Ra = 27π⁴/4.
inline Keys heated_layer(double rayleigh) {
  return box("sqrt(2), 1", "4, 3", 4) + Keys{"constants=Pr = 2, Ra = " + std::to_string(rayleigh)} +
         physics({"kinematic viscosity=Pr", "thermal diffusivity=1", "thermal expansion=Ra*Pr", "gravity=0, -1"}) +
         Keys{"initial conditions/temperature=1 - y"} + side("bottom", "slip", {"temperature=1"}) +
         side("top", "slip", {"temperature=0"}) + side("default", "slip");
}

} // namespace emapr
