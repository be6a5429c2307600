#include <boost/test/unit_test.hpp>
#include <set>

#include "bench/detection/mutation/mutate.hpp"

namespace heapvet {
namespace {

using Bodies = std::set<std::string>;

/// What one kind of mutation makes of a function's body.
Bodies mutated_bodies(const std::string& body, std::string_view kind) {
  const std::string head = "int f(int a, int b) { ";
  const std::string source = head + body + " }";
  Bodies bodies;
  for (const Mutation& mutation : mutations_of(source)) {
    const std::string whole = mutated(source, mutation);
    if (mutation.kind != kind) continue;
    bodies.insert(whole.substr(head.size(), whole.size() - head.size() - 2));
  }
  return bodies;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(mutations)

BOOST_AUTO_TEST_CASE(operators_change_but_declarators_do_not) {
  BOOST_TEST(mutated_bodies("T* p = q; a += b >> c;", "operator") ==
             Bodies({"T* p = q; a -= b >> c;", "T* p = q; a = b >> c;", "T* p = q; a += b << c;"}));
}

BOOST_AUTO_TEST_CASE(constants_move_by_one_and_keep_their_suffix) {
  BOOST_TEST(mutated_bodies("g(0x10UL, 0);", "constant") ==
             Bodies({"g(17UL, 0);", "g(15UL, 0);", "g(0x10UL, 1);"}));
}

BOOST_AUTO_TEST_CASE(statements_go_but_declarations_and_last_returns_stay) {
  BOOST_TEST(
      mutated_bodies("int c = 1; if (a) return b; g(); return c;", "statement") ==
      Bodies({"int c = 1; if (a) ; g(); return c;", "int c = 1; if (a) return b; ; return c;"}));
}

BOOST_AUTO_TEST_CASE(whole_operands_are_swapped) {
  BOOST_TEST(mutated_bodies("return p->x[a] - g(b);", "operands") ==
             Bodies({"return g(b) - p->x[a];"}));
}

BOOST_AUTO_TEST_CASE(macros_are_mutated_but_not_includes_or_comments) {
  const std::string source = "#include <a1.h>\n/* 1 + 2 */\n#define SIZE 8\n";
  const std::vector<Mutation> found = mutations_of(source);
  BOOST_REQUIRE(found.size() == 2U);
  BOOST_TEST(mutated(source, found[0]).ends_with("#define SIZE 9\n"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet
