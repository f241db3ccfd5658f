#pragma once

#include <array>
#include <cmath>
#include <string>

namespace emapr {

/// A point or a vector. In 2D its last component is zero.
struct Point : std::array<double, 3> {
  constexpr Point() : std::array<double, 3>{} {}
  constexpr Point(double x, double y, double z = 0) : std::array<double, 3>{x, y, z} {}
};

inline Point operator+(const Point& a, const Point& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double s, const Point& a) {
  return {s * a[0], s * a[1], s * a[2]};
}
inline Point& operator+=(Point& a, const Point& b) {
  return a = a + b;
}
inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double norm(const Point& a) {
  return std::sqrt(dot(a, a));
}
inline bool is_zero(const Point& a) {
  return a[0] == 0 && a[1] == 0 && a[2] == 0;
}
inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// "(0.5, 1)", for messages.
std::string to_string(const Point& point, int dim);

} // namespace emapr
