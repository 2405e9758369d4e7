// All that a run may ask of the operating system: its memory use, threads, an outside solver, and the files
// of certificates. The readers and engines reach it through their Budget, and make no system call of their
// own.
//
// This class is also the bare host, which has none of these to offer. Every check with default options runs
// on it, so it suffices where there is no operating system. host/system.hpp has the one that offers them all.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <future>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "sate/budget.hpp"
#include "sate/cnf.hpp"
#include "sate/diagnostic.hpp"

namespace sate {

struct CommandOutput {
  std::string text;
  int status = 0;  // as the shell counts: 128 + n for signal n
};

class Host {
 public:
  virtual ~Host() = default;

  // The memory of the whole process, or 0 if that is not known. It must not allocate.
  virtual double used_bytes() const { return 0; }
  // The limit of a run that names none. Here it is three quarters of what 32 bits can address.
  virtual std::uint64_t default_megabytes() const { return 3072; }

  // Is told the stage of a run whenever its budget reads the clock, for a host that has no thread with which
  // to ask. It must not allocate.
  virtual void note_stage(const char* /*stage*/) const {}

  // Calls `action` from another thread once in each period, as long as the result is kept. Null if the host
  // has no threads.
  [[nodiscard]] virtual std::shared_ptr<void> repeat(std::chrono::milliseconds /*period*/,
                                                     const std::function<void()>& /*action*/) const {
    return nullptr;
  }
  // The future waits for the thread when it is destroyed.
  virtual std::future<void> start_thread(const std::function<void()>& /*work*/) const { lacks("threads"); }

  // Runs a shell command on a DIMACS file of the formula with these unit clauses. The file's name takes the
  // place of each {}, or else comes last. Throws LimitReached when the budget ends.
  virtual CommandOutput run_solver(const std::string& /*command*/, const Cnf& /*cnf*/,
                                   std::span<const Lit> /*units*/, const Budget& /*budget*/) const {
    lacks("processes");
  }

  // Refutes the formula with these unit clauses afresh, and writes FOLDER/NAME.cnf and FOLDER/NAME.drat (as
  // text), each whole or not at all. The folder is made if need be, and characters that do not suit a file
  // name are escaped as %XX. Throws InputError if a file cannot be written, InternalError if the formula is
  // satisfiable, and LimitReached.
  virtual void write_certificate(const std::string& /*folder*/, std::string_view /*name*/, const Cnf& /*cnf*/,
                                 std::span<const Lit> /*units*/, const Budget& /*budget*/) const {
    lacks("files");
  }
  // Removes those two files, which an earlier run may have left and which would be taken for this run's. They
  // need not exist, and without a folder nothing happens. Throws InputError if one cannot be removed.
  virtual void remove_certificate(const std::string& /*folder*/, std::string_view /*name*/) const {}

 private:
  [[noreturn]] static void lacks(const std::string& what) {
    throw InputError({}, "these options need " + what + ", which sate cannot use here");
  }
};

}  // namespace sate
