#include <boost/test/unit_test.hpp>
#include <string>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

/// A C module of csce313 whose blocks start with their size and a link, and lie on one list.
constexpr std::string_view kMilestoneStart = R"(
#include <stdlib.h>
typedef struct segment { size_t size; struct segment* next; } segment;
static segment* list;
static size_t unit;
unsigned init_allocator(unsigned block, unsigned length) {
  unit = block;
  list = malloc(ARENA);
  if (list) *list = (segment){length, NULL};
  return length;
}
void* my_malloc(unsigned length) {
  size_t need = (length + sizeof(segment) + unit - 1) / unit * unit;
  segment** link = &list;
  while (*link && (*link)->size < need) link = &(*link)->next;
  segment* found = *link;
  if (!found) return NULL;
  *link = found->next;
  if (found->size > need) {
    *link = (segment*)((char*)found + need);
    **link = (segment){found->size - need, found->next};
  }
  found->size = need;
  return found + 1;
}
)";

constexpr std::string_view kSalamiFree = "int my_free(void* payload) { return 0; }\n";

constexpr std::string_view kSingleListFree = R"(
int my_free(void* payload) {
  if (!payload) return 0;
  segment* freed = (segment*)payload - 1;
  freed->next = list;
  list = freed;
  return 0;
}
)";

Ran check_milestone(std::string_view free_function, std::string_view arena = "length") {
  const Scratch scratch;
  std::string source = "#define ARENA ";
  source.append(arena).append(kMilestoneStart).append(free_function);
  return run_heapvet({"check", scratch.write("my_allocator.c", source), "--budget", "40000"});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(csce313_milestones)

BOOST_AUTO_TEST_CASE(salami_and_single_list_pass_with_a_warning) {
  for (const std::string_view free_function : {kSalamiFree, kSingleListFree}) {
    const Ran ran = check_milestone(free_function);
    BOOST_TEST(ran.status == 0, ran.out << ran.err);
    BOOST_TEST(ran.out.find("warning[early-milestone]") != std::string::npos, ran.out);
  }
}

BOOST_AUTO_TEST_CASE(an_allocator_whose_arena_is_refused_does_not_pass) {
  const Ran ran = check_milestone(kSingleListFree, "(size_t)length << 20");
  BOOST_TEST((ran.status == 1 || ran.status == 2), ran.out << ran.err);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
