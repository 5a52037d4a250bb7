#include "authz/list/listing.hpp"

#include <algorithm>

#include "authz/list/mentioned.hpp"

namespace rtcheck::authz {
namespace {

std::string Request::* field_for(Search::Open open) {
  if (open == Search::Open::role) {
    return &Request::role;
  }
  return open == Search::Open::owner ? &Request::owner : &Request::member;
}

bool must_stop(const Options& options) {
  return options.stop.stop_requested() ||
         (options.deadline && std::chrono::steady_clock::now() >= *options.deadline);
}

/// So that `after` gives away no name that is denied.
void end_at_last_permit(const Search& search, Listing& listing) {
  while (!listing.entries.empty() && listing.entries.back().verdict != Verdict::permit) {
    listing.entries.pop_back();
  }
  listing.after = listing.entries.empty() ? search.after : listing.entries.back().name;
}

void decide_in_order(const Decider& decider, const Search& search, Request request,
                     const Options& options, std::vector<std::string_view> names,
                     Listing& listing) {
  // A heap, since a page needs only the first of them in order.
  std::ranges::make_heap(names, std::greater());
  listing.after = search.after;
  for (std::size_t permits = 0; !names.empty(); names.pop_back()) {
    std::ranges::pop_heap(names, std::greater());
    request.*field_for(search.open) = names.back();
    const Verdict verdict = decider.answer(request, options).verdict;
    if (verdict == Verdict::permit && permits++ == search.limit) {
      end_at_last_permit(search, listing);
      break;
    }
    // A decision that was cut short is made again on the next page. The first is not, so that
    // paging ends.
    const bool is_last = must_stop(options);
    if (is_last && verdict != Verdict::permit && verdict != Verdict::deny &&
        listing.after != search.after) {
      break;
    }
    if (verdict != Verdict::deny) {
      listing.entries.push_back(
          {.name = std::string(names.back()),
           .verdict = verdict == Verdict::error ? Verdict::unknown : verdict});
    }
    listing.after = names.back();
    if (is_last) {
      names.pop_back();
      break;
    }
  }
  listing.has_more = !names.empty();
}

void try_names(const Decider& decider, const Search& search, Options options, Listing& listing) {
  options.explain = Explain::nothing;
  Request fixed = search.request;
  fixed.credentials.clear();
  (fixed.*field_for(search.open)).clear();
  // Whatever is wrong with the request shows even if there is no name to try.
  Answer trial = decider.answer(fixed, {.budget = 1, .bound = options.bound});
  std::ranges::move(trial.diagnostics, std::back_inserter(listing.diagnostics));
  if (trial.verdict == Verdict::error) {
    listing.has_error = true;
    return;
  }
  const policy::Policy& checked = decider.loaded().checked;
  auto names = search.open == Search::Open::role ? mentioned_roles(checked)
                                                 : mentioned_principals(checked, fixed);
  std::erase_if(names, [&](std::string_view name) {
    return (search.after && name <= *search.after) || (search.accepts && !search.accepts(name));
  });
  decide_in_order(decider, search, fixed, options, std::move(names), listing);
}

}  // namespace

Listing list(const Decider& decider, const Search& search, const Options& options) {
  Listing listing;
  try {
    if (search.request.credentials.empty()) {
      try_names(decider, search, options, listing);
    } else if (const auto extended =
                   decider.presenting(search.request.credentials, listing.diagnostics)) {
      try_names(*extended, search, options, listing);
    } else {
      listing.has_error = true;
    }
  } catch (const std::exception& failure) {
    return {.has_error = true,
            .diagnostics = {{.message = std::string("cannot list: ") + failure.what(),
                             .hint = "memory may have run out"}}};
  }
  return listing;
}

}  // namespace rtcheck::authz
