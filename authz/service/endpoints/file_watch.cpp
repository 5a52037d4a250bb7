#include "authz/service/endpoints/file_watch.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <utility>

namespace rtcheck::service {

// Polling sees every way to replace a file, such as a swap of a link above it, on any file system.
std::string FileWatch::look() const {
  std::string state;
  for (const std::filesystem::path& path : list_files_()) {
    struct stat status{};
    stat(path.c_str(), &status);
    state += fmt::format("{} {} {} {} {}\n", path.string(), status.st_ino, status.st_size,
                         status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
  }
  return state;
}

std::jthread FileWatch::start(std::function<void()> reload, std::function<bool()> is_due) {
  return std::jthread(
      [this, act = std::move(reload), is_wanted = std::move(is_due)](const std::stop_token& stop) {
        for (std::string earlier = loaded_; !stop.stop_requested();) {
          std::this_thread::sleep_for(std::chrono::milliseconds(200));
          const bool is_prodded = is_triggered_.exchange(false);
          const std::string now = look();
          // Files that are still changing may be half written.
          if (const bool is_settled = std::exchange(earlier, now) == now;
              is_prodded || (is_settled && (now != loaded_ || is_wanted()))) {
            loaded_ = now;
            act();
          }
        }
      });
}

}  // namespace rtcheck::service
