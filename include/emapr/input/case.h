#pragma once

#include <emapr/base/point.h>
#include <emapr/input/boundary_types.h>
#include <emapr/input/program_data.h>
#include <emapr/input/tables/waveform.h>

#include <algorithm>
#include <array>
#include <complex>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace emapr {

/// A rectangle or a cuboid along the axes, and its number of squares or cubes along each.
struct Box {
  int dim = 2;
  Point lower, upper;
  std::array<std::int64_t, 3> subdivisions{1, 1, 1};
};

/// The section `mesh`.
struct MeshSettings {
  /// Either a box, or a file whose path opens from the working directory.
  std::optional<Box> box;
  std::filesystem::path file;
  std::vector<std::filesystem::path> tag_files;
  /// Of the cells for an STL or CAD file; 0 for one that suits the shape.
  double size = 0;
  int refinements = 0;
  double scale = 1;
  Field mapping;
  int wall_layers = 0;
  /// Of `file`, or of a box's `subdivisions`.
  Origin origin;
  /// Those of `file`, if a program gave them. Then the file need not exist.
  std::shared_ptr<const std::string> bytes;
};

enum class RegionType { fluid, solid, porous };

/// One subsection of `regions`, which may serve several.
struct RegionSettings {
  /// Names or ids, or "default".
  std::string title;
  RegionType type = RegionType::fluid;
  /// Of the subsection.
  Origin origin;
  /// 1/K and F. Both are 0 unless it is porous.
  double inverse_permeability = 0, inertial_resistance = 0;
  /// Of a solid in a case with heat. The capacity is that of a volume, over the fluid's.
  Field thermal_diffusivity = {}, heat_source = {};
  double heat_capacity = 1;
};

enum class Transport { plain, bounded };

/// The temperature, or one subsection of `scalars`.
struct ScalarProperties {
  std::string name;
  /// They may depend on the scalars.
  Field diffusivity = {}, source = {};
  /// It pushes the fluid with the force −expansion · (θ − reference) · gravity.
  double expansion = 0, reference = 0;
  Transport transport = Transport::plain;

  bool is_temperature() const { return name == "temperature"; }
  /// What its fluxes and its source are called after.
  std::string content_name() const { return is_temperature() ? "heat" : name; }
  /// In a checkpoint, where a user's name must not meet those of other sections.
  std::string stored_name() const { return is_temperature() ? name : "scalar " + name; }
};

/// The section `physical properties`. The viscosity is kinematic, and the force is per unit mass.
struct PhysicalProperties {
  /// 0 if there is a `viscosity_law`.
  double viscosity = 0;
  Field body_force;
  /// The temperature, if heat is on, is the first. All lists of the scalars have this order.
  std::vector<ScalarProperties> scalars = {};
  /// With how many numbers it was given; 0 for a lone 0.
  Point gravity = {};
  int gravity_size = 0;
  /// Ω, which in 2D lies along z, and how many numbers it was given with; 0 for a lone 0.
  Point rotation = {};
  int rotation_size = 0;
  /// Set only for a viscosity that is not one number.
  Field viscosity_law = {};
  /// The case and the results have pressures and forces times this. The equations never do.
  double density = 1;
  /// That of the fluid, along periodic directions, and how many numbers it was given with; 0 for none.
  Point mean_velocity = {};
  int mean_velocity_size = 0;

  bool is_viscous() const { return viscosity > 0 || viscosity_law.is_set(); }
  bool has_heat() const { return !scalars.empty() && scalars.front().is_temperature(); }
  bool is_buoyant(const ScalarProperties& scalar) const { return scalar.expansion * norm(gravity) != 0; }
};

/// How the initial velocity is brought into the discrete space.
enum class Projection { l2, stokes };

/// The section `initial conditions`.
struct InitialConditions {
  Field velocity;
  Projection projection = Projection::l2;
  /// Another run's output folder or checkpoint, whose fields take the place of those above. Empty for none.
  std::filesystem::path checkpoint = {};
  /// Each may be unset.
  std::vector<Field> scalars = {};
  /// Added to the velocity, as is random motion of this size.
  Field perturbation = {};
  double noise = 0;
  /// The number of a mode of the checkpoint, from 1, that is added to its fields with this size; 0 for none.
  int mode = 0;
  double mode_amplitude = 0;
  /// The content of `checkpoint`, if a program gave it.
  std::shared_ptr<const Checkpoint> given_flow = {};

