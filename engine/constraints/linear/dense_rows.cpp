#include "engine/constraints/linear/dense_rows.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <ranges>

namespace rtcheck::engine {
namespace {

constexpr std::size_t low_cell = 0;
constexpr std::size_t high_cell = 1;
constexpr std::size_t first_cell = 2;
/// Stands for infinity, and its negation for minus infinity.
constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max();
constexpr std::size_t finite_bits = 62;
constexpr std::size_t max_rows = 512;

bool is_finite(std::int64_t end) { return end != endless && end != -endless; }
bool is_equation(std::span<const std::int64_t> row) { return row[low_cell] == row[high_cell]; }
bool is_unit(std::int64_t coefficient) { return coefficient == 1 || coefficient == -1; }

std::int64_t divided_down(std::int64_t number, std::int64_t divisor) {
  return (number / divisor) - (number % divisor < 0 ? 1 : 0);
}

void negate(std::span<std::int64_t> row) {
  std::swap(row[low_cell], row[high_cell]);
  std::ranges::transform(row, row.begin(), std::negate{});
}

/// Arithmetic that remembers whether a result was too large.
struct Checked {
  std::int64_t product(std::int64_t left, std::int64_t right) {
    std::int64_t result = 0;
    overflowed |= __builtin_mul_overflow(left, right, &result);
    return bounded(result);
  }
  /// `p * x - q * y`
  std::int64_t cross(std::int64_t p, std::int64_t x, std::int64_t q, std::int64_t y) {
    return bounded(product(p, x) - product(q, y));
  }
  std::int64_t bounded(std::int64_t number) {
    constexpr std::int64_t limit = std::int64_t{1} << finite_bits;
    overflowed |= number <= -limit || number >= limit;
    return overflowed ? 0 : number;
  }
  std::int64_t narrowed(const Integer& number) {
    return bounded(number.to_int64().value_or(endless));
  }

  bool overflowed = false;
};

/// How the rows bound one dimension.
struct Usage {
  void note(std::span<const std::int64_t> row, std::int64_t coefficient) {
    for (const std::size_t end : {low_cell, high_cell}) {
      if (coefficient != 0 && is_finite(row[end])) {
        const bool is_lower = (end == low_cell) == (coefficient > 0);
        ++(is_lower ? lower : upper);
        (is_lower ? has_scaled_lower : has_scaled_upper) |= !is_unit(coefficient);
      }
    }
  }
  [[nodiscard]] bool is_inexact() const { return has_scaled_lower && has_scaled_upper; }
  [[nodiscard]] auto price() const {
    return std::pair(is_inexact(), (lower * upper) - lower - upper);
  }

