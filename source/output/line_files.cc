#include <emapr/output/line_files.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/output/csv_rows.h>

namespace emapr {
namespace {

std::vector<Point> points_of(const std::vector<SampleLine>& lines) {
  std::vector<Point> points;
  for (const SampleLine& line : lines)
    for (int i = 0; i < line.n_points; ++i)
      points.push_back(line.start + i / (line.n_points - 1.0) * (line.end - line.start));
  return points;
}

} // namespace

LineFiles::LineFiles(const Case& settings, const Space& space)
    : output_(settings.output), dim_(space.dim()), has_heat_(settings.physics.heat.is_on),
      points_(points_of(output_.lines)), sampler_(space, points_) {
  std::size_t next = 0;
  for (const SampleLine& line : output_.lines) {
    bool is_inside = false;
    for (int i = 0; i < line.n_points; ++i)
      is_inside = sampler_.is_inside(next++) || is_inside;
    if (!is_inside)
      settings.origins.at("output/lines")
          .refuse(format("all points of the line from %s to %s are outside the mesh. Move it into the fluid.",
                         to_string(line.start, dim_).c_str(), to_string(line.end, dim_).c_str()));
  }
}

std::vector<LineFiles::Samples> LineFiles::sample(const FlowState& state, const std::optional<MeanFlow>& mean) const {
  const auto components = [&](const std::string& prefix) {
    std::vector names{prefix + "u", prefix + "v", prefix + "w"};
    names.resize(dim_);
    return names;
  };
  std::vector<Samples> samples{
      {components(""), sampler_.velocity(state.velocity)},
      {{"p"}, state.reaction.exists() ? sampler_.pressure(state.reaction.pressure) : Vector()}};
  if (has_heat_)
    samples.push_back({{"temperature"}, sampler_.nodal(state.temperature, 1)});
  if (output_.average_from) {
    samples.push_back({components("mean_"), mean ? sampler_.velocity(mean->velocity) : Vector()});
    samples.push_back({{"mean_p"}, mean ? sampler_.pressure(mean->pressure) : Vector()});
    samples.push_back({reynolds_names(dim_), mean ? sampler_.nodal(mean->stresses, dim_ * (dim_ + 1) / 2) : Vector()});
    if (has_heat_)
      samples.push_back({{"mean_temperature"}, mean ? sampler_.nodal(mean->temperature, 1) : Vector()});
  }
  return samples;
}

void LineFiles::write(const OutputFolder& folder, const FlowState& state, const std::optional<MeanFlow>& mean) const {
  const std::vector<Samples> samples = sample(state, mean);
  const auto row_of = [&](std::size_t p, const SampleLine& line) {
    Row row{{"step", state.step}, {"time", state.time}, {"distance", norm(points_[p] - line.start)}};
    for (int axis = 0; axis < dim_; ++axis)
      row.push_back({std::string(1, "xyz"[axis]), points_[p][axis]});
    for (const auto& [columns, values] : samples)
      for (std::size_t c = 0; c < columns.size(); ++c)
        row.push_back({columns[c], values.empty() || !sampler_.is_inside(p)
                                       ? std::nullopt
                                       : std::optional(values[p * columns.size() + c])});
    return row;
  };
  std::size_t first = 0;
  for (std::size_t index = 0; index < output_.lines.size(); ++index) {
    const SampleLine& line = output_.lines[index];
    std::string text;
    for (int i = 0; i < line.n_points && mpi::rank(folder.comm()) == 0; ++i)
      text += csv_values(row_of(first + i, line));
    folder.append(OutputFolder::line_file(static_cast<int>(index) + 1), csv_header(row_of(first, line)), text);
    first += line.n_points;
  }
}

} // namespace emapr
