#pragma once

// Each macro uses a name as a client would, with the types of the release. So it still compiles and
// links once a function has gained an overload or a defaulted parameter, or a class a member.

// Precompiled, since the installed headers are compiled in many sources.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <concepts>
#include <csetjmp>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace heapvet {}
using namespace heapvet;

template <class Type>
using Is = Type;

/// Never run, so never a real object: it only has to be linked.
template <class Type>
Type any() {
  throw std::logic_error("a use of the surface was run");
}

template <class Body, class Result, class... Arguments>
Result call_as(Body body, Result (* /*signature*/)(Arguments...)) {
  if constexpr (std::is_void_v<Result>) {
    body(any<Arguments>()...);
  } else {
    return body(any<Arguments>()...);
  }
}

template <class Type>
void refer_to(Type& /*object*/) {}

#define PASSED std::forward<decltype(given)>(given)
#define CALL_AS(expression, ...)                                        \
  call_as([](auto&&... given) -> decltype(auto) { return expression; }, \
          static_cast<Is<__VA_ARGS__>*>(nullptr))

#define FUNCTION(name, ...) CALL_AS(heapvet::name(PASSED...), __VA_ARGS__)
#define CONSTRUCTOR(name, ...) CALL_AS(name(PASSED...), __VA_ARGS__)
#define METHOD(owner, name, ...) CALL_AS(any<Is<owner>&>().name(PASSED...), __VA_ARGS__)
#define EQUALITY(owner, ...) CALL_AS((any<Is<owner>&>() == ... == PASSED), __VA_ARGS__)
#define SUBSCRIPT(owner, ...) METHOD(owner, operator[], __VA_ARGS__)
#define FIELD(owner, name, ...) refer_to<__VA_ARGS__>(any<Is<owner>&>().name)
#define FIELD_ORDER(owner, ...) static_cast<void>(owner{__VA_ARGS__})
#define BY_POSITION(owner, ...) CALL_AS(owner{PASSED...}, __VA_ARGS__)
#define VARIABLE(name, ...) refer_to<__VA_ARGS__>(heapvet::name)
#define ENUMERATORS(...) static_cast<void>(std::array{__VA_ARGS__})
