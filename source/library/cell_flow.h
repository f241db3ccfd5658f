#pragma once

#include "private_communicator.h"

#include <emapr/checkpoint/format.h>
#include <emapr/emapr.h>
#include <emapr/space/point_sampler.h>
#include <emapr/time/state.h>

namespace emapr {

/// A mesh with its element.
class FlowCells {
public:
  /// The owner, if there is one, keeps both alive.
  FlowCells(const Mesh& own_mesh, const Basis& own_basis, std::shared_ptr<const void> owner = nullptr)
      : mesh(own_mesh), basis(own_basis), owner_(std::move(owner)) {}

  /// Made on first use.
  const PointLocator& locator() const { return locator_ ? *locator_ : locator_.emplace(mesh, PointSites::reach); }

  const Mesh& mesh;
  const Basis& basis;

private:
  std::shared_ptr<const void> owner_;
  mutable std::optional<PointLocator> locator_;
};

/// A flow as polynomials in each cell. A run's state, a checkpoint and a mode are all read in this form.
struct CellFlow {
  struct Polynomials {
    std::string name;
    PointSites::Functions functions;
    int n_components;
    /// As [cell][function][component], unless the field is not known.
    std::optional<Vector> coefficients;

    bool lives_in_solids() const { return name == "velocity" || name == "temperature"; }
  };

  std::shared_ptr<const FlowCells> cells;
  int step = 0;
  double time = 0;
  /// The velocity, the pressure, and then the scalars.
  std::vector<Polynomials> fields;
  /// Collective. The same as a checkpoint, from which a run can start.
  std::function<std::shared_ptr<const Checkpoint>()> store;
};

struct Flow::Data {
  /// It does not communicate.
  std::function<const CellFlow&()> now;
};

/// It does not communicate. Its `store` refers to the space and the state.
CellFlow flow_of_state(const Space& space, const State& state, std::shared_ptr<const FlowCells> cells);

/// Collective, as the next is. They throw a DamagedCheckpoint, and what they return owns all that it needs.
Flow flow_of_checkpoint(const Checkpoint& checkpoint, MPI_Comm comm);
std::vector<Eigenmode> modes_of_checkpoint(const Checkpoint& checkpoint, MPI_Comm comm);

/// Collective. Throws an InputError unless each rank has room for as many numbers as all ranks have together.
void require_room_to_gather(double n_own_numbers, const std::string& what, MPI_Comm comm);

} // namespace emapr