  int lower = 0;
  int upper = 0;
  bool has_scaled_lower = false;
  bool has_scaled_upper = false;
};

}  // namespace

DenseRows::DenseRows(const LinearSystem& system, std::size_t dimensions, Budget& budget)
    : budget_(&budget), stride_(first_cell + dimensions) {
  if (system.rows.size() > max_rows) {
    state_ = State::stuck;
    return;
  }
  cells_.reserve((system.rows.size() + 2) * stride_);
  for (const LinearRow& row : system.rows) {
    add(row);
  }
}

DenseRows::Cells DenseRows::append_row() {
  budget_->spend(1 + ((stride_ + count()) / 32));
  cells_.resize(cells_.size() + stride_);
  return Cells(cells_).last(stride_);
}

void DenseRows::add(const LinearRow& row) {
  if (!is_open()) {
    return;
  }
  Checked checked;
  const Cells cells = append_row();
  cells[low_cell] = row.range.low ? checked.narrowed(*row.range.low) : -endless;
  cells[high_cell] = row.range.high ? checked.narrowed(*row.range.high) : endless;
  for (const auto& [dimension, coefficient] : row.form) {
    cells[first_cell + dimension] = checked.narrowed(coefficient);
  }
  state_ = checked.overflowed ? State::stuck : state_;
  settle_last_row();
}

/// Brings the row to normal form, and merges it with one that has the same coefficients.
void DenseRows::settle_last_row() {
  if (!is_open()) {
    return;
  }
  const Cells added = Cells(cells_).last(stride_);
  const Cells form = added.subspan(first_cell);
  const auto leading = std::ranges::find_if(form, [](std::int64_t cell) { return cell != 0; });
  if (leading == form.end() || (!is_finite(added[low_cell]) && !is_finite(added[high_cell]))) {
    state_ = added[low_cell] > 0 || added[high_cell] < 0 ? State::empty : state_;
    cells_.resize(cells_.size() - stride_);
    return;
  }
  if (*leading < 0) {
    negate(added);
  }
  std::int64_t factor = *leading;
  for (auto cell = leading; factor > 1 && cell != form.end(); ++cell) {
    factor = std::gcd(factor, *cell);
  }
  if (factor > 1) {
    std::ranges::transform(form, form.begin(), [&](std::int64_t cell) { return cell / factor; });
    std::int64_t& low = added[low_cell];
    std::int64_t& high = added[high_cell];
    low = is_finite(low) ? -divided_down(-low, factor) : low;
    high = is_finite(high) ? divided_down(high, factor) : high;
  }
  const std::size_t lead = first_cell + static_cast<std::size_t>(leading - form.begin());
  std::size_t same = 0;
  while (row(same)[lead] != *leading || !std::ranges::equal(row(same).subspan(first_cell), form)) {
    ++same;
  }
  const Cells kept = row(same);
  kept[low_cell] = std::max(kept[low_cell], added[low_cell]);
  kept[high_cell] = std::min(kept[high_cell], added[high_cell]);
  if (kept[low_cell] > kept[high_cell]) {
    state_ = State::empty;
  } else if (kept.data() != added.data()) {
    cells_.resize(cells_.size() - stride_);
  } else if (count() > max_rows) {
    state_ = State::stuck;
  }
}

/// Adds the sum in which the cell, positive in both rows, cancels.
void DenseRows::add_combination(Cells first, Cells second, std::size_t cell) {
  const bool has_low = is_finite(first[low_cell]) && is_finite(second[high_cell]);
  const bool has_high = is_finite(first[high_cell]) && is_finite(second[low_cell]);
  if (!is_open() || (!has_low && !has_high)) {
    return;
  }
  Checked checked;
  const auto cross = [&](std::size_t of_first, std::size_t of_second) {
    return checked.cross(second[cell], first[of_first], first[cell], second[of_second]);
  };
  const Cells sum = append_row();
  sum[low_cell] = has_low ? cross(low_cell, high_cell) : -endless;
  sum[high_cell] = has_high ? cross(high_cell, low_cell) : endless;
  for (std::size_t i = first_cell; i < stride_; ++i) {
    sum[i] = first[i] == 0 && second[i] == 0 ? 0 : cross(i, i);
  }
  state_ = checked.overflowed ? State::stuck : state_;
  settle_last_row();
}

/// A dimension that an equation determines, or else the one that leaves the fewest rows.
std::optional<std::size_t> DenseRows::choose_cell(std::size_t first, std::size_t last) {
  for (std::size_t index = 0; index < count(); ++index) {
    for (std::size_t cell = last; is_equation(row(index)) && cell-- > first;) {
      if (is_unit(row(index)[cell])) {
        return cell;
      }
    }
  }
  budget_->spend(1 + (cells_.size() / 64));
  std::optional<std::size_t> best;
  Usage best_usage;
  for (std::size_t cell = first; cell < last; ++cell) {
    Usage usage;
    for (std::size_t start = 0; start < cells_.size(); start += stride_) {
      usage.note(Cells(cells_).subspan(start), cells_[start + cell]);
    }
    if (usage.lower + usage.upper > 0 && (!best || usage.price() < best_usage.price())) {
      best = cell;
      best_usage = usage;
    }
  }
  state_ = best_usage.is_inexact() ? State::relaxed : state_;
  return best;
}

/// Removes and returns the rows that have the cell, negated where needed to make it positive. The
/// equation in which it is least comes first.
std::vector<std::int64_t> DenseRows::take_rows_with(std::size_t cell) {
  std::vector<std::int64_t> taken;
  taken.reserve(4 * stride_);
  for (std::size_t index = count(); index-- > 0;) {
    const Cells found = row(index);
    if (found[cell] == 0) {
      continue;
    }
    if (found[cell] < 0) {
      negate(found);
    }
    const bool leads =
        is_equation(found) && (taken.empty() || !is_equation(taken) || found[cell] < taken[cell]);
    taken.insert(leads ? taken.begin() : taken.end(), found.begin(), found.end());
    if (index + 1 < count()) {
      std::ranges::copy(Cells(cells_).last(stride_), found.begin());
    }
    cells_.resize(cells_.size() - stride_);
  }
  return taken;
}

void DenseRows::eliminate_cell(std::size_t cell, Trail* trail) {
  std::vector<std::int64_t> taken = take_rows_with(cell);
  const std::size_t pivots = is_equation(taken) ? stride_ : taken.size();
  budget_->spend(1 + (pivots * taken.size() / stride_ / stride_ / 16));
  for (std::size_t first = 0; first < pivots; first += stride_) {
    for (std::size_t second = first + stride_; second < taken.size(); second += stride_) {
      add_combination(Cells(taken).subspan(first), Cells(taken).subspan(second), cell);
    }
  }
  if (trail != nullptr) {
    trail->emplace_back(cell, std::move(taken));
  }
}

void DenseRows::eliminate(std::size_t first, std::size_t last, Trail* trail) {
  while (is_open()) {
    const auto cell = choose_cell(first_cell + first, first_cell + last);
    if (!cell) {
      return;
    }
    eliminate_cell(*cell, trail);
  }
}

std::optional<Point> DenseRows::retrace(const Trail& trail) const {
  std::vector<std::int64_t> values(stride_);
  Checked checked;
  for (const auto& [cell, rows] : trail | std::views::reverse) {
    std::int64_t low = -endless;
    std::int64_t high = endless;
    for (std::size_t start = 0; start < rows.size(); start += stride_) {
      std::int64_t rest = 0;
      for (std::size_t i = first_cell; i < stride_; ++i) {
        rest = checked.bounded(rest + checked.product(rows[start + i], values[i]));
      }
      if (is_finite(rows[start + low_cell])) {
        low = std::max(low, -divided_down(rest - rows[start + low_cell], rows[start + cell]));
      }
      if (is_finite(rows[start + high_cell])) {
        high = std::min(high, divided_down(rows[start + high_cell] - rest, rows[start + cell]));
      }
    }
    if (low > high || checked.overflowed) {
      return std::nullopt;
    }
    values[cell] = std::clamp<std::int64_t>(0, low, high);
  }
  return Point(values.begin() + first_cell, values.end());
}

void DenseRows::substitute_equations() {
  std::vector<std::size_t> solved;
  for (std::size_t cell = stride_; is_open() && cell-- > first_cell;) {
    const auto is_pivot = [&](std::size_t index) {
      const Cells cells = row(index);
      return is_equation(cells) && is_unit(cells[cell]) &&
             std::ranges::all_of(solved, [&](std::size_t other) { return cells[other] == 0; });
    };
    std::size_t index = 0;
    while (index < count() && !is_pivot(index)) {
      ++index;
    }
    if (index == count()) {
      continue;
    }
    std::vector<std::int64_t> pivot(row(index).begin(), row(index).end());
    if (pivot[cell] < 0) {
      negate(pivot);
    }
    std::vector<std::int64_t> taken = take_rows_with(cell);
    for (std::size_t start = 0; start < taken.size(); start += stride_) {
      add_combination(Cells(taken).subspan(start), pivot, cell);
    }
    std::ranges::copy(pivot, append_row().begin());
    settle_last_row();
    solved.push_back(cell);
  }
}

bool DenseRows::is_implied(std::size_t index, std::size_t end) {
  // No other row can make up for one that alone bounds some dimension in its direction.
  for (std::size_t cell = first_cell; cell < stride_; ++cell) {
    Usage usage;
    for (std::size_t other = 0; row(index)[cell] != 0 && other < count(); ++other) {
      usage.note(row(other), row(other)[cell]);
    }
    if (((end == low_cell) == (row(index)[cell] > 0) ? usage.lower : usage.upper) == 1) {
      return false;
    }
  }
  DenseRows beyond = *this;
  const Cells cells = beyond.row(index);
  const std::int64_t bound = cells[end];
  cells[low_cell] = end == low_cell ? -endless : bound + 1;
  cells[high_cell] = end == low_cell ? bound - 1 : endless;
  beyond.eliminate(0, stride_ - first_cell);
  return beyond.state_ == State::empty;
}

void DenseRows::simplify() {
  substitute_equations();
  for (std::size_t index = count(); is_open() && index-- > 0;) {
    for (const std::size_t end : {low_cell, high_cell}) {
      if (!is_equation(row(index)) && is_finite(row(index)[end]) && is_implied(index, end)) {
        row(index)[end] = end == low_cell ? -endless : endless;
      }
    }
  }
}

std::vector<LinearRow> DenseRows::rows() const {
  const auto end_of = [](std::int64_t end) {
    return is_finite(end) ? std::optional<Integer>(end) : std::nullopt;
  };
  std::vector<LinearRow> sparse;
  sparse.reserve(count());
  for (std::size_t start = 0; start < cells_.size(); start += stride_) {
    LinearRow row{.form = {},
                  .range = {.low = end_of(cells_[start + low_cell]),
                            .high = end_of(cells_[start + high_cell])}};
    for (std::size_t cell = first_cell; cell < stride_; ++cell) {
      if (cells_[start + cell] != 0) {
        row.form.push_back({.dimension = cell - first_cell, .coefficient = cells_[start + cell]});
      }
    }
    if (!row.range.is_everything()) {
      sparse.push_back(std::move(row));
    }
  }
  return sparse;
}

}  // namespace rtcheck::engine
