#pragma once

#include <emapr/output/folder.h>
#include <emapr/space/space.h>
#include <emapr/time/flow_state.h>

namespace emapr {

/// solution.pvd, and one VTU file for each time, which all ranks write together.
class FieldFiles {
public:
  FieldFiles(const Space& space, const OutputFolder& folder) : space_(space), folder_(folder) {}

  void write(const FlowState& state);

private:
  const Space& space_;
  const OutputFolder& folder_;
  std::vector<std::pair<double, std::string>> written_;
};

} // namespace emapr
