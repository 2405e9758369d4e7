// A file descriptor that closes itself.
#pragma once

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

}  // namespace sate
