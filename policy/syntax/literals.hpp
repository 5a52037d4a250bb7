#pragma once

#include <optional>
#include <string_view>

#include "engine/text/literals.hpp"

namespace rtcheck::policy {

/// An RFC 3339 time, whose seconds may be left out, or a date for its midnight in UTC. It gives
/// Unix seconds, rounded down.
std::optional<std::int64_t> read_time(std::string_view text);

/// Weeks, days, hours, minutes and seconds, in that order, such as `1h30m`; as seconds.
std::optional<engine::Integer> read_duration(std::string_view text);

}  // namespace rtcheck::policy
