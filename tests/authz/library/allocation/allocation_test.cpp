#include <gtest/gtest.h>

#include <cstdlib>
#include <new>
#include <rtcheck/rtcheck.hpp>

// A program of its own, because it replaces the allocator.
namespace {

std::size_t& allocations() {
  static std::size_t count = 0;
  return count;
}

}  // namespace

// NOLINTBEGIN(*-no-malloc, misc-const-correctness)
[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations();
  void* memory = std::malloc(size);
  return memory != nullptr ? memory : throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*unused*/) noexcept {
  std::free(memory);
}
// NOLINTEND(*-no-malloc, misc-const-correctness)

namespace rtcheck {
namespace {

TEST(Allocation, AUsualRequestNeedsNoneOnceItsWorkspaceIsWarm) {
  const Policy policy = Policy::parse({{.name = "f", .text = R"(
      ?d.view <- ?d.viewer | ?d.parent.view
      doc:a.parent <- dir:b; dir:b.viewer <- Staff.member; Staff.member <- Devs.member
      Devs.member <- Ann
      A.pay <- A.spender(limit >= 3n^2 + 1) except A.frozen
      A.spender(limit: ?l) <- A.spender(limit >= ?l).delegate(limit: ?l)
      A.spender(limit: 100) <- Ben; Ben.delegate(limit: 50) <- Ann; A.frozen <- Eve)"}});
  ASSERT_GT(allocations(), 0U);
  for (const auto& [request, verdict] : std::vector<std::pair<Request, Verdict>>{
           {{.owner = "Staff", .role = "member", .member = "Ann"}, Verdict::permit},
           {{.owner = "doc:a", .role = "view", .member = "Ann"}, Verdict::permit},
           {{.owner = "doc:a", .role = "view", .member = "a stranger with a long name"},
            Verdict::deny},
           {{.owner = "A", .role = "pay", .member = "Ann", .with = {{"n", 4}}}, Verdict::permit},
           {{.owner = "A", .role = "pay", .member = "Ann", .with = {{"n", 5}}}, Verdict::deny}}) {
    // Each processor has a workspace of its own to warm, should the thread move.
    int allocating = 0;
    for (int i = 0; i < 1000; ++i) {
      const std::size_t before = allocations();
      const Verdict found = policy.decide(request).verdict;
      allocating += allocations() > before ? 1 : 0;
      ASSERT_EQ(found, verdict);
    }
    EXPECT_LT(allocating, 20) << request.role << ' ' << request.member;
  }
}

}  // namespace
}  // namespace rtcheck
