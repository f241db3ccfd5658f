#include <emapr/checkpoint/resumed_mesh.h>

#include <emapr/base/mpi.h>
#include <emapr/checkpoint/file.h>
#include <emapr/checkpoint/listing.h>
#include <emapr/checkpoint/stored_mesh.h>

#include <fstream>
#include <sstream>

namespace emapr {

MeshRules resumed_mesh_rules(const std::filesystem::path& folder, MPI_Comm comm) {
  for (const int step : checkpoint_steps(folder, comm))
    try {
      return stored_rules(read_checkpoint_header(folder / checkpoint_name(step), comm));
    } catch (const InputError&) {
      continue;
    }
  return MeshRules::present;
}

std::string resumed_mesh_copy(const std::filesystem::path& folder, MPI_Comm comm) {
  std::ostringstream bytes;
  if (std::error_code ignored;
      mpi::rank(comm) == 0 && std::filesystem::is_regular_file(folder / mesh_copy_name, ignored))
    bytes << std::ifstream(folder / mesh_copy_name, std::ios::binary).rdbuf();
  return bytes.str();
}

} // namespace emapr
