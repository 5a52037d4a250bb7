#include "engine/verifier/counter/hulls.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

namespace rtcheck::engine::counter {
namespace {

constexpr std::size_t max_forms = 48;
constexpr std::size_t max_examples = 24;
/// Sums and differences of all pairs are tried in states up to this width.
constexpr std::size_t widest_with_pairs = 4;
constexpr int growths_before_widening = 2;
constexpr int max_growths = 6;

/// The limits that transitions set on forms, whatever came before them.
using Thresholds = std::map<LinearForm, std::set<Integer>>;

bool is_within(const LinearForm& form, std::size_t width) {
  return !form.empty() && form.back().dimension < width;
}

void note_thresholds(const Region& region, Thresholds& thresholds) {
  for (const auto& [form, range] : region.system.rows) {
    if (!is_within(form, region.width)) {
      continue;
    }
    const auto [normal, limits] = primitive(form, range);
    for (const auto& end : {limits.low, limits.high}) {
      if (end) {
        thresholds[normal].insert(*end);
      }
    }
  }
}

/// The hull of one state.
class Hull {
 public:
  Hull(std::size_t width, std::vector<LinearForm> forms)
      : width_(width),
        equations_(axes(0, width)),
        forms_(std::move(forms)),
        growths_(forms_.size()) {}

  /// Whether it grew. Without thresholds it grows no more than it must.
  bool absorb(const Region& region, const Thresholds* thresholds, Regions& regions) {
    const auto added = regions.solver().ranges(region.system, forms_);
    if (!added) {
      return false;
    }
    if (!anchor_) {
      anchor_ = regions.sample(region);
      ranges_ = *added;
    }
    bool has_grown = weaken_equations(region, regions) || !region_;
    for (std::size_t i = 0; i < forms_.size(); ++i) {
      if (const Interval wider = ranges_[i].hull((*added)[i]); wider != ranges_[i]) {
        ranges_[i] = thresholds != nullptr ? widened(i, wider, *thresholds) : wider;
        has_grown = true;
      }
    }
    if (has_grown) {
      rebuild(regions);
    }
    return has_grown;
  }

  [[nodiscard]] const std::optional<Region>& region() const { return region_; }

 private:
  Interval widened(std::size_t index, Interval wider, const Thresholds& thresholds) {
    if (++growths_[index] <= growths_before_widening) {
      return wider;
    }
    static const std::set<Integer> no_limits;
    const auto found = thresholds.find(forms_[index]);
    const auto& limits =
        found != thresholds.end() && growths_[index] <= max_growths ? found->second : no_limits;
    if (wider.high && wider.high != ranges_[index].high) {
      const auto next = limits.lower_bound(*wider.high);
      wider.high = next != limits.end() ? std::optional(*next) : std::nullopt;
    }
    if (wider.low && wider.low != ranges_[index].low) {
      const auto next = limits.upper_bound(*wider.low);
      wider.low = next != limits.begin() ? std::optional(*std::prev(next)) : std::nullopt;
    }
    return wider;
  }

  /// A point of the region at which the form has another value than at the anchor.
  std::optional<Point> exception_to(const LinearForm& form, const Region& region,
                                    Regions& regions) const {
    const Integer value = value_at(form, anchor_.value_or(Point(width_)));
    for (const Interval& side : Interval::beside(value)) {
      Region beyond = region;
      beyond.system.rows.push_back({.form = form, .range = side});
      if (auto point = regions.sample(beyond)) {
        return point;
      }
    }
    return std::nullopt;
  }

  /// Makes the equations hold in the region too. A point that violates one removes it, and the
  /// others are combined with it so that they hold at that point.
  bool weaken_equations(const Region& region, Regions& regions) {
    const std::size_t before = equations_.size();
    for (std::size_t i = before; i-- > 0;) {
      const auto point = exception_to(equations_[i], region, regions);
      if (!point || !anchor_) {
        continue;
      }
      const auto error = [&](const LinearForm& form) {
        return value_at(form, *point) - value_at(form, *anchor_);
      };
      const LinearForm broken = equations_[i];
      equations_.erase(equations_.begin() + static_cast<std::ptrdiff_t>(i));
      for (LinearForm& other : equations_) {
        other = primitive(plus(plus({}, other, error(broken)), broken, -error(other)));
      }
    }
    return equations_.size() != before;
  }

