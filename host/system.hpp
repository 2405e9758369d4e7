// The host of a POSIX system. This folder is the only part of the library that starts a thread or a process
// or opens a file, and nothing below it includes it.
#pragma once

#include "sate/host.hpp"

namespace sate {

class SystemHost final : public Host {
 public:
  double used_bytes() const override;
  std::uint64_t default_megabytes() const override;
  std::shared_ptr<void> repeat(std::chrono::milliseconds period,
                               const std::function<void()>& action) const override;
  std::future<void> start_thread(const std::function<void()>& work) const override;
  CommandOutput run_solver(const std::string& command, const Cnf& cnf, std::span<const Lit> units,
                           const Budget& budget) const override;
  void write_certificate(const std::string& folder, std::string_view name, const Cnf& cnf,
                         std::span<const Lit> units, const Budget& budget) const override;
  void remove_certificate(const std::string& folder, std::string_view name) const override;
};

inline const SystemHost system_host;

}  // namespace sate
