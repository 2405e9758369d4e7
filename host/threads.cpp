#include <condition_variable>
#include <mutex>
#include <thread>

#include "host/system.hpp"

namespace sate {

// The destructor of a jthread wakes it and waits for it to end.
std::shared_ptr<void> SystemHost::repeat(std::chrono::milliseconds period,
                                         const std::function<void()>& action) const {
  const auto wake = std::make_shared<std::condition_variable_any>();  // the thread itself must not allocate
  return std::make_shared<std::jthread>([wake, period, action](const std::stop_token& dropped) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    while (!wake->wait_for(lock, dropped, period, [&] { return dropped.stop_requested(); })) action();
  });
}

std::future<void> SystemHost::start_thread(const std::function<void()>& work) const {
  return std::async(std::launch::async, work);
}

}  // namespace sate
