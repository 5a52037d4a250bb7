#include "engine/text/near_name.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

constexpr std::size_t longest_compared = 100;
constexpr std::size_t max_edits = 2;

/// Insertions, deletions, replacements and swaps of neighbours. Letter case is free.
std::size_t edits_between(std::string_view from, std::string_view to) {
  std::vector<std::size_t> before(to.size() + 1);
  std::vector<std::size_t> last(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    before.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced =
          last[j - 1] + (ascii_lower(from[i - 1]) == ascii_lower(to[j - 1]) ? 0 : 1);
      row[j] = std::min({replaced, last[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

// A type prefix such as `user:` does not count towards the number of edits allowed.
NearName::NearName(std::string_view written)
    : written_(written),
      distance_(std::min(max_edits, written.substr(written.find(':') + 1).size() / 3)) {}

void NearName::consider(std::string_view candidate) {
  const std::size_t colon = candidate.find(':');
  if (colon != std::string_view::npos && candidate.substr(colon + 1) == written_) {
    distance_ = 0;
    best_ = candidate;
    return;
  }
  const auto [shorter, longer] = std::minmax({candidate.size(), written_.size()});
  if (longer - shorter > distance_ || longer > longest_compared || candidate == written_) {
    return;
  }
  const std::size_t distance = edits_between(written_, candidate);
  if (distance < distance_ || (distance == distance_ && (best_.empty() || candidate < best_))) {
    distance_ = distance;
    best_ = candidate;
  }
}

std::string NearName::hint_or(std::string fallback) const {
  return best_.empty() ? std::move(fallback) : "did you mean `" + printable(best_) + "`?";
}

}  // namespace rtcheck::engine
