#include "authz/library/decide/parameters.hpp"

#include <fmt/core.h>

#include <limits>
#include <stdexcept>
#include "authz/support/json/request_json.hpp"
#include "engine/text/near_name.hpp"
#include "engine/text/unicode.hpp"
#include "policy/check/list_parameters.hpp"
#include "policy/syntax/literals.hpp"

namespace rtcheck::authz {
namespace {

using engine::Sorts;

/// Turns a request's value into the engine's. What it cannot read comes out unbound.
class Converter {
 public:
  Converter(Sorts wanted, const policy::Policy& checked, engine::ValuePool& pool)
      : wanted_(wanted), checked_(checked), pool_(pool) {}

  engine::Value operator()(bool truth) const { return engine::Value::boolean(truth); }
  engine::Value operator()(std::int64_t number) const { return pool_.integer(number); }

  engine::Value operator()(const BigInteger& number) const {
    const bool is_negative = number.decimal.starts_with('-');
    const auto reading =
        engine::read_number(std::string_view(number.decimal).substr(is_negative ? 1 : 0));
    const auto* size = std::get_if<engine::Integer>(&reading);
    return size == nullptr ? engine::Value::unbound() : pool_.integer(is_negative ? -*size : *size);
  }

  engine::Value operator()(const std::string& text) const {
    if (const auto seconds = wanted_ == Sorts::integer ? policy::read_time(text) : std::nullopt) {
      return pool_.integer(*seconds);
    }
    return engine::is_valid_utf8(text) ? checked_.canonical(pool_.string(text))
                                       : engine::Value::unbound();
  }

  engine::Value operator()(const std::vector<ListItem>& items) const {
    std::vector<engine::Value> values;
    for (const ListItem& item : items) {
      if (values.emplace_back(std::visit(*this, item)).is_unbound()) {
        return engine::Value::unbound();
      }
    }
    return pool_.list(values);
  }

  engine::Value operator()(const Text& untyped) const {
    const std::string& text = untyped.text;
    if (wanted_ == Sorts::boolean && (text == "true" || text == "false")) {
      return (*this)(text == "true");
    }
    if (const auto items = wanted_ == Sorts::list ? read_list_json(text) : std::nullopt) {
      return (*this)(*items);
    }
    return wanted_ == Sorts::integer && !policy::read_time(text) ? (*this)(BigInteger{text})
                                                                 : (*this)(text);
  }

