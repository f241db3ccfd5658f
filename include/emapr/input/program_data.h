#pragma once

#include <emapr/base/vector.h>
#include <emapr/input/expression.h>

// What a program that uses the library gives a case, beyond text. The case's keys hold words that stand for it.
namespace emapr {

struct Checkpoint;

/// As a PointFunction, but it is told how many components it must have.
using ProgramFunction =
    std::function<std::vector<Point>(int dim, int n_components, const std::vector<Point>& points, double t)>;

/// The values that a constant has had during a run in time. It keeps the old one up to the time of each change.
class ConstantHistory {
public:
  explicit ConstantHistory(double first) : values_{first} {}

  /// The time must not be before that of the last change.
  void change(double time, double value);
  double operator()(double t) const;
  double latest() const { return values_.back(); }

private:
  Vector times_, values_;
};

/// By the names of the constants. The formulas of a case that is read with them follow their later changes.
using ConstantHistories = std::map<std::string, std::shared_ptr<ConstantHistory>>;

struct ProgramData {
  /// For 'mesh/file' and 'initial conditions/checkpoint'. The first is also the name of a copy in the output folder.
  static constexpr const char* mesh_word = "given-mesh.msh";
  static constexpr const char* start_word = "given-flow";
  /// For a field, with a number after it.
  static constexpr const char* function_word = "given function ";

  /// By their words.
  std::map<std::string, ProgramFunction> functions = {};
  /// The bytes of a Gmsh file, or null.
  std::shared_ptr<const std::string> mesh = {};
  std::shared_ptr<const Checkpoint> start = {};
  /// All readings of the case share them.
  std::shared_ptr<ConstantHistories> histories = std::make_shared<ConstantHistories>();
};

} // namespace emapr