  bool is_at_rest() const { return velocity.is_zero() && checkpoint.empty() && perturbation.is_zero() && noise == 0; }
};

enum class InletKind { developed, womersley, uniform };

/// How a flow rate is spread over its boundary.
struct InletSettings {
  InletKind kind = InletKind::developed;
  /// The run's, for `womersley`.
  double viscosity = 0, time_step = 0;
};

/// What lies behind an open boundary, per unit density: R, C and R_d, and p_c at t = 0.
struct Circuit {
  double resistance = 0, compliance = 0, distal_resistance = 0;
  std::optional<double> initial_pressure = {};

  bool is_set() const { return resistance + distal_resistance > 0; }
};

/// What a boundary says of a scalar: at most one of these. The flux is outward, and may depend on the scalars.
struct ScalarCondition {
  Field value = {}, flux = {};

  bool is_set() const { return value.is_set() || flux.is_set(); }
};

/// One subsection of `boundary conditions`, which may serve several boundaries.
struct BoundaryCondition {
  /// Names or ids, or "default".
  std::string title;
  BoundaryType type = BoundaryType::no_slip;
  Field velocity;
  /// Of the subsection.
  Origin origin;
  /// In place of `velocity`.
  Waveform flow_rate = {};
  /// Per unit density.
  Field pressure = {};
  /// Names or ids, in the order of the title's.
  std::string partner = {};
  Origin partner_origin = {};
  std::vector<ScalarCondition> scalars = {};
  InletSettings inlet = {};
  Circuit circuit = {};
  /// What `pressure` reads, if it is a table.
  Waveform pressure_table = {};

  const Waveform& waveform() const { return is_open() ? pressure_table : flow_rate; }

  Fixes fixes() const { return fixed_by(type); }
  bool gives_velocity() const { return fixes() == Fixes::rest || fixes() == Fixes::velocity; }
  bool is_open() const { return fixes() == Fixes::nothing; }
  /// A given velocity may be that of a moving wall.
  bool is_wall() const { return !is_open() && fixes() != Fixes::partner && !flow_rate.is_set(); }
};

/// The form of the convection, and whether the equations are tested with Πv. See doc/method.md.
enum class Formulation { emapr, convective, skew, emac, reconstructed_convective, reconstructed_rotational };
enum class ElementKind { bubble, scott_vogelius, guzman_neilan };

constexpr const char* existing_elements =
    "These exist, each with every formulation: 'bubble' of order 1 to 4 in 2D and 1 to 3 in 3D, and in 2D only "
    "'guzman-neilan' of order 1 and 'scott-vogelius' of order 2.";

/// The section `discretization`. `order` is the degree k of the velocity's Lagrange part.
struct Discretization {
  Formulation formulation = Formulation::emapr;
  ElementKind element = ElementKind::bubble;
  int order = 2;
  double alpha = 1;
  double stabilization = 0;

  /// Whether u* and v* are Πu and Πv, and not u and v.
  bool reconstructs() const;
  /// α acts only in emapr.
  double acting_alpha() const { return formulation == Formulation::emapr ? alpha : 0; }
  /// Whether some velocities have next to no mass.
  bool has_weak_mass() const { return reconstructs() && acting_alpha() < 0.1; }
};

enum class TimeScheme { bdf1, bdf2, bdf3, bdf4, crank_nicolson, steady };
/// How a step treats the convection.
enum class Linearization { extrapolated, picard, newton, explicit_term };

/// Whether a step solves a nonlinear problem.
inline bool iterates(Linearization linearization) {
  return linearization == Linearization::picard || linearization == Linearization::newton;
}

/// The section `time`.
struct TimeSettings {
  TimeScheme scheme = TimeScheme::bdf2;
  Linearization convection = Linearization::extrapolated;
  /// Both are 0 in a steady run.
  double step = 0;
  double end = 0;
  /// 0 for a fixed step.
  double max_cfl = 0;

  bool is_steady() const { return scheme == TimeScheme::steady; }
  /// Until then, the layers of a sudden start are thinner than any mesh.
  double start_duration() const { return std::min(n_first_steps * step, end / 10); }

  static constexpr int n_first_steps = 5;
};

enum class PreconditionerKind { automatic, direct, multigrid };

/// The section `solver`. doc/solvers.md says what the tolerances bound.
struct SolverSettings {
  PreconditionerKind preconditioner = PreconditionerKind::automatic;
  bool assemble_convection = false;
  double tolerance = 1e-8;
  double nonlinear_tolerance = 1e-8;
};

