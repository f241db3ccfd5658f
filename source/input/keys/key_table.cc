#include <emapr/input/case.h>
#include <emapr/input/keys/keys.h>

namespace emapr {
namespace {

Default by_default(const std::string& text) {
  return {text, text, false};
}

Default if_empty(const std::string& description) {
  return {"", description, false};
}

Default no_default() {
  return {"", "none; the key is required", true};
}

Default required_unless_steady() {
  return {"", "none; the key is required unless the run is steady", true};
}

std::vector<Choice> boundary_choices() {
  std::vector<Choice> choices;
  choices.reserve(boundary_types.size());
  for (const BoundaryTypeInfo& info : boundary_types)
    choices.emplace_back(info.type, info.name);
  return choices;
}

} // namespace

const std::vector<Key>& all_keys() {
  // clang-format off
  static const std::vector<Key> keys{
      {"", "constants", if_empty("none"),
       "Names for numbers, for use in any other value: Um = 0.3, Re = 20, nu = Um/Re. Their letter case matters."},
      {"", "functions", if_empty("none"),
       "Names for expressions of x, y, z, t, the constants and the functions before them, for use in any field: "
       "r = sqrt(x^2 + y^2), s = sin(r)."},

      {"mesh", "file", if_empty("none"),
       "The mesh, the Gmsh script or the STL or CAD file, relative to the case file; for OpenFOAM, the case's folder. "
       "Give either this or the three keys of a box."},
      {"mesh", "tag files", if_empty("none"),
       "Files that hold the tags of the mesh's boundaries or cells, as FEniCS writes them, separated by commas."},
      {"mesh", "size", if_empty("one that suits the shape"),
       "The size of the cells for an STL or CAD file, in that file's units."},
      {"mesh", "lower corner", if_empty("none"),
       "The corner of a box with the smallest coordinates: two numbers in 2D, three in 3D. The sides of a box are "
       "left, right, bottom, top, back and front, with ids 0 to 5."},
      {"mesh", "upper corner", if_empty("none"),
       "The opposite corner of the box."},
      {"mesh", "subdivisions", if_empty("none"),
       "The number of squares or cubes along each axis of the box. Each is split into 2 triangles or 6 tetrahedra."},
      {"mesh", "refinements", by_default("0"),
       "The number of uniform refinements. Each halves every edge."},
      {"mesh", "scale", by_default("1"),
       "A factor for the coordinates, such as 0.001 for a mesh in millimetres."},
      {"mesh", "mapping", if_empty("none"),
       "A vector field that gives each vertex its new position, after scale and before wall layers and refinements."},
      {"mesh", "wall layers", by_default("0"),
       "How often the cells at no-slip walls are halved towards the wall, before refinements. At most 20."},

      {region_section, "type", by_default("fluid"),
       "A solid conducts heat, and is left out if heat is off. Its faces towards the fluid are walls. A porous region "
       "resists the flow.",
       {{RegionType::fluid, "fluid"}, {RegionType::solid, "solid"}, {RegionType::porous, "porous"}}},
      {region_section, "permeability", if_empty("none"),
       "The K of a porous region, an area. Its drag per unit mass is (viscosity/K + F |u|) u."},
      {region_section, "inertial resistance", if_empty("0"),
       "The F of that drag, an inverse length."},
      {region_section, "thermal diffusivity", if_empty("none; a solid needs it if heat is on"),
       "Of a solid: its conductivity over its own density and specific heat. It may depend on x, y, z, t and temperature."},
      {region_section, "heat capacity", if_empty("1"),
       "Of a solid: its density times its specific heat, over those of the fluid."},
      {region_section, "heat source", if_empty("0"),
       "Of a solid: the rate at which sources raise its temperature. It may depend on x, y, z, t and temperature."},

      {"physical properties", "kinematic viscosity", no_default(),
       "At least 0. With 0, the Euler equations are solved. It may depend on x, y, z, t, shear_rate, cell_size, "
       "temperature and the scalars."},
      {"physical properties", "density", by_default("1"),
       "Pressures, stresses, forces, torques and outlet circuits are read and written with this density. It does not "
       "change the flow."},
      {"physical properties", "body force", by_default("0"),
       "The force per unit mass, a vector field. The words from exact solution give the one that makes that solution "
       "exact."},
      {"physical properties", "thermal diffusivity", if_empty("none"),
       "At least 0. Setting it turns heat on; without it, the data of heat are refused. It may depend on x, y, z, "
       "t, temperature and the scalars."},
      {"physical properties", "thermal expansion", if_empty("0"),
       "The beta of the buoyancy force -beta (temperature - reference temperature) gravity. With 0, the temperature "
       "is a passive scalar."},
      {"physical properties", "reference temperature", if_empty("0"),
       "The temperature at which there is no buoyancy."},
      {"physical properties", "gravity", if_empty("0"),
       "The acceleration of gravity, with a number for each axis: 0, -9.81. It acts only through buoyancy."},
      {"physical properties", "heat source", if_empty("0"),
       "The rate at which sources raise the fluid's temperature. It may depend on x, y, z, t, temperature and the scalars."},
      {"physical properties", "rotation", by_default("0"),
       "The angular velocity of the frame: one number in 2D, three in 3D. It adds the Coriolis force; the centrifugal "
       "force is part of the pressure."},
      {"physical properties", "mean velocity", if_empty("none"),
       "The mean velocity of the fluid, with a number for each axis. A uniform force holds its components along periodic "
       "directions."},

      {scalar_section, "diffusivity", by_default("0"),
       "At least 0, and above 0 in a steady run. It may depend on x, y, z, t, temperature and the scalars."},
      {scalar_section, "initial value", if_empty("0"),
       "The scalar at time 0, a scalar field."},
      {scalar_section, "source", if_empty("0"),
       "The rate at which sources and reactions raise it. It may depend on x, y, z, t, temperature and the scalars."},
      {scalar_section, "expansion", if_empty("0"),
       "The beta of its buoyancy force -beta (scalar - reference value) gravity. It is negative for salt."},
      {scalar_section, "reference value", if_empty("0"),
       "The value at which it has no buoyancy."},
      {scalar_section, "transport", by_default("bounded"),
       "bounded keeps the total, and keeps the scalar within the range that its data allow. plain keeps the variance "
       "too, and overshoots at fronts that the mesh does not resolve.",
       {{Transport::bounded, "bounded"}, {Transport::plain, "plain"}}},
      {scalar_section, "exact solution", if_empty("none"),
       "A scalar field. It adds the scalar's error to statistics.csv."},

      {"initial conditions", "velocity", by_default("0"),
       "The velocity at time 0, a vector field."},
      {"initial conditions", "temperature", if_empty("0"),
       "The temperature at time 0, a scalar field."},
      {"initial conditions", "checkpoint", if_empty("none"),
       "Another run's output folder, or one of its checkpoint files, relative to the case file. Its velocity, "
       "temperature and scalars take the place of the case's own, wherever its mesh reaches. It may have another mesh or order."},
      {"initial conditions", "perturbation", if_empty("none"),
       "A vector field that is added to the velocity, or to that of the checkpoint."},
      {"initial conditions", "noise", by_default("0"),
       "The root mean square speed of random motion that is added too. It is the same on any number of ranks."},
      {"initial conditions", "mode", if_empty("none"),
       "The number of a mode that the checkpoint's steady run has found. Its real part is added to the fields."},
      {"initial conditions", "mode amplitude", if_empty("none; a mode needs it"),
       "The largest speed of that mode, or the largest value of one that has scalars alone."},
      {"initial conditions", "projection", by_default("l2"),
       "How that field is made discrete and free of divergence: by the best fit to its values (l2), or to its "
       "gradient (stokes).",
       {{Projection::l2, "l2"}, {Projection::stokes, "stokes"}}},

      {boundary_section, "type", no_default(),
       "A wall at rest (no slip), a given velocity or flow rate (velocity), a wall without friction (slip), an "
     "outlet that stays stable where fluid re-enters (outflow), an opening at a given pressure, or one of two sides "
     "that are joined (periodic).",
     boundary_choices()},
    {boundary_section, "velocity", if_empty("none"),
     "The velocity on the boundary, a vector field. The type velocity needs either this or a flow rate."},
    {boundary_section, "flow rate", if_empty("none"),
     "For the type velocity: the volume that enters through each of these boundaries in unit time, with the "
     "profile below. An expression of t, a .csv file with the columns time and rate, or a .flow file of SimVascular."},
    {boundary_section, "profile", if_empty("developed"),
     "Of a flow rate: that of steady flow in a long duct (developed), that of pulsing flow in one (womersley), or the "
     "same speed everywhere (uniform).",
     {{InletKind::developed, "developed"}, {InletKind::womersley, "womersley"}, {InletKind::uniform, "uniform"}}},
    {boundary_section, "period", if_empty("none"),
     "The time after which the flow rate, or a table of pressures, repeats."},
    {boundary_section, "pressure", if_empty("0 for outflow"),
     "The pressure outside: a scalar field, or a .csv file with the columns time and pressure. The type pressure needs "
     "it, and outflow may take it."},
    {boundary_section, "resistance", if_empty("0"),
     "For the types outflow and pressure: each of these boundaries has the pressure outside plus this times its own "
     "outward flow rate."},
    {boundary_section, "compliance", if_empty("0"),
     "The volume that the circuit behind that resistance stores for each unit of pressure."},
    {boundary_section, "distal resistance", if_empty("0"),
     "The resistance between the compliance and the pressure outside."},
    {boundary_section, "initial pressure", if_empty("the pressure outside"),
     "The pressure at the compliance at time 0."},
    {boundary_section, "partner", if_empty("none"),
     "For the type periodic: the boundary onto which a translation or a rotation takes this one. It needs no subsection of its own."},
    {boundary_section, "temperature", if_empty("none"),
     "The temperature on the boundary, a scalar field. With neither this nor a heat flux, it is insulated."},
    {boundary_section, "heat flux", if_empty("none"),
     "The outward flux by conduction: minus the thermal diffusivity times the normal derivative of the temperature. "
     "It is negative where heat enters, and may depend on x, y, z, t, temperature and the scalars."},
    {boundary_section, any_scalar, if_empty("none"),
     "The value of a scalar on the boundary, a scalar field. With neither this nor its flux, none of it diffuses through."},
    {boundary_section, any_scalar + " flux", if_empty("none"),
     "The outward flux of a scalar by diffusion. It may depend on x, y, z, t, temperature and the scalars."},

    {"discretization", "formulation", by_default("emapr"),
       "The form of the time derivative and of convection. emapr conserves energy, momentum and angular momentum, "
       "and is pressure-robust. The others are there to compare it with.",
       {{Formulation::emapr, "emapr"}, {Formulation::convective, "convective"}, {Formulation::skew, "skew"},
        {Formulation::emac, "emac"}, {Formulation::reconstructed_convective, "reconstructed convective"},
        {Formulation::reconstructed_rotational, "reconstructed rotational"}}},
      {"discretization", "element", by_default("bubble"),
       "The finite element. bubble has continuous velocities enriched with bubbles, and discontinuous pressures. "
       "scott-vogelius (order 2) and guzman-neilan (order 1) are exactly divergence-free, in 2D only.",
       {{ElementKind::bubble, "bubble"}, {ElementKind::scott_vogelius, "scott-vogelius"},
        {ElementKind::guzman_neilan, "guzman-neilan"}}},
      {"discretization", "order", if_empty("2, but 1 for guzman-neilan"),
       "The polynomial order of the velocity: 1 to 8 in 2D, 1 to 6 in 3D. The other formulations than emapr end at "
       "4 and 3."},
      {"discretization", "alpha", by_default("1"),
       "The weight of the Raviart-Thomas part of the velocity in emapr's time derivative. At least 0; without "
       "viscosity, orders above 1 need more than 0."},
      {"discretization", "stabilization", by_default("0"),
       "For emapr on the bubble element: the weight of a term that damps what the mesh cannot resolve. 0 is off, and 1 "
       "suits most flows. A run in time with accuracy/tolerance takes 1, unless this is given."},
      {"discretization", "heat transport", by_default("plain"),
       "The transport of the temperature, as that of a scalar. Choose bounded unless the mesh resolves its fronts.",
       {{Transport::plain, "plain"}, {Transport::bounded, "bounded"}}},

      {"time", "scheme", by_default("bdf2"),
       "The time scheme. bdf1 is of first order, bdf2 and crank-nicolson of second, bdf3 of third and bdf4 of fourth; "
     "crank-nicolson does not damp. steady looks for a flow that does not change.",
     {{TimeScheme::bdf1, "bdf1"}, {TimeScheme::bdf2, "bdf2"}, {TimeScheme::bdf3, "bdf3"}, {TimeScheme::bdf4, "bdf4"},
      {TimeScheme::crank_nicolson, "crank-nicolson"}, {TimeScheme::steady, "steady"}}},
    {"time", "convection", by_default("extrapolated"),
     "extrapolated solves one linear problem in each step. picard and newton iterate on the nonlinear one. A steady "
     "run mixes the two as it needs, unless one is named. explicit takes the whole term from earlier steps: the "
     "cheapest step, but stable only at small CFL numbers.",
     {{Linearization::extrapolated, "extrapolated"}, {Linearization::picard, "picard"},
      {Linearization::newton, "newton"}, {Linearization::explicit_term, "explicit"}}},
    {"time", "step", required_unless_steady(),
     "The time step; with max cfl or a tolerance, the longest one."},
    {"time", "end", required_unless_steady(),
     "The time at which the run ends. The last step lands on it."},
    {"time", "max cfl", by_default("off"),
     "Adapts the step so that the CFL number stays below this, and lands on the output times that the case sets."},

    {"solver", "preconditioner", by_default("auto"),
       "direct suits 2D and small 3D cases, and multigrid large ones. auto chooses between them.",
       {{PreconditionerKind::automatic, "auto"}, {PreconditionerKind::direct, "direct"},
        {PreconditionerKind::multigrid, "multigrid"}}},
      {"solver", "assemble convection", by_default("false"),
       "Assembles the system into a Trilinos block matrix, instead of applying it without one. The result is the same.",
       {{false, "false"}, {true, "true"}, {false, "no"}, {true, "yes"}}},
      {"solver", "tolerance", by_default("1e-8"),
       "The accuracy of the velocity in a linear solve, relative to its size. Between 0 and 1."},
      {"solver", "nonlinear tolerance", by_default("1e-8"),
       "The same for the iterations of a steady run, of picard and newton, and of the scalars' laws."},

      {"exact solution", "velocity", if_empty("none"),
       "A vector field. It adds the errors of the velocity to statistics.csv."},
      {"exact solution", "pressure", if_empty("none"),
       "A scalar field. It adds the errors of the pressure to statistics.csv."},
      {"exact solution", "temperature", if_empty("none"),
       "A scalar field. It adds the error of the temperature to statistics.csv."},

      {"output", "directory", if_empty("output/<case name> in the working directory"),
       "The folder for the results, relative to the case file. --output overrides it."},
      {"output", "field interval", if_empty("a hundredth of the run"),
       "The simulated time between field files, or never."},
      {"output", "statistics interval", by_default("every step"),
       "The simulated time between the rows of statistics.csv."},
    {"output", "forces", if_empty("none"),
     "The boundaries whose force and torque go into statistics.csv: names or ids, separated by commas."},
    {"output", "surfaces", if_empty("none"),
     "The boundaries, or groups of faces inside the mesh, whose flux, mean pressure and bulk values go into "
     "statistics.csv."},
    {"output", "wall table", if_empty("none"),
     "The boundaries whose shear stress, pressure, temperature and heat flux go into wall_table.csv, face by face."},
    {"output", "probes", if_empty("none"),
     "The points whose velocity, pressure, temperature and scalars go into statistics.csv: 0.15, 0.2; 0.25, 0.2."},
    {"output", "lines", if_empty("none"),
     "The lines to sample at each field time and at the end, each as its start, its end and its number of points: "
     "0.5, 0, 0.5, 1, 101; 0, 0.5, 1, 0.5, 101."},
    {"output", "average from", by_default("off"),
     "The time from which means and Reynolds stresses are gathered."},
    {"output", "profiles", by_default("off"),
     "The axis along which profiles.csv has means, Reynolds stresses and scalar fluxes: averages over the planes across "
     "it, and over the time from 'average from'.",
     {{-1, "off"}, {0, "x"}, {1, "y"}, {2, "z"}}},
    {"output", "matrices", by_default("false"),
     "Writes the blocks of the last step's matrix, in Matrix Market's format.",
     {{false, "false"}, {true, "true"}, {false, "no"}, {true, "yes"}}},

      {"stability", "modes", by_default("0"),
       "How many modes of the largest growth rates a steady run finds. A conjugate pair counts once. At most 100."},
      {"stability", "near", if_empty("none"),
       "A growth rate and an angular frequency: -0.05, 0.9. The run then finds the modes that are nearest to these."},
      {"stability", "adjoint", by_default("false"),
       "Adds the adjoint modes to the field files, and the sensitivity that shows where each instability arises.",
       {{false, "false"}, {true, "true"}, {false, "no"}, {true, "yes"}}},

      {"study", "vary", if_empty("none"),
       "The name of a constant. The case is run for each of its values, and study.csv has a row for each run."},
      {"study", "values", if_empty("none"),
       "The values that the constant takes in turn, separated by commas. At most 1000."},
      {"study", "find", by_default("off"),
       "onset finds the value, between the first and the last, at which the largest growth rate is zero.",
       {{false, "off"}, {true, "onset"}}},

      {"accuracy", "goal", if_empty("none"),
       "In a steady run: a column of statistics.csv, or an expression of columns and constants. Its error is "
       "estimated, unless there are derivatives and no tolerance."},
      {"accuracy", "tolerance", if_empty("none"),
       "Adapts the mesh, and in time the step, until the estimated error is this share of the goal, or else of the "
       "velocity and of each scalar. From 1e-12 to below 1."},
      {"accuracy", "max unknowns", if_empty("as many as the memory holds"),
       "Stops refining there, with a warning and the error reached."},
      {"accuracy", "derivatives", if_empty("none"),
       "The constants by which the goal is differentiated, separated by commas."},

      {"checkpoint", "interval", by_default("15"),
       "The minutes on the wall clock between checkpoints, or never. A signal to stop writes one in any case."},
      {"checkpoint", "at end", by_default("false"),
       "Writes a checkpoint at the end, so that the run can be extended. A run that wrote any checkpoint, or was "
       "given --resume, does so anyway.",
       {{false, "false"}, {true, "true"}, {false, "no"}, {true, "yes"}}},
  };
  // clang-format on
  return keys;
}

} // namespace emapr
