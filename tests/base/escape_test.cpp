#include "base/text/escape.hpp"

#include <boost/test/unit_test.hpp>
#include <random>

#include "tests/support/command.hpp"

namespace heapvet::test {

BOOST_AUTO_TEST_SUITE(escapes)

BOOST_AUTO_TEST_CASE(stray_bytes_are_replaced_and_characters_kept) {
  BOOST_TEST(valid_utf8("caf\xC3\xA9 \xF0\x9F\x99\x82") == "caf\xC3\xA9 \xF0\x9F\x99\x82");
  BOOST_TEST(valid_utf8("caf\xE9!") == "caf\uFFFD!");
  BOOST_TEST(valid_utf8("\xC0\xAF") == "\uFFFD\uFFFD");            // overlong
  BOOST_TEST(valid_utf8("\xED\xA0\x80") == "\uFFFD\uFFFD\uFFFD");  // a surrogate
  BOOST_TEST(valid_utf8("a\xE2\x82") == "a\uFFFD\uFFFD");          // cut short
}

BOOST_AUTO_TEST_CASE(a_terminal_gets_no_control_characters) {
  BOOST_TEST(terminal_text("\x1b[2J\r\a\x7f\tx\n") == "\\x1b[2J\\x0d\\x07\\x7f\tx\n");
  BOOST_TEST(terminal_line("a\nb\xC2\x9B"
                           "1m\xE2\x80\xAE") == "a\\x0ab\\u009b1m\\u202e");
}

BOOST_AUTO_TEST_CASE(markup_stays_text) {
  BOOST_TEST(markup_text(std::string("<a b=\"c\" d='e'>&]]>\0", 20)) ==
             "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;]]&gt;\\x00");
}

BOOST_AUTO_TEST_CASE(a_csv_field_is_no_formula) {
  BOOST_TEST(csv_field("plain name") == "plain name");
  BOOST_TEST(csv_field("a,\"b\"\n") == "\"a,\"\"b\"\"\n\"");
  for (const std::string formula : {"=1+1", "+1", "-1", "@SUM(A1)", " =1"}) {
    BOOST_TEST(csv_field(formula) == "'" + formula);
  }
}

BOOST_AUTO_TEST_CASE(a_shell_reads_back_every_word) {
  std::mt19937 random(1);
  std::vector<std::string> words = {"",  "a b", "it's", "$(echo x)", "`x`",
                                    "~", "*",   "\\",   "a\nb'\\"};
  for (int count = 0; count < 300; ++count) {
    std::string& word = words.emplace_back(1 + random() % 6, ' ');
    for (char& byte : word) byte = static_cast<char>(1 + random() % (count % 2 == 0 ? 255 : 126));
  }
  std::string expected;
  for (const std::string& word : words) expected += "<" + word + ">";
  const std::string command = "printf '<%s>' " + shell_command(words);
  BOOST_TEST(terminal_line(command) == command);
  BOOST_TEST(run({"bash", "-c", command}).out == expected);
}

BOOST_AUTO_TEST_CASE(c_source_is_not_escaped_from) {
  BOOST_TEST(c_string("a\"\\\n\x01"
                      "7?") == R"("a\"\\\n\0017\?")");
  BOOST_TEST(c_comment_text("*/ int x; /*\n\\") == "* / int x; / *\\x0a\\.");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
