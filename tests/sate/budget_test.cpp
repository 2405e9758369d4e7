#include "sate/budget.hpp"

#include "sate/host.hpp"
#include "tests/support/catch.hpp"

namespace sate {
namespace {

TEST_CASE("A counted budget allows exactly its number of polls") {
  const Budget budget(Polls{3});
  for (int poll = 0; poll < 3; ++poll) budget.poll();
  CHECK(budget.stop() == Stop::none);
  CHECK(budget.polls_left() == 0U);
  CHECK_THROWS_WITH(budget.poll(), "the limit of 3 counted steps was reached");
  CHECK(budget.stop() == Stop::time);
}

TEST_CASE("The polls of a share count for the budget above it") {
  Budget whole(Polls{10});
  Budget cancellable(whole, 0);
  const Budget small(cancellable, Polls{4});
  small.spend(5);
  CHECK(small.stop() == Stop::time);
  CHECK(whole.stop() == Stop::none);

  const Budget large(cancellable, Polls{100});
  CHECK(large.polls_left() == 5U);
  large.spend(5);
  CHECK_THROWS_WITH(large.poll(), "the limit of 10 counted steps was reached");
}

TEST_CASE("A budget without a counted limit counts nothing, even for a share that does") {
  Budget whole;
  const Budget share(whole, Polls{4});
  share.poll();
  CHECK(share.polls_spent() == 1);
  CHECK(whole.polls_spent() == 0);
  CHECK_FALSE(whole.polls_left());
}

TEST_CASE("A budget that was cancelled stays so when its polls run out") {
  Budget budget(Polls{1});
  budget.cancel();
  budget.spend(2);
  CHECK(budget.stop() == Stop::cancelled);
}

TEST_CASE("Without a thread to watch them, the polls notice an interrupt, also through a share") {
  std::atomic<bool> interrupt = false;
  Budget whole({.interrupt = &interrupt});
  const Budget share(whole, 0);
  const auto poll_often = [&] {
    for (int poll = 0; poll < 512; ++poll) share.poll();
  };
  poll_often();
  interrupt = true;
  CHECK_THROWS_WITH(poll_often(), "interrupted");
}

TEST_CASE("Without a thread to watch it, the memory is kept to the host's default limit") {
  struct FullHost : Host {
    double used_bytes() const override { return 3e6; }
    std::uint64_t default_megabytes() const override { return 2; }
  } const host;
  const Budget budget(Limits{}, host);
  budget.spend(1000);
  CHECK_THROWS_WITH(budget.poll(), "the memory limit of 2 MB was reached");
}

}  // namespace
}  // namespace sate
