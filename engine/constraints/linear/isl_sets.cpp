#include "engine/constraints/linear/isl_sets.hpp"

#include <isl/aff.h>
#include <isl/ctx.h>
#include <isl/ilp.h>
#include <isl/local_space.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/point.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace rtcheck::engine {
namespace {

/// isl reports an error, its operation quota included, through a null or negative result.
struct IslFailure : std::runtime_error {
  IslFailure() : std::runtime_error("isl failed") {}
};

template <auto Free>
struct Deleter {
  void operator()(auto* object) const { Free(object); }
};
template <class T, auto Free>
using Owned = std::unique_ptr<T, Deleter<Free>>;
using Val = Owned<isl_val, isl_val_free>;
using Matrix = Owned<isl_mat, isl_mat_free>;
using BasicSet = Owned<isl_basic_set, isl_basic_set_free>;
using Set = Owned<isl_set, isl_set_free>;

template <class T>
T* checked(T* result) {
  if (result == nullptr) {
    throw IslFailure();
  }
  return result;
}

int checked(int size_or_truth) {
  if (size_or_truth < 0) {
    throw IslFailure();
  }
  return size_or_truth;
}

isl_val* to_isl(isl_ctx* context, const Integer& number) {
  const auto small = number.to_int64();
  return small ? isl_val_int_from_si(context, *small)
               : isl_val_read_from_str(context, number.to_string().c_str());
}

/// Converts and frees an isl value. An infinite one gives nothing, like an open end of an Interval.
std::optional<Integer> to_end(isl_val* taken) {
  const Val value(checked(taken));
  if (checked(isl_val_is_infty(value.get())) + checked(isl_val_is_neginfty(value.get())) > 0) {
    return std::nullopt;
  }
  if (checked(isl_val_is_int(value.get())) == 0) {
    throw IslFailure();
  }
  if (checked(isl_val_n_abs_num_chunks(value.get(), sizeof(std::uint32_t))) <= 1) {
    return isl_val_get_num_si(value.get());
  }
  const std::unique_ptr<char, decltype(&std::free)> text(checked(isl_val_to_str(value.get())),
                                                         std::free);
  return Integer::parse(text.get());
}

Integer to_integer(isl_val* taken) {
  if (auto number = to_end(taken)) {
    return *number;
  }
  throw IslFailure();
}

/// One matrix row: `sign * (form - end)`.
struct Side {
  const LinearForm* form;
  Integer end;
  Integer sign;
};

isl_mat* to_matrix(isl_ctx* context, const std::vector<Side>& sides, std::size_t dimensions) {
  isl_mat* matrix =
      isl_mat_add_zero_rows(isl_mat_alloc(context, 0, static_cast<unsigned>(dimensions + 1)),
                            static_cast<unsigned>(sides.size()));
  for (int row = 0; const Side& side : sides) {
    matrix = isl_mat_set_element_val(matrix, row, 0, to_isl(context, -side.end * side.sign));
    for (const LinearTerm& term : *side.form) {
      matrix = isl_mat_set_element_val(matrix, row, static_cast<int>(term.dimension + 1),
                                       to_isl(context, term.coefficient * side.sign));
    }
    ++row;
  }
  return matrix;
}

/// The projection of a system onto its first `kept` dimensions.
BasicSet to_set(isl_ctx* context, const LinearSystem& system, std::size_t kept) {
  std::vector<Side> equalities;
  std::vector<Side> inequalities;
  for (const auto& [form, range] : system.rows) {
    if (const auto value = range.only_value()) {
      equalities.push_back({.form = &form, .end = *value, .sign = 1});
      continue;
    }
    if (range.low) {
      inequalities.push_back({.form = &form, .end = *range.low, .sign = 1});
    }
    if (range.high) {
      inequalities.push_back({.form = &form, .end = *range.high, .sign = -1});
    }
  }
  isl_basic_set* set = isl_basic_set_from_constraint_matrices(
      isl_space_set_alloc(context, 0, static_cast<unsigned>(system.dimensions)),
      to_matrix(context, equalities, system.dimensions),
      to_matrix(context, inequalities, system.dimensions), isl_dim_cst, isl_dim_set, isl_dim_div,
      isl_dim_param);
  return BasicSet(
      checked(isl_basic_set_project_out(set, isl_dim_set, static_cast<unsigned>(kept),
                                        static_cast<unsigned>(system.dimensions - kept))));
}

void append_rows(isl_mat* taken, bool equalities, LinearSystem& system) {
  const Matrix matrix(checked(taken));
  const int columns = checked(isl_mat_cols(matrix.get()));
  system.dimensions = static_cast<std::size_t>(columns) - 1;
  for (int row = 0; row < checked(isl_mat_rows(matrix.get())); ++row) {
    LinearForm form;
    for (int column = 1; column < columns; ++column) {
      Integer coefficient = to_integer(isl_mat_get_element_val(matrix.get(), row, column));
      if (coefficient != 0) {
        form.push_back({.dimension = static_cast<std::size_t>(column) - 1,
                        .coefficient = std::move(coefficient)});
      }
    }
    const Integer end = -to_integer(isl_mat_get_element_val(matrix.get(), row, 0));
    system.rows.push_back({.form = std::move(form),
                           .range = equalities ? Interval::exactly(end) : Interval::at_least(end)});
  }
}

/// isl's existential variables become the last dimensions.
LinearSystem to_system(const BasicSet& set) {
  LinearSystem system;
  append_rows(isl_basic_set_equalities_matrix(set.get(), isl_dim_cst, isl_dim_set, isl_dim_div,
                                              isl_dim_param),
              true, system);
  append_rows(isl_basic_set_inequalities_matrix(set.get(), isl_dim_cst, isl_dim_set, isl_dim_div,
                                                isl_dim_param),
              false, system);
  return system;
}

std::vector<LinearSystem> to_systems(isl_set* taken) {
  const Set set(checked(taken));
  const Owned<isl_basic_set_list, isl_basic_set_list_free> list(
      checked(isl_set_get_basic_set_list(set.get())));
  const int count = checked(isl_basic_set_list_size(list.get()));
  std::vector<LinearSystem> pieces;
  pieces.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) {
    pieces.push_back(to_system(BasicSet(checked(isl_basic_set_list_get_at(list.get(), i)))));
  }
  return pieces;
}

