#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <limits>

#include "tests/bench/decisions/harness.hpp"

// The floor: code that knows the shape of each workload, and keeps no proof.
namespace bench {
namespace {

using Index = std::uint32_t;
constexpr Index nobody = std::numeric_limits<Index>::max();

template <class T>
using ByName = boost::unordered_flat_map<std::string, T>;

/// Records that refer to each other by their places.
template <class Record>
struct Records {
  Index operator[](std::string_view name) {
    const auto [entry, is_new] =
        places.try_emplace(std::string(name), static_cast<Index>(all.size()));
    if (is_new) {
      all.emplace_back();
    }
    return entry->second;
  }
  void link(std::string_view name, Index Record::* field, Index target) {
    const Index place = (*this)[name];
    all[place].*field = target;
  }

  ByName<Index> places;
  std::vector<Record> all;
};

void walk_rbac(const Job& job) {
  struct Role {};
  Records<Role> roles;
  ByName<Index> users;
  ByName<Index> permissions;
  measure_load([&] {
    read_facts(job, [&](const Fact& fact) {
      (fact.kind == "member" ? users : permissions)[std::string(fact.first)] = roles[fact.second];
    });
  });
  measure_checks(job, [&](const Request& request) {
    const auto user = users.find(request.member);
    const auto permission = permissions.find(request.resource);
    return user != users.end() && permission != permissions.end() &&
           user->second == permission->second;
  });
}

class Drive {
 public:
  void add(const Fact& fact) {
    if (fact.kind == "member") {
      auto& held = users_.try_emplace(std::string(fact.first), no_groups).first->second;
      held[held[0] == nobody ? 0 : 1] = groups_[fact.second];
    } else if (fact.kind == "nested") {
      groups_.link(fact.first, &Group::parent, groups_[fact.second]);
    } else if (fact.kind == "share") {
      folders_.link(fact.first, &Folder::viewers, groups_[fact.second]);
    } else if (fact.first.starts_with("folder:")) {
      folders_.link(fact.first, &Folder::parent, folders_[fact.second]);
    } else {
      documents_[std::string(fact.first)] = folders_[fact.second];
    }
  }

  bool allows(const Request& request) {
    const auto user = users_.find(request.member);
    const auto document = documents_.find(request.resource);
    if (user == users_.end() || document == documents_.end()) {
      return false;
    }
    ++mark_;
    for (Index group : user->second) {
      for (; group != nobody; group = groups_.all[group].parent) {
        groups_.all[group].mark = mark_;
      }
    }
    for (Index folder = document->second; folder != nobody; folder = folders_.all[folder].parent) {
      if (groups_.all[folders_.all[folder].viewers].mark == mark_) {
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr std::array<Index, 2> no_groups{nobody, nobody};
  struct Group {
    Index parent = nobody;
    Index mark = 0;
  };
  struct Folder {
    Index parent = nobody;
    Index viewers = nobody;
  };

  ByName<std::array<Index, 2>> users_;
  ByName<Index> documents_;
  Records<Group> groups_;
  Records<Folder> folders_;
  Index mark_ = 0;
};

void walk_delegation(const Job& job) {
  struct Spender {
    std::int64_t limit = 0;
    Index giver = nobody;
    bool is_frozen = false;
  };
  Records<Spender> spenders;
  measure_load([&] {
    read_facts(job, [&](const Fact& fact) {
      const Index giver = fact.kind == "delegate" ? spenders[fact.second] : nobody;
      const Index place = spenders[fact.first];
      if (fact.kind == "frozen") {
        spenders.all[place].is_frozen = true;
      } else {
        spenders.all[place] = {.limit = fact.number, .giver = giver};
      }
    });
  });
  measure_checks(job, [&](const Request& request) {
    const auto user = spenders.places.find(request.member);
    if (user == spenders.places.end()) {
      return false;
    }
    std::int64_t needed = request.numbers[0];
    for (Index at = user->second; at != nobody; at = spenders.all[at].giver) {
      if (spenders.all[at].is_frozen || spenders.all[at].limit < needed) {
        return false;
      }
      needed = spenders.all[at].limit;
    }
    return true;
  });
}

}  // namespace

void run_floor(const Job& job) {
  if (job.workload == "rbac") {
    walk_rbac(job);
  } else if (job.workload == "delegation") {
    walk_delegation(job);
  } else if (job.workload == "drive") {
    Drive drive;
    measure_load([&] { read_facts(job, [&](const Fact& fact) { drive.add(fact); }); });
    measure_checks(job, [&](const Request& request) { return drive.allows(request); });
  } else {
    measure_checks(job, [](const Request& request) {
      const auto [a, b, c] = request.numbers;
      return request.member == "Charlie" && (3 * c) - (4 * a * a) - (2 * b) >= 0;
    });
  }
}

}  // namespace bench
