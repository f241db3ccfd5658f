#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/space/flux_balance.h>

namespace emapr {
namespace {

[[noreturn]] void refuse_net_flux(const Mesh& mesh, const std::vector<BoundaryFace>& faces,
                                  const std::vector<BoundaryCondition>& conditions, double t,
                                  const std::vector<FaceFlow>& flows, double net) {
  std::vector<double> fluxes(conditions.size());
  for (std::size_t f = 0; f < faces.size(); ++f)
    fluxes[faces[f].boundary] += flows[f].flux;
  mpi::sum_each(fluxes, mesh.comm);

  std::vector<std::string> list;
  std::size_t largest = 0;
  for (std::size_t b = 0; b < fluxes.size(); ++b) {
    list.push_back(format("%s %.6g", mesh.boundaries[b].name_or_id().c_str(), fluxes[b]));
    if (fluxes[b] * net > fluxes[largest] * net)
      largest = b;
  }
  const BoundaryCondition& culprit = conditions[largest];
  throw InputError(
      (culprit.flow_rate.is_set() ? culprit.flow_rate.origin : culprit.velocity.origin)
          .message(format(
              "the domain is closed, but at t = %g the net flux out of it is %.6g.\nOutward flux of each boundary: "
              "%s.\n"
              "Change the velocities so that as much fluid leaves as enters, or give an outlet the type 'outflow'.",
              t, net, join(list, ", ").c_str())));
}

} // namespace

std::optional<std::string> balance_fluxes(const Mesh& mesh, const std::vector<BoundaryFace>& faces,
                                          const std::vector<BoundaryCondition>& conditions, double t,
                                          double largest_speed, std::vector<FaceFlow>& flows) {
  std::vector<double> sums(5);
  for (std::size_t f = 0; f < flows.size(); ++f) {
    const FaceFlow& flow = flows[f];
    add_scaled(sums, 1,
               {flow.flux, std::abs(flow.flux), flow.speed, flow.uncertainty, flow.speed > 0 ? faces[f].area : 0});
  }
  mpi::sum_each(sums, mesh.comm);
  const double net = sums[0];
  const double throughput = sums[1];
  const double speed = sums[2];
  const double uncertainty = sums[3];

  if (std::abs(net) <= 1e-14 * largest_speed * sums[4])
    return std::nullopt;
  if (std::abs(net) > 0.01 * speed)
    refuse_net_flux(mesh, faces, conditions, t, flows, net);
  for (FaceFlow& flow : flows)
    flow.flux -= net * std::abs(flow.flux) / throughput;
  if (std::abs(net) <= uncertainty + 1e-7 * speed)
    return std::nullopt;
  return format("at t = %g the boundary velocities give the closed domain a net outward flux of %.3g, which is %.2g%% "
                "of all that passes. The fluxes are scaled to balance.",
                t, net, 100 * std::abs(net) / throughput);
}

} // namespace emapr
