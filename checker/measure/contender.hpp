#pragma once

#include "checker/build/prepare.hpp"
#include "host/protocol/native.hpp"

namespace heapvet {

/// The variant that a submission's throughput is a ratio to, unless its lab names another.
inline constexpr const char* kReferenceVariant = "tlsf";

/// One allocator, as `bench` and `run` take it.
struct Contender {
  std::string name;
  NativeChoice native;
  std::optional<Build> watched;  ///< For counting steps, which a library cannot do.
  fs::path preloaded;            ///< The file of mimalloc or jemalloc.
  bool assumes_32_bits = false;
  std::shared_ptr<const Prepared> prepared;  ///< Keeps a submission's files.
};

/// "system", then mimalloc and jemalloc where they are installed.
std::vector<std::string> library_names();

/// A library, a variant, or each part of a submission. Throws UserError.
std::vector<Contender> contenders_for(const std::string& subject, const std::string& lab);

/// Builds a submission's part with optimisation. Throws UserError.
Contender contender_of(const Part& part, std::string name);

}  // namespace heapvet
