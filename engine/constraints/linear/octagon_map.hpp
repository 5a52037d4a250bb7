#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/linear/octagon.hpp"

namespace rtcheck::engine {

/// An octagonal relation, prepared for taking many images. Most are a guard and assignments such
/// as `x := y + 1`, which only move the entries of a closed octagon about.
class OctagonMap {
 public:
  /// The relation's first `inputs` dimensions are those of the octagons that it is applied to.
  OctagonMap(Octagon relation, std::size_t inputs);

  /// Reuses the memory of `image`.
  void apply(const Octagon& from, Octagon& image);
  [[nodiscard]] std::size_t dimensions() const { return relation_.dimensions(); }

 private:
  Octagon relation_;
  Octagon guard_;
  /// One for each output, if every output is a constant or an input plus a constant.
  std::optional<std::vector<Octagon::Assignment>> assignments_;
  Octagon guarded_;
};

}  // namespace rtcheck::engine
