#pragma once

#include <string>
#include <string_view>

#include "authz/support/json/json_writer.hpp"
#include "engine/verifier/verifier.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::cli {

/// The cause as one machine-readable word.
std::string_view cause_of(const engine::Inconclusive& inconclusive);
/// What happened and what to do, for people.
std::string inconclusive_text(const engine::Inconclusive& inconclusive, const Options& options);

/// An absent value is `null`.
void write_constant(authz::JsonWriter& writer, engine::Value constant,
                    const engine::ValuePool& pool);

}  // namespace rtcheck::cli
