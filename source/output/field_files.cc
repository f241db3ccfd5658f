#include <emapr/base/error.h>
#include <emapr/output/field_files.h>
#include <emapr/output/point_fields.h>
#include <emapr/output/sub_cells.h>

#include <deal.II/base/data_out_base.h>

#include <sstream>

namespace emapr {
namespace {

/// The writer behind deal.II's DataOut, with patches of our own sub-cells.
template <int dim>
class PatchWriter final : public dealii::DataOutInterface<dim, dim> {
  using Patch = dealii::DataOutBase::Patch<dim, dim>;
  using Range =
      std::tuple<unsigned, unsigned, std::string, dealii::DataComponentInterpretation::DataComponentInterpretation>;

public:
  PatchWriter(const Space& space, const FlowState& state) {
    for (const auto& [name, n_components] : field_names(dim)) {
      if (n_components > 1)
        vectors_.emplace_back(names_.size(), names_.size() + n_components - 1, name,
                              dealii::DataComponentInterpretation::component_is_part_of_vector);
      names_.insert(names_.end(), n_components, name);
    }

    const SubCells sub_cells(space.sizes());
    patches_.reserve(space.n_cells() * sub_cells.upright.size());
    CellValues values(space, sub_cells.points);
    std::vector<Simd> fields;
    for (int batch = 0; batch < space.n_batches(); ++batch) {
      values.reinit(batch, state.velocity);
      evaluate_fields(values, dim, state, fields);
      for (int lane = 0; lane < space.n_lanes(batch); ++lane) {
        const bool is_upright = signed_volume(space.mesh(), space.mesh().cells[batch * simd_width + lane]) > 0;
        for (const std::vector<int>& points : is_upright ? sub_cells.upright : sub_cells.mirrored)
          add_patch(points, sub_cells.degree, fields, lane);
      }
    }

    dealii::DataOutBase::VtkFlags flags;
    flags.time = state.time;
    flags.print_date_and_time = false;
    flags.compression_level = decltype(flags.compression_level)::best_speed;
    this->set_flags(flags);
  }

private:
  void add_patch(const std::vector<int>& points, int degree, const std::vector<Simd>& fields, int lane) {
    const std::size_t n_rows = names_.size() + dim;
    Patch& patch = patches_.emplace_back();
    patch.reference_cell = dealii::ReferenceCells::get_simplex<dim>();
    patch.patch_index = patches_.size() - 1;
    patch.n_subdivisions = degree;
    patch.points_are_available = true;
    patch.data.reinit(n_rows, points.size());
    for (std::size_t p = 0; p < points.size(); ++p)
      for (std::size_t row = 0; row < n_rows; ++row)
        patch.data(row, p) = static_cast<float>(fields[points[p] * n_rows + row][lane]);
    for (int corner = 0; corner <= dim; ++corner)
      for (int c = 0; c < dim; ++c)
        patch.vertices[corner][c] = patch.data(names_.size() + c, corner);
  }

  const std::vector<Patch>& get_patches() const override { return patches_; }
  std::vector<std::string> get_dataset_names() const override { return names_; }
  std::vector<Range> get_nonscalar_data_ranges() const override { return vectors_; }

  std::vector<Patch> patches_;
  std::vector<std::string> names_;
  std::vector<Range> vectors_;
};

} // namespace

void FieldFiles::write(const FlowState& state) {
  const std::string name = OutputFolder::field_file(state.step);
  const std::filesystem::path path = folder_.path() / name;
  folder_.create(name);
  try {
    if (space_.dim() == 2)
      PatchWriter<2>(space_, state).write_vtu_in_parallel(path.string(), space_.comm());
    else
      PatchWriter<3>(space_, state).write_vtu_in_parallel(path.string(), space_.comm());
  } catch (const dealii::ExceptionBase&) {
    // Only some ranks may get here, so this is no RunError.
    throw std::runtime_error("cannot write '" + path.string() + "'. Check the disk's free space.");
  }

  written_.emplace_back(state.time, name);
  std::ostringstream collection;
  dealii::DataOutBase::write_pvd_record(collection, written_);
  folder_.replace(OutputFolder::collection, collection.str());
}

} // namespace emapr
