#include <emapr/mesh/topology/face_partners.h>

#include <emapr/base/rendezvous.h>

#include <algorithm>

namespace emapr {
namespace {

struct FaceSide {
  std::array<std::int64_t, 3> vertices;
  int rank, cell, face;
};

/// Calls `join` for each two sides with the same vertices, and returns the others.
template <typename Join>
std::vector<FaceSide> join_sides(std::vector<FaceSide> sides, const Join& join) {
  std::sort(sides.begin(), sides.end(), [](const FaceSide& a, const FaceSide& b) { return a.vertices < b.vertices; });
  std::vector<FaceSide> single;
  for (std::size_t i = 0; i < sides.size(); ++i)
    if (i + 1 < sides.size() && sides[i].vertices == sides[i + 1].vertices) {
      join(sides[i], sides[i + 1]);
      join(sides[i + 1], sides[i]);
      ++i;
    } else {
      single.push_back(sides[i]);
    }
  return single;
}

std::vector<FaceSide> inner_sides(const Mesh& mesh) {
  std::vector<FaceSide> sides;
  const int rank = mpi::rank(mesh.comm);
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    for (int face = 0; face <= mesh.dim; ++face) {
      FaceSide side{{}, rank, cell, face};
      for (int i = 0; i < mesh.dim; ++i)
        side.vertices[i] = mesh.vertex_ids[mesh.cells[cell].vertices[face_corner(face, i)]];
      if (mesh.cells[cell].boundary[face] == Cell::inner_face)
        sides.push_back(side);
    }
  return sides;
}

} // namespace

// Both cells list the corners of a face in the same order. Sides on different ranks meet on a third.
std::vector<FacePartner> face_partners(const Mesh& mesh) {
  const std::size_t n_faces = mesh.dim + 1;
  std::vector<FacePartner> partners(mesh.cells.size() * n_faces);
  const auto join = [&](const FaceSide& own, const FaceSide& other) {
    FacePartner& partner = partners[own.cell * n_faces + own.face];
    partner = {other.rank, other.cell, other.face};
    for (int i = 0; i < mesh.dim; ++i)
      partner.corner[face_corner(own.face, i)] = face_corner(other.face, i);
  };

  const int n_ranks = mpi::size(mesh.comm);
  const std::vector<FaceSide> asked = mpi::send_to_hosts(
      join_sides(inner_sides(mesh), join), mesh.comm, [&](const FaceSide& side) { return side.vertices[0] % n_ranks; });
  std::vector<std::vector<std::array<FaceSide, 2>>> answers(n_ranks);
  join_sides(asked, [&](const FaceSide& own, const FaceSide& other) { answers[own.rank].push_back({own, other}); });
  for (const auto& pairs : mpi::exchange(answers, mesh.comm))
    for (const auto& [own, other] : pairs)
      join(own, other);

  for (const PeriodicFace& face : mesh.periodic_faces)
    partners[face.cell * n_faces + face.face] = {face.other_rank, face.other_cell, face.other_face, face.other_corner};
  return partners;
}
} // namespace emapr
