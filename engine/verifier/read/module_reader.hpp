#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/verifier/read/lowering.hpp"

namespace rtcheck::engine {

/// What messages call the file of a query.
inline constexpr std::string_view query_file = "<query>";

enum class Notation : std::uint8_t { datalog, automaton, goto_program };

/// By the end of a file's name, in any letter case.
std::optional<Notation> notation_of(std::string_view file_name);

/// The first atom of some queries, and what they ask of it.
struct Subject {
  RelationId relation = none<RelationId>;
  /// The name of the variable in each column; empty where there is none.
  std::vector<std::string> variables{};
  /// A relation that has the same columns, and holds the tuples that fit the queries' comparisons.
  RelationId region = none<RelationId>;
};

struct QueryRelations {
  /// Holds when any of the queries does. Its one column, if any, is the measured value.
  RelationId goal = none<RelationId>;
  std::optional<Subject> subject{};
};

/// Fills a module. After an error, only the module's sources may be used.
class ModuleReader {
 public:
  ModuleReader(Module& module, Diagnostics& diagnostics)
      : module_(module), lowering_(module, diagnostics) {}

  Unit add_file(File file, Notation notation);
  QueryRelations add_queries(const Unit& unit, std::span<const std::string> queries,
                             const std::optional<std::string>& measure);
  void finish() && { std::move(lowering_).finish(); }

 private:
  [[nodiscard]] bool has_errors() const { return lowering_.reader().diagnostics.error_count() > 0; }
  std::optional<Subject> add_subject(const Unit& unit, std::span<const read::WrittenRule> queries);

  Module& module_;
  read::Lowering lowering_;
};

}  // namespace rtcheck::engine
