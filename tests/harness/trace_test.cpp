#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "harness/compose/random.hpp"
#include "harness/trace/bytes.hpp"
#include "harness/trace/text.hpp"

using namespace heapvet;
using namespace std::string_view_literals;

namespace {

constexpr std::string_view kEveryOperation =
    "init 8192 64\nfill 0x41\na = malloc 24\nb = calloc 4 8\na = realloc a 100\n"
    "c = realloc NULL 0xffffffffffffffff\nd = aligned 64 1\nfail-os 2 onward\nmove-break 16\n"
    "root a 3\nlink a 8 b 1\nlink a 8 NULL\nunroot a\ncollect\nfree-inside d 4\nfree b\n"
    "free-again b\nfree NULL\nfree-foreign\ne = realloc a 7\nfill mixed\nrelease\ninit\n";

std::string trace_error(std::string_view text) {
  try {
    parse_trace(text);
  } catch (const TraceError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(traces)

BOOST_AUTO_TEST_CASE(every_operation_survives_both_encodings) {
  const Trace trace = parse_trace(kEveryOperation);
  for (const Operation& row : kOperations) {
    BOOST_TEST(std::ranges::count(trace.calls, row.op, &Call::op) > 0, row.name);
  }
  BOOST_TEST(to_text(trace) == kEveryOperation);
  BOOST_TEST(to_text(parse_trace(to_file_text(trace))) == kEveryOperation);
  BOOST_TEST(to_text(decode_trace(encode_trace(trace))) == kEveryOperation);
}

BOOST_AUTO_TEST_CASE(stored_version_1_bytes_keep_their_meaning) {
  const auto body = "\x00\x18\x03\x04\x08\x02\x01\xAC\x02\x01\x02\x01\x00"sv;
  const auto meaning = "a = malloc 24\nb = calloc 4 8\na = realloc a 300\nfree b\nfree NULL\n"sv;
  BOOST_TEST(to_text(decode_trace(body)) == meaning);
  BOOST_TEST(to_text(decode_trace("\x89HV\x01" + std::string(body))) == meaning);
}

BOOST_AUTO_TEST_CASE(any_bytes_decode_to_a_trace_that_reads_back) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(random.index(80), '\0');
    for (char& byte : bytes) byte = static_cast<char>(random.below(random.one_in(2) ? 18 : 256));
    const Trace trace = decode_trace(bytes);
    BOOST_REQUIRE(tidy(parse_trace(to_text(trace))).calls == trace.calls);
    BOOST_REQUIRE(decode_trace(encode_trace(trace)).calls == trace.calls);
  }
}

BOOST_AUTO_TEST_CASE(text_is_read_as_people_type_it) {
  BOOST_TEST(to_text(parse_trace("# note\n\n\tBig=MALLOC\xC2\xA0"
                                 "0X10 # why\r\nFree  Big\nfree null")) ==
             "Big = malloc 16\nfree Big\nfree NULL\n");
}

BOOST_AUTO_TEST_CASE(an_error_names_the_line_and_the_cause) {
  BOOST_TEST(trace_error("a = malloc 1\nfree b") == "line 2: no block is named 'b' yet");
  BOOST_TEST(trace_error("a = malloc") == "line 1: malloc lacks a number");
  BOOST_TEST(trace_error("a = malloc -1").starts_with("line 1: '-1' is not a whole number"));
  BOOST_TEST(trace_error("a = malloc 99999999999999999999").ends_with("does not fit 64 bits"));
  BOOST_TEST(trace_error("malloc 8").starts_with("line 1: the result needs a name"));
  BOOST_TEST(
      trace_error("a = malloc 1\nfree a\nfree a").starts_with("line 3: 'a' was freed on line 2"));
  BOOST_TEST(trace_error("heapvet-trace 2").starts_with("line 1: this trace has format version 2"));
}

BOOST_AUTO_TEST_CASE(tidy_drops_calls_on_missing_blocks_and_renames_in_order) {
  Trace trace =
      parse_trace("x = malloc 1\ny = malloc 2\nfree x\nfree y\nz = malloc 3\ninit\nfree z");
  trace.calls.erase(trace.calls.begin());
  BOOST_TEST(to_text(tidy(trace)) == "a = malloc 2\nfree a\nb = malloc 3\ninit\n");
}

BOOST_AUTO_TEST_SUITE_END()
