#include "authz/service/endpoints/live_policy.hpp"

#include "authz/service/endpoints/log.hpp"
#include "authz/service/store/archive.hpp"
#include "authz/support/input_error.hpp"

namespace rtcheck::service {
namespace {

/// Well below the smallest `max_staleness` that can be set.
constexpr std::chrono::milliseconds heartbeat{250};

}  // namespace

LivePolicy::LivePolicy(store::Paths paths, std::optional<StoreSettings> settings)
    : paths_(std::move(paths)),
      settings_(std::move(settings)),
      replica_(std::make_shared<const store::BasePolicy>(store::BasePolicy::read(paths_))) {
  publish();
  if (!settings_) {
    return;
  }
  writing_ = std::make_unique<store::Store>(settings_->place, store::IfAbsent::create);
  if (writing_->is_new()) {
    note("made a new, empty store");
  }
  reading_ = std::make_unique<store::Store>(settings_->place, store::IfAbsent::fail);
  catch_up();
  if (!replica_.policy()) {
    throw authz::InputError("the service cannot start on this store",
                            "mend the files, or remove the entry with `rtcheck store change`");
  }
  // Loading a large store may take so long that the snapshot is already stale.
  catch_up();
  follower_ = std::jthread([this](const std::stop_token& stop) { follow(stop); });
}

std::shared_ptr<const Snapshot> LivePolicy::snapshot() const {
  const std::scoped_lock lock(snapshot_mutex_);
  return snapshot_;
}

std::shared_ptr<const Snapshot> LivePolicy::await(
    store::Revision least, std::chrono::steady_clock::time_point deadline) const {
  std::unique_lock lock(snapshot_mutex_);
  published_.wait_until(lock, deadline, [&] { return snapshot_->revision >= least; });
  return snapshot_;
}

bool LivePolicy::is_fresh() const { return !settings_ || Clock::now() < fresh_until_.load(); }

void LivePolicy::publish() {
  auto next =
      std::make_shared<const Snapshot>(Snapshot{.policy = replica_.policy(),
                                                .revision = replica_.cursor().revision,
                                                .sha256 = replica_.base().sha256,
                                                .unread_entries = replica_.unread().size()});
  if (!next->policy && snapshot_->policy) {
    note("the store's entries do not fit these policy files, so nothing is decided",
         next->policy.diagnostics());
  }
  {
    const std::scoped_lock lock(snapshot_mutex_);
    snapshot_.swap(next);
  }
  published_.notify_all();
}

void LivePolicy::catch_up() {
  const std::scoped_lock lock(replica_mutex_);
  const store::Updates updates = reading_->updates_since(replica_.cursor());
  if (updates.cursor.stamp != replica_.cursor().stamp) {
    replica_.follow(updates);
    publish();
  }
  fresh_until_ = updates.complete_until + settings_.value_or(StoreSettings{}).max_staleness;
  const bool lags = updates.is_from_standby && !is_fresh();
  if (std::exchange(standby_lags_, lags) != lags) {
    note(lags ? "the store is a standby that does not follow its primary, so nothing is decided"
              : "the standby follows its primary again");
  }
}

void LivePolicy::follow(const std::stop_token& stop) {
  for (std::string last_failure; !stop.stop_requested();) {
    try {
      reading_->wait(heartbeat);
      catch_up();
      if (!std::exchange(last_failure, "").empty()) {
        note("the store is back");
      }
    } catch (const std::exception& failure) {
      if (dynamic_cast<const store::Replaced*>(&failure) != nullptr) {
        fresh_until_ = Clock::time_point::min();
      }
      if (std::exchange(last_failure, failure.what()) != failure.what()) {
        note("cannot read the store: " + last_failure);
      }
      std::this_thread::sleep_for(heartbeat);
    }
  }
}

void LivePolicy::reload() {
  last_failed_reload_.reset();
  auto base = std::make_shared<const store::BasePolicy>(store::BasePolicy::read(paths_));
  const std::scoped_lock lock(replica_mutex_);
  last_failed_reload_.emplace(replica_.cursor().revision, Clock::now());
  replica_.rebase(std::move(base));
  last_failed_reload_.reset();
  publish();
}

std::vector<Diagnostic> LivePolicy::warnings() {
  const std::scoped_lock lock(replica_mutex_);
  std::vector<Diagnostic> all = replica_.policy().diagnostics();
  std::ranges::move(replica_.unread().warnings(), std::back_inserter(all));
  return all;
}

bool LivePolicy::awaits_reload() const {
  // Each attempt costs a full load, so do not retry after every write.
  return last_failed_reload_ && snapshot()->revision != last_failed_reload_->first &&
         Clock::now() > last_failed_reload_->second + std::chrono::seconds(2);
}

store::WriteResult LivePolicy::write(const store::WriteRequest& write_request) {
  const std::scoped_lock writing_lock(writing_mutex_);
  store::Store::Writer writer(*writing_);
  const std::scoped_lock lock(replica_mutex_);
  try {
    store::WriteResult result = replica_.write(write_request, writer);
    publish();
    return result;
  } catch (...) {
    // The replica may have caught up with the store even though the write failed.
    publish();
    throw;
  }
}

std::string LivePolicy::export_all() {
  const std::scoped_lock lock(writing_mutex_);
  try {
    return export_store(writing_->updates_since({}));
  } catch (const store::Failure&) {
    // An idle connection may have outlived its server.
    return export_store(writing_->updates_since({}));
  }
}

}  // namespace rtcheck::service
