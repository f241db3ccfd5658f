#pragma once

#include <emapr/space/face_values.h>

#include <map>

namespace emapr {

/// What sealed slip faces add to the viscous term.
class SlipStress {
public:
  explicit SlipStress(const Space& space);

  /// result(v) += factor · form(u, v)
  void add(int batch, double factor, const CellField& u, CellField& result) const;

private:
  FaceValues values_;
  /// By batch.
  std::map<int, std::vector<FacePoint>> points_;
};

} // namespace emapr
