#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/space/flux_balance.h>

namespace emapr {
namespace {

[[noreturn]] void refuse_net_flux(const Mesh& mesh, int piece, const std::vector<BoundaryFace>& faces,
                                  const std::vector<BoundaryCondition>& conditions, double t,
                                  const std::vector<FaceFlow>& flows, double net) {
  std::vector<double> fluxes(conditions.size());
  for (std::size_t f = 0; f < faces.size(); ++f)
    if (mesh.cells[faces[f].cell].piece == piece)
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
              "%s is closed, but at t = %g the net flux out of it is %.6g.\nOutward flux of each boundary: "
              "%s.\n"
              "Change the velocities so that as much fluid leaves as enters, or give an outlet the type 'outflow'.",
              mesh.n_pieces > 1 ? "a piece of the domain" : "the domain", t, net, join(list, ", ").c_str())));
}

} // namespace

std::optional<std::string> balance_fluxes(const Mesh& mesh, const std::vector<bool>& closed_pieces,
                                          const std::vector<BoundaryFace>& faces,
                                          const std::vector<BoundaryCondition>& conditions, double t,
                                          double largest_speed, std::vector<FaceFlow>& flows) {
  if (std::count(closed_pieces.begin(), closed_pieces.end(), true) == 0)
    return std::nullopt;
  enum { net, throughput, speed, uncertainty, moving_area, n_sums };
  std::vector<double> sums(std::size_t{n_sums} * mesh.n_pieces);
  const auto piece_of = [&](std::size_t f) { return std::size_t{1} * mesh.cells[faces[f].cell].piece; };
  for (std::size_t f = 0; f < flows.size(); ++f) {
    const FaceFlow& flow = flows[f];
    const std::array terms{flow.flux, std::abs(flow.flux), flow.speed, flow.uncertainty,
                           flow.speed > 0 ? faces[f].area : 0};
    for (int i = 0; i < n_sums; ++i)
      sums[n_sums * piece_of(f) + i] += terms[i];
  }
  mpi::sum_each(sums, mesh.comm);

  std::optional<std::string> warning;
  std::vector<double> excess(mesh.n_pieces);
  for (int piece = 0; piece < mesh.n_pieces; ++piece) {
    const double* sum = &sums[std::size_t{n_sums} * piece];
    if (!closed_pieces[piece] || std::abs(sum[net]) <= 1e-14 * largest_speed * sum[moving_area])
      continue;
    if (std::abs(sum[net]) > 0.01 * sum[speed])
      refuse_net_flux(mesh, piece, faces, conditions, t, flows, sum[net]);
    excess[piece] = sum[net] / sum[throughput];
    if (std::abs(sum[net]) > sum[uncertainty] + 1e-7 * sum[speed])
      warning = format("at t = %g the boundary velocities give the closed domain a net outward flux of %.3g, which is "
                       "%.2g%% of all that passes. The fluxes are scaled to balance.",
                       t, sum[net], 100 * std::abs(excess[piece]));
  }
  for (std::size_t f = 0; f < flows.size(); ++f)
    flows[f].flux -= excess[piece_of(f)] * std::abs(flows[f].flux);
  return warning;
}

} // namespace emapr
