#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "authz/service/store/replica.hpp"

namespace rtcheck::service {

/// What a request is decided on.
struct Snapshot {
  Policy policy;
  store::Revision revision;
  std::string sha256;
  std::size_t unread_entries;
};

struct StoreSettings {
  std::string place;
  /// How long decisions continue after the store last confirmed that the snapshot is current.
  std::chrono::seconds max_staleness{10};
};

/// The policy of the files and the store, kept up to date, for any number of threads.
class LivePolicy {
 public:
  /// Throws authz::InputError or a store::Failure.
  LivePolicy(store::Paths paths, std::optional<StoreSettings> settings);

  [[nodiscard]] std::shared_ptr<const Snapshot> snapshot() const;
  /// Waits until the snapshot has at least that revision or the deadline passes, and returns it.
  [[nodiscard]] std::shared_ptr<const Snapshot> await(
      store::Revision least, std::chrono::steady_clock::time_point deadline) const;
  /// Whether the store confirmed the snapshot within `max_staleness`. Call this before `snapshot`.
  [[nodiscard]] bool is_fresh() const;
  [[nodiscard]] bool has_store() const { return settings_.has_value(); }

  /// The policy's warnings, and those about stored entries that the policy does not read.
  std::vector<Diagnostic> warnings();

  /// Reads the files again. On failure keeps the current policy and throws authz::InputError.
  void reload();
  /// Whether to retry a reload that failed because the files conflicted with the store's entries.
  /// Call it on the thread that reloads.
  [[nodiscard]] bool awaits_reload() const;

  // With a store only. These throw authz::InputError or a store::Failure.
  store::WriteResult write(const store::WriteRequest& write_request);
  std::string export_all();

 private:
  using Clock = std::chrono::steady_clock;

  void catch_up();
  void follow(const std::stop_token& stop);
  /// The caller must hold `replica_mutex_`.
  void publish();

  store::Paths paths_;
  std::optional<StoreSettings> settings_;
  /// Taken before the database's lock, which is taken before the replica's.
  std::mutex writing_mutex_;
  std::unique_ptr<store::Store> writing_;
  std::unique_ptr<store::Store> reading_;
  std::mutex replica_mutex_;
  store::Replica replica_;
  bool standby_lags_ = false;
  /// The revision and time at which a reload last failed because the files conflicted with the
  /// store.
  std::optional<std::pair<store::Revision, Clock::time_point>> last_failed_reload_;

  mutable std::mutex snapshot_mutex_;
  mutable std::condition_variable published_;
  std::shared_ptr<const Snapshot> snapshot_;
  std::atomic<Clock::time_point> fresh_until_ = Clock::time_point::max();
  std::jthread follower_;
};

}  // namespace rtcheck::service
