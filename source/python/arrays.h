// emapr::Array as a NumPy array, and back. They go through the buffer protocol, so the module fits any NumPy.
#pragma once

#include <emapr/emapr.h>

#include <pybind11/pybind11.h>

#include <algorithm>

namespace emapr::python {

template <typename Number>
pybind11::object to_numpy(const std::vector<Number>& values, const pybind11::tuple& shape) {
  pybind11::buffer array =
      pybind11::module_::import("numpy").attr("empty")(shape, std::is_integral_v<Number> ? "int64" : "float64");
  std::copy(values.begin(), values.end(), static_cast<Number*>(array.request(true).ptr));
  return {std::move(array)};
}

template <typename Number>
pybind11::object to_numpy(const std::vector<Number>& values) {
  return to_numpy(values, pybind11::make_tuple(values.size()));
}

} // namespace emapr::python

template <typename Number>
struct pybind11::detail::type_caster<emapr::Array<Number>> {
  PYBIND11_TYPE_CASTER(emapr::Array<Number>, const_name("numpy.ndarray"));

  /// It takes two axes of this very type, in C's order.
  bool load(handle source, bool /*converts*/) {
    if (PyObject_CheckBuffer(source.ptr()) == 0)
      return false;
    const buffer_info view = reinterpret_borrow<buffer>(source).request();
    const bool has_type = view.itemsize == sizeof(Number) &&
                          (std::is_integral_v<Number> ? view.format == "l" || view.format == "q" : view.format == "d");
    if (view.ndim != 2 || !has_type || PyBuffer_IsContiguous(view.view(), 'C') == 0)
      return false;
    const auto* first = static_cast<const Number*>(view.ptr);
    value = {static_cast<std::size_t>(view.shape[1]), {first, first + view.size}};
    return true;
  }

  static handle cast(const emapr::Array<Number>& array, return_value_policy /*policy*/, handle /*parent*/) {
    return emapr::python::to_numpy(array.values, pybind11::make_tuple(array.n_rows(), array.n_columns)).release();
  }
};
