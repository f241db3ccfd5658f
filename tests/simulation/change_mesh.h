#pragma once

#include <emapr/simulation/simulation.h>

namespace emapr {

inline void change_mesh(Simulation& simulation, Mesh mesh) {
  simulation.change_mesh(std::make_shared<MeshedSpace>(std::move(mesh), simulation.settings().discretization,
                                                       simulation.instance()->problem->boundary.conditions()));
}

} // namespace emapr