/// What the errors in the statistics are measured against. Each field may be unset.
struct ExactSolution {
  Field velocity;
  Field pressure;
  std::vector<Field> scalars = {};
};

/// Evenly spaced points, with both ends among them.
struct SampleLine {
  Point start, end;
  int n_points = 2;
};

/// The section `output`.
struct OutputSettings {
  /// Whether there are wall files or a wall table.
  bool shows_walls() const { return field_interval || !wall_table.empty(); }

  /// Empty for a run that writes nothing.
  std::filesystem::path directory;
  /// Simulated time between field files; none for `never`.
  std::optional<double> field_interval;
  /// Simulated time between rows; 0 for every step.
  double statistics_interval = 0;
  /// An adaptive step lands on the field times only if the case chose them.
  bool has_default_field_interval = false;
  /// Names or ids of boundaries.
  std::string forces, surfaces, wall_table;
  std::vector<Point> probes;
  std::vector<SampleLine> lines;
  /// How many coordinates those points were given with.
  int probe_dim = 0, line_dim = 0;
  std::optional<double> average_from;
  bool matrices = false;
  /// Across which plane averages are taken, or −1.
  int profile_axis = -1;
};

/// The section `checkpoint`.
struct CheckpointSettings {
  /// Seconds on the wall clock; none for `never`.
  std::optional<double> interval;
  bool at_end = false;
};

/// The section `stability`, of a steady run.
struct StabilitySettings {
  int n_modes = 0;
  /// A growth rate and an angular frequency.
  std::optional<std::complex<double>> near;
  bool has_adjoint = false;
};

/// A constant that a study or a derivative varies.
struct VariedConstant {
  std::string name;
  /// Those that use it, by themselves or through other constants and functions.
  std::set<std::string> keys;
  /// Of the key that names it.
  Origin origin;

  /// Whether it sets the cells or the order, so that it has no values in between.
  bool changes_unknowns() const;
  /// The same, or whether it moves the vertices.
  bool changes_mesh() const;
};

/// The section `study`.
struct StudySettings {
  std::optional<VariedConstant> constant;
  std::vector<double> values;
  bool finds_onset = false;
};

/// The section `accuracy`. Only a steady run has a goal.
struct AccuracySettings {
  /// A column of the statistics, or a formula of some. Empty for none.
  std::string goal;
  std::vector<VariedConstant> derivatives;
  /// 0 for a mesh that stays as it is.
  double tolerance = 0;
  /// 0 for no limit but the memory.
  std::int64_t max_unknowns = 0;

  bool adapts() const { return tolerance > 0; }
  /// That takes a richer solution, which a search by the derivatives would pay for at each of its steps.
  bool estimates_goal() const { return !goal.empty() && (adapts() || derivatives.empty()); }
};

/// A case file after reading and checking.
struct Case {
  std::filesystem::path file;
  MeshSettings mesh;
  std::vector<RegionSettings> regions;
  PhysicalProperties physics;
  InitialConditions initial;
  std::vector<BoundaryCondition> boundary_conditions;
  Discretization discretization;
  TimeSettings time;
  SolverSettings solver;
  ExactSolution exact;
  OutputSettings output;
  CheckpointSettings checkpoint;
  StabilitySettings stability;
  StudySettings study;
  AccuracySettings accuracy;
  Constants constants;
  ProgramData given;

  /// Reads it again, with further settings such as "time/step=0.1", and with another output folder unless that is
  /// empty. It reads the tables again, and may throw an InputError on one rank alone.
  std::function<Case(const std::vector<std::string>& settings, const std::filesystem::path& output)> changed;

  /// Those that use a constant, by themselves or through other constants and functions.
  std::function<std::set<std::string>(const std::string& constant)> keys_using;

  /// Where each key, such as "time/step", got its value.
  std::map<std::string, Origin> origins;
  /// The keys that the file or the command line sets.
  std::set<std::string> given_keys;
  /// Every value in force, as a case that runs from any folder.
  std::string values_in_force;
};

/// Each choice as a case file spells it.
std::string to_string(BoundaryType type);
std::string to_string(Formulation formulation);
std::string to_string(ElementKind element);
std::string to_string(TimeScheme scheme);
std::string to_string(Linearization linearization);
std::string to_string(PreconditionerKind kind);

} // namespace emapr
