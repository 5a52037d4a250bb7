#pragma once

#include <bitset>

#include "tests/naive/model.hpp"

namespace naive {

class Memberships {
 public:
  [[nodiscard]] bool has(int owner, int role, int member, int n) const {
    return bits_[place(owner, role, member, n)];
  }
  /// With any value of the attribute.
  [[nodiscard]] bool has(int owner, int role, int member) const;
  void add(int owner, int role, int member, int n) { bits_.set(place(owner, role, member, n)); }
  void add_everything() { bits_.set(); }
  friend bool operator==(const Memberships&, const Memberships&) = default;

 private:
  static constexpr int attribute_values = largest - absent + 1;
  static constexpr int size = principal_count * role_count * principal_count * attribute_values;
  static std::size_t place(int owner, int role, int member, int n) {
    const int index =
        (((((owner * role_count) + role) * principal_count) + member) * attribute_values) + n -
        absent;
    return static_cast<std::size_t>(index);
  }
  std::bitset<size> bits_;
};

/// What is possible but not certain is undefined.
struct Model {
  Memberships certain;
  Memberships possible;
  friend bool operator==(const Model&, const Model&) = default;
};

/// The well-founded model, by trying every value in every statement until nothing changes.
Model evaluate(const Policy& policy, const Values& parameters);

}  // namespace naive
