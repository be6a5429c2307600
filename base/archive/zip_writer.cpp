#include "base/archive/zip_writer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <stdexcept>

namespace heapvet {

ZipWriter::ZipWriter() : writer_(archive_write_new(), archive_write_free) {
  const auto append = [](archive*, void* bytes, const void* data, std::size_t size) {
    static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
    return static_cast<la_ssize_t>(size);
  };
  archive_write_set_format_zip(writer_.get());
  archive_write_set_bytes_in_last_block(writer_.get(), 1);
  expect(archive_write_open(writer_.get(), &bytes_, nullptr, append, nullptr) == ARCHIVE_OK);
}

void ZipWriter::add(const fs::path& name, std::string_view contents, bool executable) {
  constexpr std::time_t kFixedDate = 946'728'000;
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       archive_entry_free);
  archive_entry_set_pathname(entry.get(), name.c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | (executable ? 0755 : 0644));
  archive_entry_set_size(entry.get(), std::ssize(contents));
  archive_entry_set_mtime(entry.get(), kFixedDate, 0);
  expect(archive_write_header(writer_.get(), entry.get()) >= ARCHIVE_WARN);
  expect(archive_write_data(writer_.get(), contents.data(), contents.size()) ==
         std::ssize(contents));
}

void ZipWriter::add_copy(const fs::path& name, const fs::path& source) {
  if (!fs::is_directory(source)) {
    const fs::perms mode = fs::status(source).permissions();
    add(name, read_file(source, std::uintmax_t{1} << 30U),
        (mode & fs::perms::owner_exec) != fs::perms::none);
    return;
  }
  for (const fs::path& entry : entries_of(source)) add_copy(name / entry.filename(), entry);
}

std::string ZipWriter::finish() {
  expect(archive_write_close(writer_.get()) == ARCHIVE_OK);
  return std::move(bytes_);
}

void ZipWriter::expect(bool done) const {
  if (done) return;
  const char* reason = archive_error_string(writer_.get());
  throw std::runtime_error(reason != nullptr ? reason : "libarchive cannot write the zip");
}

}  // namespace heapvet
