#include <emapr/base/assert.h>
#include <emapr/input/program_data.h>

#include <algorithm>

namespace emapr {

void ConstantHistory::change(double time, double value) {
  EMAPR_ASSERT(times_.empty() || times_.back() <= time);
  if (times_.empty() || times_.back() < time) {
    times_.push_back(time);
    values_.push_back(value);
  } else {
    values_.back() = value;
  }
}

double ConstantHistory::operator()(double t) const {
  return values_[std::lower_bound(times_.begin(), times_.end(), t) - times_.begin()];
}

} // namespace emapr
