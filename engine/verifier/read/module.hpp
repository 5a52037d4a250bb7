#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/base/value_pool.hpp"
#include "engine/datalog/program.hpp"
#include "engine/text/sources.hpp"

namespace rtcheck::engine {

/// How a relation is shown.
struct Signature {
  /// The names of the columns, all different.
  std::vector<std::string> columns{};
  /// The values that its file speaks of: only integers, or every sort.
  Sorts domain = Sorts::column;
};

/// The relations of one file.
struct Unit {
  FileId file{};
  Sorts domain = Sorts::column;
  /// The columns are named by the file, and not just by their places.
  bool has_counters = false;
  /// The relations that the file names, in its order.
  std::vector<RelationId> relations{};
  std::map<std::string, RelationId, std::less<>> ids{};
};

/// Files of constraint Datalog, automata and goto programs, and queries on them, as one program.
struct Module {
  Sources sources{};
  ValuePool pool{nullptr};
  Program program{};
  IdVector<Origin, Span> origins{};
  IdVector<RelationId, Signature> signatures{};
};

}  // namespace rtcheck::engine
