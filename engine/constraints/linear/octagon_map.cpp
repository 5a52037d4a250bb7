#include "engine/constraints/linear/octagon_map.hpp"

namespace rtcheck::engine {
namespace {

std::optional<Octagon::Assignment> assignment_of(const Octagon& relation, std::size_t inputs,
                                                 std::size_t output) {
  if (const auto constant = relation.only_value(output)) {
    return Octagon::Assignment{.offset = *constant};
  }
  for (std::size_t input = 0; input < inputs; ++input) {
    const auto gain =
        relation.range({{.dimension = input, .coefficient = -1}, {.dimension = output}})
            .only_value();
    if (gain) {
      return Octagon::Assignment{.source = input, .offset = gain->to_int64().value_or(0)};
    }
  }
  return std::nullopt;
}

}  // namespace

OctagonMap::OctagonMap(Octagon relation, std::size_t inputs)
    : relation_(std::move(relation)), guard_(relation_.shadow(inputs)), guarded_(guard_) {
  std::vector<Octagon::Assignment> assignments;
  for (std::size_t output = inputs; output < relation_.dimensions(); ++output) {
    const auto assignment = assignment_of(relation_, inputs, output);
    if (!assignment) {
      return;
    }
    assignments.push_back(*assignment);
  }
  assignments_ = std::move(assignments);
}

void OctagonMap::apply(const Octagon& from, Octagon& image) {
  if (!assignments_) {
    image.become_image(from, relation_);
  } else if (guard_.includes(from)) {
    image.become_assigned(from, *assignments_);
  } else {
    guarded_ = from;
    guarded_.intersect(guard_);
    image.become_assigned(guarded_, *assignments_);
  }
}

}  // namespace rtcheck::engine
