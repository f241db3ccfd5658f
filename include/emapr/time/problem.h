#pragma once

#include <emapr/forms/circuits.h>
#include <emapr/forms/limiter.h>
#include <emapr/forms/load.h>
#include <emapr/forms/mean_velocity.h>
#include <emapr/forms/reactions.h>
#include <emapr/forms/scalar_drive.h>
#include <emapr/forms/scalar_fluxes.h>
#include <emapr/forms/term_list.h>
#include <emapr/solver/solver.h>

#include <deque>

namespace emapr {

/// A mesh with its space. The problems of cases that differ only in their data can share one.
struct MeshedSpace {
  /// Collective. See Space.
  MeshedSpace(Mesh&& own_mesh, const Discretization& discretization, const std::vector<BoundaryCondition>& conditions)
      : mesh(std::move(own_mesh)), space(mesh, discretization, conditions) {}

  const Mesh mesh;
  const Space space;
};

/// A case on one mesh and one partition: its spaces, terms and solver. It holds nothing of the solution, which is the
/// State's, so a run can replace it.
class Problem {
public:
  /// Collective. It keeps references to all but the mesh, and throws an InputError if the case does not fit the mesh.
  Problem(const Case& settings, Mesh&& own_mesh, Log& log, Timings& timings);
  /// The same with conditions, one for each boundary, in place of the case's.
  Problem(const Case& settings, Mesh&& own_mesh, const std::vector<BoundaryCondition>& conditions, Log& log,
          Timings& timings);
  /// The same on a mesh and a space that were made for the case's element and types of boundaries.
  Problem(const Case& settings, const std::shared_ptr<const MeshedSpace>& shared, Log& log, Timings& timings);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  /// A scalar with the terms of its data, and what finds its fluxes and its bounds.
  struct ScalarParts : Scalar {
    ScalarParts(FieldId id, const Case& settings, const ScalarSpace& nodes,
                const std::vector<BoundaryCondition>& conditions);

    std::shared_ptr<ScalarLoad> load;
    WallFluxTerms wall_fluxes;
    ScalarFluxes fluxes;
    ScalarDrive drive;
    /// With bounded transport.
    std::optional<Limiter> limiter;
  };

  /// Collective. That of the terms: see Term::set_time.
  void set_time(double t);

  /// Collective. Evaluates the boundary values at a time, and gives them to the fields that x has.
  void impose(double t, FieldVectors& x);

  /// Collective. Takes each scalar's typical value from x: the middle of its boundary values, or without any, of all.
  void centre_scalars(const FieldVectors& x);

  /// Takes those of another problem, so that both mean the same by the solver's pressure.
  void centre_like(const Problem& other);

  /// Collective. On this rank: a bound on the forces that are not hydrostatic, with these scalars.
  double largest_force(const FieldVectors& x) const;

  /// Collective. The pressure and the forces with the case's density, and each scalar's fluxes, of a step that x has
  /// just solved.
  void find_reaction(const Step& step, const FieldVectors& x, PressureNeed need, Reaction& result);
  /// Collective. The gradient of the first, at a steady solution: see Reactions::add_gradient.
  void add_reaction_gradient(const Step& step, const FieldVectors& x, Reaction weights, FieldGradient& gradient);
  Vector fluxes(const Step& step, const FieldVectors& x, const ScalarParts& scalar);
  /// Collective. Those of each face (see ScalarFluxes), or none if nothing would read them.
  Vector face_fluxes(const Step& step, const FieldVectors& x, const ScalarParts& scalar);

  /// Collective. See wall_stress_mismatch, for a step that x has just solved.
  double wall_stress_mismatch(const Step& step, const FieldVectors& x);

  const std::shared_ptr<const MeshedSpace> meshed_space;
  const Mesh& mesh;
  const Space& space;
  BoundaryConditions boundary;
  /// Shared by the scalars, if there are any.
  const std::optional<ScalarSpace> scalar_space;
  std::deque<ScalarParts> scalars;
  /// The body force and the boundary pressures.
  const std::shared_ptr<Load> load;
  /// Null without any.
  const std::shared_ptr<Circuits> circuits;
  const std::shared_ptr<Viscosity> viscosity;
  /// Null unless the case holds one.
  const std::shared_ptr<MeanVelocity> mean_velocity;
  Equations equations;
  Solver solver;
  Reactions reactions;

private:
  Problem(const Case& settings, std::shared_ptr<const MeshedSpace> shared,
          const std::vector<BoundaryCondition>& conditions, Log& log, Timings& timings);
  void set_uniform_force();

  const Case& settings_;
  Timings& timings_;
};

} // namespace emapr
