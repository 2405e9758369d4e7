// A file descriptor that closes itself.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <string>
#include <utility>

namespace sate {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (valid()) ::close(number_);
  }

  bool valid() const { return number_ >= 0; }
  int number() const { return number_; }
  void close() { *this = Descriptor(); }

  // Appends what one read() gives, and returns its result.
  ssize_t read_into(std::string& text) const {
    std::array<char, 1U << 16U> buffer{};
    const ssize_t count = read(number_, buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
    return count;
  }

 private:
  int number_;
};

// Neither end passes to a program that is started later. False, with errno set, if the system refuses.
inline bool open_pipe(Descriptor& reading, Descriptor& writing) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  reading = Descriptor(ends[0]);
  writing = Descriptor(ends[1]);
  return true;
}

}  // namespace sate