  void rebuild(Regions& regions) {
    LinearSystem system{.dimensions = width_};
    for (const LinearForm& form : equations_) {
      system.rows.push_back(
          {.form = form,
           .range = Interval::exactly(value_at(form, anchor_.value_or(Point(width_))))});
    }
    for (std::size_t i = 0; i < forms_.size(); ++i) {
      system.rows.push_back({.form = forms_[i], .range = ranges_[i]});
    }
    region_ = regions.shadow(system, width_);
  }

  std::size_t width_;
  /// Forms that have the same value everywhere as at the anchor.
  std::vector<LinearForm> equations_;
  std::optional<Point> anchor_;
  std::vector<LinearForm> forms_;
  std::vector<Interval> ranges_;
  std::vector<int> growths_;
  std::optional<Region> region_;
};

Thresholds thresholds_of(const System& system, Regions& regions) {
  Thresholds thresholds;
  for (const Transition& transition : system.transitions) {
    const std::size_t before = system.states[transition.from].width();
    for (const auto& side : {axes(0, before), axes(before, transition.relation.width - before)}) {
      if (const auto values = regions.values_of(transition.relation.system, side)) {
        note_thresholds(*values, thresholds);
      }
    }
  }
  return thresholds;
}

std::vector<LinearForm> forms_for(std::size_t width, std::span<const Region> examples,
                                  const Thresholds& guards) {
  std::vector<LinearForm> forms = axes(0, width);
  const auto add = [&](LinearForm form) {
    if (forms.size() < max_forms && is_within(form, width) &&
        std::ranges::count(forms, form) == 0) {
      forms.push_back(std::move(form));
    }
  };
  std::ranges::for_each(std::views::keys(guards), add);
  for (const Region& example : examples) {
    for (const LinearRow& row : example.system.rows) {
      add(primitive(row.form));
    }
  }
  for (std::size_t x = 0; width <= widest_with_pairs && x < width; ++x) {
    for (std::size_t y = x + 1; y < width; ++y) {
      add({{.dimension = x}, {.dimension = y, .coefficient = -1}});
      add({{.dimension = x}, {.dimension = y}});
    }
  }
  return forms;
}

}  // namespace

StateRegions inductive_hulls(const System& system, const StateRegions& examples, Regions& regions) {
  const Thresholds thresholds = thresholds_of(system, regions);
  IdVector<StateId, Hull> hulls;
  IdVector<StateId, std::vector<const Transition*>> leaving(system.states.size());
  std::deque<StateId> waiting;
  for (const StateId state : system.states.ids()) {
    const auto some =
        std::span(examples[state]).first(std::min(examples[state].size(), max_examples));
    const std::size_t width = system.states[state].width();
    hulls.add(Hull(width, forms_for(width, some, thresholds)));
    for (const Region& example : some) {
      hulls[state].absorb(example, nullptr, regions);
    }
    waiting.push_back(state);
  }
  hulls[StateId::start].absorb({}, nullptr, regions);
  for (const Transition& transition : system.transitions) {
    leaving[transition.from].push_back(&transition);
  }
  for (; !waiting.empty(); waiting.pop_front()) {
    for (const Transition* transition : leaving[waiting.front()]) {
      const auto& from = hulls[transition->from].region();
      const auto image = from ? regions.image(*from, transition->relation) : std::nullopt;
      // No cycle runs through the goal, so it need not be widened.
      if (image &&
          hulls[transition->to].absorb(
              *image, transition->to == StateId::goal ? nullptr : &thresholds, regions) &&
          std::find(waiting.begin() + 1, waiting.end(), transition->to) == waiting.end()) {
        waiting.push_back(transition->to);
      }
    }
  }
  StateRegions result(system.states.size());
  for (const StateId state : system.states.ids()) {
    if (const auto& region = hulls[state].region()) {
      result[state].push_back(*region);
    }
  }
  return result;
}

}  // namespace rtcheck::engine::counter
