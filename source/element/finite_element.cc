#include <emapr/element/finite_element.h>

#include <deal.II/fe/fe.h>

namespace emapr {
namespace {

template <int dim>
dealii::FiniteElementData<dim> element_data(const ElementSizes& sizes) {
  std::vector<unsigned> per_entity(dim + 1);
  for (int entity_dim = 0; entity_dim <= dim; ++entity_dim)
    per_entity[entity_dim] = unknowns_on_entity(sizes, entity_dim);
  return {per_entity, dealii::ReferenceCells::get_simplex<dim>(), dim, static_cast<unsigned>(sizes.order + dim - 1),
          dealii::FiniteElementData<dim>::H1};
}

template <int dim>
class ShrunkenVelocity : public dealii::FiniteElement<dim> {
  using Base = dealii::FiniteElement<dim>;
  using Mapping = dealii::Mapping<dim>;
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;
  using MappingData = dealii::internal::FEValuesImplementation::MappingRelatedData<dim, dim>;
  using Output = dealii::internal::FEValuesImplementation::FiniteElementRelatedData<dim, dim>;
  using Scratch = typename Base::InternalDataBase;

public:
  // Through the bubbles that it fixes, each unknown moves every component.
  explicit ShrunkenVelocity(const ElementSizes& sizes)
      : Base(element_data<dim>(sizes), std::vector<bool>(sizes.n_unknowns, false),
             std::vector<dealii::ComponentMask>(sizes.n_unknowns, dealii::ComponentMask(dim, true))),
        sizes_(sizes) {}

  std::unique_ptr<Base> clone() const override { return std::make_unique<ShrunkenVelocity>(sizes_); }

  std::string get_name() const override {
    return "ShrunkenVelocity<" + std::to_string(dim) + ">(" + std::to_string(sizes_.order) + ")";
  }

private:
  static constexpr const char* refusal = "ShrunkenVelocity is evaluated by CellValues, not by FEValues";

  dealii::UpdateFlags requires_update_flags(dealii::UpdateFlags) const override { throw std::logic_error(refusal); }

  std::unique_ptr<Scratch> get_data(dealii::UpdateFlags, const Mapping&, const dealii::Quadrature<dim>&,
                                    Output&) const override {
    throw std::logic_error(refusal);
  }

  void fill_fe_values(const Cell&, dealii::CellSimilarity::Similarity, const dealii::Quadrature<dim>&, const Mapping&,
                      const typename Mapping::InternalDataBase&, const MappingData&, const Scratch&,
                      Output&) const override {
    throw std::logic_error(refusal);
  }

  void fill_fe_subface_values(const Cell&, unsigned, unsigned, const dealii::Quadrature<dim - 1>&, const Mapping&,
                              const typename Mapping::InternalDataBase&, const MappingData&, const Scratch&,
                              Output&) const override {
    throw std::logic_error(refusal);
  }

  ElementSizes sizes_;
};

} // namespace

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim, dim>> make_finite_element(const ElementSizes& sizes) {
  return std::make_unique<ShrunkenVelocity<dim>>(sizes);
}

template std::unique_ptr<dealii::FiniteElement<2, 2>> make_finite_element<2>(const ElementSizes&);
template std::unique_ptr<dealii::FiniteElement<3, 3>> make_finite_element<3>(const ElementSizes&);

} // namespace emapr
