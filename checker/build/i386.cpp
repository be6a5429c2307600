#include "base/error.hpp"
#include "checker/build/prepare.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

std::vector<std::string> find_i386_driver() {
  const std::string driver = libexec_dir() / "driver-i386";
  if (!fs::exists(driver)) {
    throw UserError(
        "this file may be right only as 32-bit code, and this heapvet was built without its 32-bit "
        "driver: install the package g++-multilib and build heapvet again");
  }
  const auto works = [](std::vector<std::string> words) {
    words.emplace_back("--probe");
    try {
      return run_process({.arguments = words}).ok();
    } catch (const UserError&) {
      return false;
    }
  };
  if (works({driver})) return {driver};
  for (const char* emulator : {"qemu-i386", "qemu-i386-static"}) {
    if (works({emulator, driver})) return {emulator, driver};
  }
  throw UserError(
      "this file may be right only as 32-bit code, which this machine cannot run: install the "
      "packages qemu-user and g++-multilib");
}

}  // namespace

const std::vector<std::string>& i386_driver() {
  static const std::vector<std::string> words = find_i386_driver();
  return words;
}

}  // namespace heapvet