 private:
  Sorts wanted_;
  const policy::Policy& checked_;
  engine::ValuePool& pool_;
};

std::string advice_for(Sorts sort) {
  switch (sort) {
    case Sorts::integer:
      return fmt::format(
          "give a decimal integer of at most {} digits, or an RFC 3339 time such as "
          "2027-01-01T09:30:00Z",
          engine::max_digits);
    case Sorts::boolean: return "give true or false";
    case Sorts::list:
      return R"(give a JSON array of integers, strings and booleans, such as ["dev", "ops"])";
    default: return "give a string in UTF-8";
  }
}

Diagnostic unused(const std::string& name, const policy::Policy& checked, std::size_t earlier) {
  engine::NearName near(name);
  if (engine::NearName::is_worth_searching(earlier)) {
    for (const policy::Parameter& parameter : checked.names->parameters) {
      near.consider(parameter.name);
    }
  }
  return {
      .severity = Severity::warning,
      .message = fmt::format("the policy never uses the parameter `{}`", engine::printable(name)),
      .hint = near.hint_or("attributes come from statements, never from a request")};
}

}  // namespace

ParameterValues::ParameterValues(const policy::Policy& checked)
    : checked_(&checked),
      clock_(checked.fixes_clock() ? engine::none<engine::ParameterId> : checked.clock()),
      has_default_time_(checked.fixes_clock()) {
  for (const policy::Parameter& parameter : checked.names->parameters) {
    values_.push_back(parameter.fallback);
  }
}

engine::Values ParameterValues::bind(const Request& request, engine::ValuePool& pool,
                                     std::vector<Diagnostic>& diagnostics) {
  if (clock_ != engine::none<engine::ParameterId>) {
    values_[index_of(clock_)] = pool.integer(current_time());
  } else if (has_default_time_) [[unlikely]] {
    // A declared default must not keep credentials from expiring.
    time_beside_default_ = request.with.contains(std::string(policy::clock_parameter))
                               ? std::nullopt
                               : std::optional(current_time());
  }
  auto next = given_.begin();
  auto entry = request.with.begin();
  for (; entry != request.with.end() && next != given_.end() &&
         engine::same_text(entry->first, next->name);
       ++entry, ++next) {
    const auto* number = std::get_if<std::int64_t>(&entry->second);
    if (number != nullptr && next->is_integer && engine::Value::fits_small(*number)) {
      values_[index_of(next->id)] = engine::Value::small(*number);
    } else {
      convert(next->id, entry->second, pool, diagnostics);
    }
  }
  if (entry != request.with.end() || next != given_.end()) {
    bind_others(next, {entry, request.with.end()}, pool, diagnostics);
  }
  return values_;
}

[[gnu::noinline]] void ParameterValues::check_list_items(const policy::Formula& role,
                                                         const engine::ValuePool& pool,
                                                         std::vector<Diagnostic>& diagnostics) {
  const policy::Names& names = *checked_->names;
  if (!names.item_types) {
    return;
  }
  const auto or_any = [&](engine::Value name) {
    return pool.text(name).empty() ? engine::Value::unbound() : name;
  };
  for (const policy::ItemTypes::Demand& demand : names.item_types->demands) {
    engine::Value& list = values_[index_of(demand.list)];
    const engine::Values items = list.sort() == Sorts::list ? pool.items(list) : engine::Values();
    const auto item = std::ranges::find_if(
        items, [&](engine::Value each) { return (each.sort() & demand.sorts) == Sorts::nothing; });
    const engine::Span* place = item == items.end()
                                    ? nullptr
                                    : demand.place_for({.owner = or_any(role.operands[1].value),
                                                        .name = or_any(role.path[0].role)});
    if (place == nullptr) {
      continue;
    }
    const policy::Parameter& parameter = names.parameters[demand.list];
    diagnostics.push_back(
        {.severity = parameter.is_from_credential ? Severity::warning : Severity::error,
         .message =
             fmt::format("item {} of `{}` is of type {}, which the negated condition at {} "
                         "would pass over{}",
                         1 + (item - items.begin()), parameter.name,
                         policy::type_name(item->sort()), checked_->sources->place(*place),
                         parameter.is_from_credential ? ", so the list counts as missing" : ""),
         .hint = "give every item in the type that the condition tests, such as 22 for \"22\""});
    // As in `convert_for_credentials`, a credential must not turn the requests of others into
    // errors.
    list = parameter.is_from_credential ? engine::Value::unbound() : list;
  }
}

std::int64_t ParameterValues::credentials_time(const engine::ValuePool& pool) const {
  if (time_beside_default_) {
    return *time_beside_default_;
  }
  const engine::Value now = values_[index_of(checked_->clock())];
  if (!now.is_integer()) {
    throw std::logic_error("the request has no time");
  }
  const engine::Integer time = pool.number(now);
  return time.to_int64().value_or(time.sign() * std::numeric_limits<std::int64_t>::max());
}

/// The slow path of `bind`: binds the parameters from the first one whose name differs from the
/// last request's.
[[gnu::noinline]] void ParameterValues::bind_others(std::vector<Given>::iterator first_stale,
                                                    Entries entries, engine::ValuePool& pool,
                                                    std::vector<Diagnostic>& diagnostics) {
  const policy::Names& names = *checked_->names;
  for (const Given& stale : std::span(first_stale, given_.end())) {
    for (auto id = stale.id; id != clock_ && id != engine::none<engine::ParameterId>;
         id = names.parameters[id].next_of_name) {
      values_[index_of(id)] = names.parameters[id].fallback;
    }
  }
  given_.erase(first_stale, given_.end());
  for (const auto& [name, value] : entries) {
    if (const auto known = names.parameter_ids.find(name); known == names.parameter_ids.end()) {
      diagnostics.push_back(unused(name, *checked_, diagnostics.size()));
    } else {
      given_.push_back({.name = known->first,
                        .id = known->second,
                        .is_integer = names.parameters[known->second].sort == Sorts::integer &&
                                      !names.parameters[known->second].is_from_credential});
      convert(known->second, value, pool, diagnostics);
    }
  }
}

[[gnu::noinline]] void ParameterValues::convert(engine::ParameterId id, const rtcheck::Value& given,
                                                engine::ValuePool& pool,
                                                std::vector<Diagnostic>& diagnostics) {
  const policy::Parameter& parameter = checked_->names->parameters[id];
  if (parameter.is_from_credential) {
    convert_for_credentials(id, given, pool, diagnostics);
    return;
  }
  const Sorts sort = parameter.sort.value_or(Sorts::nothing);
  const engine::Value value = std::visit(Converter(sort, *checked_, pool), given);
  values_[index_of(id)] = value;
  if (value.sort() != sort) {
    diagnostics.push_back({.message = fmt::format("the value of `{}` is not a valid {}",
                                                  parameter.name, policy::type_name(sort)),
                           .hint = advice_for(sort)});
  }
}

/// A value of another type is not an error here, or one credential could break other people's
/// requests.
void ParameterValues::convert_for_credentials(engine::ParameterId first,
                                              const rtcheck::Value& given, engine::ValuePool& pool,
                                              std::vector<Diagnostic>& diagnostics) {
  const auto& parameters = checked_->names->parameters;
  bool is_used = false;
  for (auto id = first; id != engine::none<engine::ParameterId>; id = parameters[id].next_of_name) {
    const Sorts sort = parameters[id].sort.value_or(Sorts::nothing);
    const engine::Value value = std::visit(Converter(sort, *checked_, pool), given);
    values_[index_of(id)] = value.sort() == sort ? value : engine::Value::unbound();
    is_used |= value.sort() == sort;
  }
  if (!is_used) {
    diagnostics.push_back(
        {.severity = Severity::warning,
         .message = fmt::format(
             "only credentials use `{}`, and with another type, so it counts as missing",
             parameters[first].name),
         .hint = advice_for(parameters[first].sort.value_or(Sorts::nothing))});
  }
}

}  // namespace rtcheck::authz
