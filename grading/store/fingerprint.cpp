#include "grading/store/fingerprint.hpp"

#include <fmt/core.h>

#include <xxhash.h>
#include <array>
#include <fstream>

#include "checker/build/toolchain.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {

Fingerprint& Fingerprint::add(std::string_view text) {
  state_ = XXH64(text.data(), text.size(), state_);
  return *this;
}

void Fingerprint::add_file(const fs::path& file) {
  constexpr unsigned kMostChunks = 4096;  // More than any submission may hold.
  std::error_code error;
  const fs::file_status status = fs::symlink_status(file, error);
  if (fs::is_symlink(status)) add(fs::read_symlink(file, error).native());
  if (!fs::is_regular_file(status)) return;
  std::ifstream in(file, std::ios::binary);
  std::array<char, 65536> chunk;
  for (unsigned count = 0; in && count < kMostChunks; ++count) {
    in.read(chunk.data(), chunk.size());
    add({chunk.data(), static_cast<std::size_t>(in.gcount())});
  }
}

Fingerprint& Fingerprint::add_path(const fs::path& path) {
  add_file(path);
  std::error_code error;
  if (!fs::is_directory(fs::symlink_status(path, error))) return *this;
  for (const fs::path& entry : entries_of(path)) {
    if (entry.filename() != ".git") add(entry.filename().native()).add_path(entry);
  }
  return add("/");
}

Fingerprint& Fingerprint::add(const HandIn& submission) {
  const Student& student = submission.student;
  add(student.submission).add(student.name).add(student.id).add(student.late ? "late" : "");
  if (!submission.folder.empty()) add_path(submission.folder);
  for (const HandIn::File& file : submission.files) add(file.name).add_path(file.source);
  return *this;
}

Fingerprint& Fingerprint::add(const Lab& lab) {
  add(lab.name);
  for (const fs::path& path : files_of_lab(lab)) add_path(fs::canonical(path));
  return *this;
}

std::string Fingerprint::text() const { return fmt::format("{:016x}", state_); }

Fingerprint own_fingerprint() {
  return Fingerprint().add_path(own_program()).add_path(libexec_dir()).add_path(share_dir());
}

Fingerprint toolchain_fingerprint() {
  Fingerprint found;
  for (const auto& program : {find_clang(), find_program("ld.lld"), find_program("gcc"),
                              find_program("g++"), find_program("qemu-i386")}) {
    found.add(program ? std::to_string(fs::file_size(*program)) : "");
  }
  return found;
}

}  // namespace heapvet
