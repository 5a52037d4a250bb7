#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/verifier/read/module_reader.hpp"
#include "engine/verifier/verifier.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::test {

inline engine::Settings within(std::uint64_t steps) { return {.allowance = {.steps = steps}}; }
inline engine::Settings textbook_at(std::int64_t bound) {
  return {.allowance = {.steps = default_budget}, .bound = engine::Bound(bound), .textbook = true};
}

struct ProgramText {
  // NOLINTBEGIN(*-explicit-constructor): most tests give only the text
  ProgramText(const char* datalog) : text(datalog) {}
  ProgramText(std::string content, engine::Notation written_as = engine::Notation::datalog)
      : text(std::move(content)), notation(written_as) {}
  // NOLINTEND(*-explicit-constructor)

  std::string text;
  engine::Notation notation = engine::Notation::datalog;
};

/// Programs and queries as they were read, with whatever was wrong with them.
struct Read {
  explicit Read(const std::vector<ProgramText>& programs,
                const std::vector<std::string>& queries = {},
                const std::optional<std::string>& range = {});

  /// Throws, with the diagnostics, if there were errors.
  engine::Verifier& verifier();
  /// Throws if a checker rejected the evidence, so that no test takes that for an honest `unknown`.
  engine::Report report(const engine::Settings& settings = within(default_budget));
  [[nodiscard]] engine::RelationId relation(const std::string& name, std::size_t file = 0) const {
    return units[file].ids.at(name);
  }

  engine::Module module;
  std::vector<engine::Unit> units;
  engine::Goal goal;
  std::vector<Diagnostic> diagnostics;
  std::unique_ptr<engine::Verifier> made;
};

/// `reachable`, `unreachable` or `unknown`.
std::string verdict(const ProgramText& program, const std::string& query,
                    const engine::Settings& settings = within(default_budget));
/// Such as `-3 .. inf`, `empty` or `unknown`.
std::string range(const ProgramText& program, const std::string& query, const std::string& measure,
                  const engine::Settings& settings = within(default_budget));
std::string range_text(const engine::Interval& range);
/// The tuples of every relation, or nothing if they are not exact.
std::optional<std::string> exact_tuples(const ProgramText& program,
                                        const engine::Settings& settings = within(default_budget));
/// `+` if the relation is found to gain, `-` if to lose, and `?` for each that is left open.
std::string change_in(const std::string& relation, const ProgramText& before,
                      const ProgramText& after,
                      const engine::Settings& settings = within(default_budget));

}  // namespace rtcheck::test