bool is_empty(const BasicSet& set) { return checked(isl_basic_set_is_empty(set.get())) != 0; }

Interval range_over(isl_set* set, const LinearForm& form) {
  isl_aff* sum = isl_aff_zero_on_domain(isl_local_space_from_space(isl_set_get_space(set)));
  for (const LinearTerm& term : form) {
    sum = isl_aff_set_coefficient_val(sum, isl_dim_in, static_cast<int>(term.dimension),
                                      to_isl(isl_set_get_ctx(set), term.coefficient));
  }
  const Owned<isl_aff, isl_aff_free> objective(checked(sum));
  return {.low = to_end(isl_set_min_val(set, objective.get())),
          .high = to_end(isl_set_max_val(set, objective.get()))};
}

/// How much more than usual an operation costs, given the size of the tableau and its numbers.
std::uint64_t operation_cost(const LinearSystem& system) {
  std::size_t bits = 0;
  for (const auto& [form, range] : system.rows) {
    bits = std::max(bits, range.bits());
    for (const LinearTerm& term : form) {
      bits = std::max(bits, term.coefficient.bits());
    }
  }
  return (1 + (system.dimensions * (system.dimensions + system.rows.size()) / 128)) *
         (1 + (bits / 256));
}

}  // namespace

IslSets::IslSets(Budget& budget) : budget_(&budget), context_(nullptr, isl_ctx_free) {}

// isl can be given a quota but does not say what it used. So the work is tried under ever larger
// quotas, each charged to the budget in advance.
template <class Work>
auto IslSets::metered(const LinearSystem& system, const Work& work) {
  if (!context_) {
    context_.reset(checked(isl_ctx_alloc()));
    isl_options_set_on_error(context_.get(), ISL_ON_ERROR_CONTINUE);
  }
  const std::uint64_t weight = operation_cost(system);
  for (std::uint64_t quota = 1024;; quota *= 4) {
    budget_->spend(2 * quota * weight);
    isl_ctx_reset_error(context_.get());
    isl_ctx_reset_operations(context_.get());
    isl_ctx_set_max_operations(context_.get(), quota);
    try {
      auto result = work(context_.get());
      if (isl_ctx_last_error(context_.get()) == isl_error_none) {
        return result;
      }
    } catch (const IslFailure&) {  // NOLINT(bugprone-empty-catch): judged below, with the rest
    }
    // Past its quota isl refuses every allocation, whichever error it reported last.
    const Val probe(isl_val_zero(context_.get()));
    if (probe && isl_ctx_last_error(context_.get()) != isl_error_quota) {
      throw IslFailure();
    }
  }
}

std::optional<std::vector<Interval>> IslSets::ranges(const LinearSystem& system,
                                                     std::span<const LinearForm> forms) {
  return metered(system, [&](isl_ctx* context) -> std::optional<std::vector<Interval>> {
    BasicSet points = to_set(context, system, system.dimensions);
    if (is_empty(points)) {
      return std::nullopt;
    }
    const Set set(checked(isl_set_from_basic_set(points.release())));
    std::vector<Interval> result;
    result.reserve(forms.size());
    for (const LinearForm& form : forms) {
      result.push_back(range_over(set.get(), form));
    }
    return result;
  });
}

std::optional<LinearSystem> IslSets::project(const LinearSystem& system, std::size_t kept) {
  return metered(system, [&](isl_ctx* context) -> std::optional<LinearSystem> {
    BasicSet shadow = to_set(context, system, kept);
    if (is_empty(shadow)) {
      return std::nullopt;
    }
    return to_system(BasicSet(checked(
        isl_basic_set_remove_redundancies(isl_basic_set_detect_equalities(shadow.release())))));
  });
}

std::vector<LinearSystem> IslSets::complement(const LinearSystem& system, std::size_t kept) {
  return metered(system, [&](isl_ctx* context) {
    return to_systems(
        isl_set_complement(isl_set_from_basic_set(to_set(context, system, kept).release())));
  });
}

std::optional<LinearSystem> IslSets::coalesce(const LinearSystem& first, const LinearSystem& second,
                                              std::size_t kept) {
  return metered(first, [&](isl_ctx* context) {
    BasicSet left = to_set(context, first, kept);
    BasicSet right = to_set(context, second, kept);
    const auto pieces =
        to_systems(isl_set_coalesce(isl_basic_set_union(left.release(), right.release())));
    return pieces.size() == 1 ? std::optional(pieces.front()) : std::nullopt;
  });
}

std::optional<Point> IslSets::sample(const LinearSystem& system) {
  return metered(system, [&](isl_ctx* context) -> std::optional<Point> {
    const Owned<isl_point, isl_point_free> found(
        checked(isl_basic_set_sample_point(to_set(context, system, system.dimensions).release())));
    if (checked(isl_point_is_void(found.get())) != 0) {
      return std::nullopt;
    }
    Point point;
    for (std::size_t x = 0; x < system.dimensions; ++x) {
      point.push_back(
          to_integer(isl_point_get_coordinate_val(found.get(), isl_dim_set, static_cast<int>(x))));
    }
    return point;
  });
}

}  // namespace rtcheck::engine
