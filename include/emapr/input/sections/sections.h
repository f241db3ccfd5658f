#pragma once

#include <emapr/input/case.h>
#include <emapr/input/keys/parameters.h>

namespace emapr {

/// Reads every key into its field of the case, and refuses values that do not go together.
Case read_sections(const Parameters& parameters, const Statements& statements);

/// Paths start from the folder.
MeshSettings read_mesh_settings(const Parameters& parameters, const std::filesystem::path& folder);

/// Refuses a permeability with a viscosity of the shear rate. The case must have its physics and time settings.
std::vector<RegionSettings> read_regions(const Parameters& parameters, const Statements& statements, const Case& input);

/// Refuses the combinations that do not exist in any dimension.
Discretization read_discretization(const Parameters& parameters, bool is_viscous);

/// Lists the scalars, so that formulas can name them. Refuses the keys of heat if it is off.
void name_scalars(const Parameters& parameters, const Statements& statements, PhysicalProperties& physics);

/// Reads the rest of them, once the case has its time settings and boundary conditions.
void read_scalars(const Parameters& parameters, Case& result);

/// One expression that may depend on the scalars, and on some more variables. The noun is for messages.
Field read_law(const Value& value, const std::string& noun, const PhysicalProperties& physics,
               Definitions variables = {});

/// The same for the diffusivity of the scalar of this name. A number must not be negative, nor 0 in a steady run.
Field read_diffusivity(const Value& value, const std::string& name, const Case& input);

/// Whether a condition of this type may set the key.
bool takes_key(BoundaryType type, const std::string& name);

/// Refuses the keys that its type does not take. The case must have its viscosity, its density and its time settings.
BoundaryCondition read_condition(const Parameters& parameters, const TitledSubsection& subsection, const Case& input);

/// The force under which the exact solution of a case solves its equations. An InputError begins with the origin.
Field derived_force(const Case& input, const Origin& origin);

/// `file` is the case file.
OutputSettings read_output(const Parameters& parameters, const std::filesystem::path& file, const TimeSettings& time);

/// These three give no settings for what only a steady run does, unless it is one. They come last, in this order.
StabilitySettings read_stability(const Parameters& parameters, const TimeSettings& time);
StudySettings read_study(const Parameters& parameters, const Statements& statements, const Case& input);
AccuracySettings read_accuracy(const Parameters& parameters, const Statements& statements, const Case& input);
/// Changes what other sections must grant a tolerance.
void fit_to_tolerance(Case& settings);

/// Refuses a field with several components.
Field one_component(Field field, const std::string& noun);

} // namespace emapr
