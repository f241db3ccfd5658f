#include <emapr/checkpoint/resumed_mesh.h>

#include <emapr/base/mpi.h>
#include <emapr/checkpoint/file.h>
#include <emapr/checkpoint/listing.h>
#include <emapr/checkpoint/stored_mesh.h>

#include <fstream>
#include <sstream>

namespace emapr {

ResumedMesh::ResumedMesh(const std::filesystem::path& folder, MPI_Comm comm) {
  for (const int step : checkpoint_steps(folder, comm))
    try {
      const Checkpoint header = read_checkpoint_header(folder / checkpoint_name(step), comm);
      if (stored_fit(header))
        leaves = stored_leaves(read_checkpoint(folder / checkpoint_name(step), comm));
      rules = stored_rules(header);
      fit = stored_fit(header);
      break;
    } catch (const InputError&) {
      continue;
    }
  std::ostringstream bytes;
  if (std::error_code ignored;
      mpi::rank(comm) == 0 && std::filesystem::is_regular_file(folder / mesh_copy_name, ignored))
    bytes << std::ifstream(folder / mesh_copy_name, std::ios::binary).rdbuf();
  copy = bytes.str();
}

} // namespace emapr
