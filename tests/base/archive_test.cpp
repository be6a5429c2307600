#include <archive.h>
#include <archive_entry.h>

#include <boost/test/unit_test.hpp>
#include <set>

#include "base/archive/extract.hpp"
#include "base/archive/zip_writer.hpp"
#include "base/error.hpp"
#include "tests/support/command.hpp"

namespace heapvet {
namespace {

struct TarEntry {
  enum Kind { File, SymbolicLink, HardLink, Pipe };
  std::string name;
  std::string text;  ///< Its contents, or a link's target.
  Kind kind = File;
};

struct ArchiveBench {
  test::Scratch scratch;
  fs::path folder = scratch.path() / "inside/unpacked";

  fs::path tar_of(const std::vector<TarEntry>& entries) const {
    fs::path file = scratch.path() / "made.tar.gz";
    archive* writer = archive_write_new();
    archive_write_set_format_filter_by_ext(writer, file.c_str());
    archive_write_open_filename(writer, file.c_str());
    for (const auto& [name, text, kind] : entries) {
      archive_entry* entry = archive_entry_new();
      archive_entry_set_pathname(entry, name.c_str());
      archive_entry_set_mode(entry, kind == TarEntry::SymbolicLink ? AE_IFLNK
                                    : kind == TarEntry::Pipe       ? AE_IFIFO
                                                                   : AE_IFREG);
      if (kind == TarEntry::SymbolicLink) archive_entry_set_symlink(entry, text.c_str());
      if (kind == TarEntry::HardLink) archive_entry_set_hardlink(entry, text.c_str());
      if (kind == TarEntry::File) archive_entry_set_size(entry, std::ssize(text));
      archive_write_header(writer, entry);
      if (kind == TarEntry::File) archive_write_data(writer, text.data(), text.size());
      archive_entry_free(entry);
    }
    archive_write_free(writer);
    return file;
  }

  /// All but folders, anywhere in the scratch folder, as NAME=CONTENTS.
  std::string all_files() const {
    std::set<std::string> found;
    for (const auto& entry : fs::recursive_directory_iterator(scratch.path())) {
      if (fs::is_directory(entry.symlink_status()) || is_archive(entry)) continue;
      BOOST_TEST_REQUIRE(fs::is_regular_file(entry.symlink_status()), entry);
      found.insert(entry.path().lexically_relative(folder).string() + "=" + test::file_text(entry));
    }
    std::string text;
    for (const std::string& file : found) text += file + " ";
    return text;
  }

  std::string refusal(const fs::path& file, ArchiveLimits limits = {}) const {
    try {
      extract_archive(file, folder, limits);
    } catch (const UserError& error) {
      return error.what();
    }
    return "no refusal";
  }
};

BOOST_FIXTURE_TEST_SUITE(archives, ArchiveBench)

BOOST_AUTO_TEST_CASE(write_nothing_outside_their_folder) {
  extract_archive(tar_of({{"../up", "x"},
                          {"a/../../../far", "x"},
                          {"..\\windows", "x"},
                          {"door", "..", TarEntry::SymbolicLink},
                          {"door/through", "1"},
                          {"/rooted", "2"},
                          {"pipe", "", TarEntry::Pipe},
                          {"./src\\mm.c", "3"}}),
                  folder);
  BOOST_TEST(all_files() == "door/through=1 rooted=2 src/mm.c=3 ");
}

BOOST_AUTO_TEST_CASE(keep_only_links_to_their_own_files) {
  const fs::path secret = scratch.write("inside/secret", "s");
  extract_archive(tar_of({{"src/mm.c", "../draft.c", TarEntry::SymbolicLink},
                          {"draft.c", "d"},
                          {"twin.c", "draft.c", TarEntry::HardLink},
                          {"one.h", secret, TarEntry::SymbolicLink},
                          {"two.h", "../secret", TarEntry::SymbolicLink},
                          {"three.h", secret, TarEntry::HardLink},
                          {"four.h", "../secret", TarEntry::HardLink}}),
                  folder);
  BOOST_TEST(all_files() == "../secret=s draft.c=d src/mm.c=d twin.c=d ");
}

BOOST_AUTO_TEST_CASE(do_not_expand_without_bound) {
  const ArchiveLimits limits = {1U << 20U, 4};
  const std::string too_large = "made.tar.gz: cannot be unpacked: it expands to more than 1 MiB";
  const std::string half(600'000, '\0');
  BOOST_TEST(refusal(tar_of({{"a", half}}), limits) == "no refusal");
  BOOST_TEST(refusal(tar_of({{"a", half}, {"b", half}}), limits) == too_large);
  BOOST_TEST(refusal(tar_of({{"a", half}, {"c", "a", TarEntry::HardLink}}), limits) == too_large);
  BOOST_TEST(refusal(tar_of({{"../dropped", half + half}}), limits) == too_large);
  BOOST_TEST(refusal(tar_of({{"d/e/f/g/h", ""}}), limits).ends_with("than 4 files and folders"));
}

BOOST_AUTO_TEST_CASE(keep_names_in_any_script) {
  ZipWriter zip;
  zip.add("Zoë 李/mm.c", "z");
  extract_archive(scratch.write("class.ZIP", zip.finish()), folder);
  BOOST_TEST(all_files() == "Zoë 李/mm.c=z ");
}

BOOST_AUTO_TEST_CASE(that_are_damaged_are_the_users_error) {
  ZipWriter zip;
  zip.add_copy("text", test::source_dir() / "README.md");
  BOOST_TEST(
      refusal(scratch.write("cut.zip", zip.finish().substr(0, 500))).starts_with("cut.zip: "));
  BOOST_TEST(refusal(scratch.write("text.zip", "int main() {}")).starts_with("text.zip: "));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace heapvet
