#include "cell_flow.h"
#include "history.h"
#include "library_call.h"
#include "same_on_ranks.h"

#include <emapr/checkpoint/listing.h>

namespace emapr {

struct SavedRun::Data {
  Data(const std::filesystem::path& path, MPI_Comm outer)
      : folder(std::filesystem::absolute(path)), comm(outer), log(comm.get(), nullptr) {}

  template <typename Read>
  auto from_checkpoint(const Read& read) {
    const LibraryCall call;
    const FoundCheckpoint found = find_checkpoint(folder, comm.get(), log);
    try {
      return read(found.contents, comm.get());
    } catch (const DamagedCheckpoint& error) {
      throw InputError("the checkpoint '" + found.path.string() + "' is damaged: " + error.what() + ".");
    }
  }

  std::filesystem::path folder;
  PrivateCommunicator comm;
  Log log;
};

SavedRun::SavedRun(const std::filesystem::path& folder, MPI_Comm communicator)
    : data_(std::make_shared<Data>(folder.empty() ? "." : folder, communicator)) {
  MPI_Comm comm = data_->comm.get();
  require_same_on_ranks(folder.string(), "the folders", comm);
  if (std::error_code ignored;
      mpi::any(mpi::rank(comm) == 0 && !std::filesystem::is_directory(data_->folder, ignored), comm))
    throw InputError("'" + folder.string() + "' is no folder. Give the output folder of a run.");
}

History SavedRun::history() const {
  const LibraryCall call;
  return read_history(data_->folder, data_->comm.get(), data_->log);
}

Flow SavedRun::flow() const {
  return data_->from_checkpoint(flow_of_checkpoint);
}

std::vector<Eigenmode> SavedRun::modes() const {
  return data_->from_checkpoint(modes_of_checkpoint);
}

const std::vector<std::string>& SavedRun::warnings() const {
  return data_->log.warnings();
}

} // namespace emapr
