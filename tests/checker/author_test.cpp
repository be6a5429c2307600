#include "checker/find/author.hpp"

#include <boost/test/unit_test.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

/// The defines, word size and optimisation that one build file gives src/mm.c.
std::string read_from(const char* name, const std::string& text) {
  const Scratch scratch;
  scratch.write("src/mm.c", "int mm_init(void) { return 0; }\n");
  scratch.write(name, text);
  Submission submission(scratch.path(), scratch.path() / "unpacked");
  const AuthorBuild build = author_build(submission, *submission.all_files().at(0));
  std::string said;
  for (const std::string& define : build.defines) said += define + " ";
  return said + std::to_string(build.bits) + build.optimisation + (build.clang ? " clang" : "");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(the_authors_build)

BOOST_AUTO_TEST_CASE(variables_are_expanded_as_make_would) {
  BOOST_TEST(read_from("Makefile",
                       "CC = gcc\r\nCFLAGS = -Wall $(OPT) \\\r\n -m32 # -DNO\r\nOPT := "
                       "-O2\r\nCFLAGS += -D FIT=0\r\nOPT ?= -O0\r\n") == "-DFIT=0 32-O2");
  BOOST_TEST(read_from("src/makefile", "CC=/usr/bin/clang-14\nCPPFLAGS=-DA -DA\n") ==
             "-DA 0 clang");
}

BOOST_AUTO_TEST_CASE(only_the_branches_of_a_plain_make_count) {
  BOOST_TEST(read_from("Makefile",
                       "ifdef DEBUG\nCFLAGS = -DDEBUG\nelse ifeq ($(shell uname),Linux)\nCFLAGS = "
                       "-DLINUX\nelse\nCFLAGS = -DMAC\nendif\ndebug: CFLAGS += -DLOUD\n") ==
             "-DLINUX 0");
}

BOOST_AUTO_TEST_CASE(the_rule_for_the_main_file_outranks_those_for_other_targets) {
  BOOST_TEST(read_from("Makefile",
                       "all: driver\ndriver: mm.o\n\tcc -o $@ $^\nmm-dbg.o: mm.c\n\tcc -DDEBUG -c "
                       "$<\nmm.o: mm.c\n\tcc $(CFLAGS) -m64 -c $<\nCFLAGS = -O3\n") == "64-O3");
  BOOST_TEST(
      read_from(
          "Makefile",
          "driver: mm.o\n\tcc -o $@ $^\nmm-dbg.o: mm.c\n\tcc -DDEBUG -c $<\nCFLAGS = -O1\n") ==
      "0-O1");
}

BOOST_AUTO_TEST_CASE(nothing_is_run_and_a_circle_ends) {
  BOOST_TEST(
      read_from(
          "Makefile",
          "A = $(A)$(A)$(A)$(A)\nCFLAGS = -DX -DY=`id` -fplugin=x $(shell echo -DZ) $(A) $(") ==
      "-DX 0");
}

BOOST_AUTO_TEST_CASE(cmake_and_a_compilation_database_are_read_too) {
  BOOST_TEST(read_from("CMakeLists.txt",
                       "set(CMAKE_C_FLAGS \"${CMAKE_C_FLAGS} "
                       "-m32\")\nif(LOUD)\nadd_definitions(-DLOUD)\nendif()\nadd_compile_"
                       "definitions(FIT=1)\n") == "-DFIT=1 32");
  BOOST_TEST(
      read_from(
          "compile_commands.json",
          R"([{"file": "test.c", "command": "cc -DTEST"}, {"file": "/a/mm.c", "arguments": ["cc", "-DNDEBUG"]}])") ==
      "-DNDEBUG 0");
  BOOST_TEST(read_from("compile_commands.json", "[1, {") == "0");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
