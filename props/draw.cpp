#include <rapidcheck.h>

#include <algorithm>

#include "props/program.hpp"

namespace heapvet {
namespace {

/// Uniform whatever the case's size, which only sets the number of calls. Shrinks toward 0.
Bytes draw_below(Bytes end) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<Bytes>(0, std::max<Bytes>(end, 1)));
}

template <class Container>
auto draw_from(const Container& items) {
  return *std::next(items.begin(), static_cast<std::ptrdiff_t>(draw_below(items.size())));
}

/// Draws the next call for rapidcheck's state machine: first an operation that the program can make
/// now, and then its arguments. Every choice is a number that rapidcheck shrinks toward 0, so the
/// plainest alternative always comes first.
class CallDrawer {
 public:
  CallDrawer(const Program& program, const Specification& specification, Mix mix)
      : program_(program), specification_(specification), mix_(mix) {}

  Call draw() const {
    if (!program_.started && specification_.offers(Op::Init)) return init();
    const std::vector<Op> menu = weighted_operations();
    return with_arguments(draw_from(menu));
  }

 private:
  bool tries(Trigger trigger) const {
    return mix_ == Mix::Unusual && specification_.stance(trigger) != Stance::Never;
  }

  /// Each operation that is possible now, repeated as often as its weight. An operation that is
  /// not added here is never drawn.
  std::vector<Op> weighted_operations() const {
    std::vector<Op> menu;
    const auto add = [&](Op op, std::size_t weight, bool possible) {
      if (possible) menu.insert(menu.end(), weight, op);
    };
    const auto offered = [&](Op op) { return mix_ != Mix::Crowded && specification_.offers(op); };
    const bool holds = !program_.live.empty();
    add(Op::Malloc, 40, true);
    add(Op::Free, 28, holds || tries(Trigger::FreeNull));
    add(Op::Realloc, 14, offered(Op::Realloc) && holds);
    add(Op::Calloc, 5, offered(Op::Calloc));
    add(Op::Aligned, 6, offered(Op::Aligned));
    add(Op::Root, 20, offered(Op::Collect) && holds);
    add(Op::Link, 24, offered(Op::Collect) && holds);
    add(Op::Unroot, 4, offered(Op::Collect) && !program_.rooted.empty());
    add(Op::Collect, 6, offered(Op::Collect));
    add(Op::Fill, 1, mix_ == Mix::Unusual);
    add(Op::Init, 1, offered(Op::Init) && tries(Trigger::SecondInit));
    add(Op::Release, 1, offered(Op::Release) && tries(Trigger::AfterRelease));
    add(Op::FailOs, 3, tries(Trigger::OsRefusal));
    add(Op::MoveBreak, 4, tries(Trigger::ForeignBreak));
    add(Op::FreeAgain, 3, tries(Trigger::DoubleFree) && !program_.freed.empty());
    add(Op::FreeInside, 3, tries(Trigger::InteriorFree) && holds);
    add(Op::FreeForeign, 2, tries(Trigger::ForeignFree));
    return menu;
  }

  Call with_arguments(Op op) const {
    const BlockId fresh = program_.next_name;
    switch (op) {
      case Op::Malloc:
        return {.op = op, .block = fresh, .size = request()};
      case Op::Calloc: {
        const bool overflows = tries(Trigger::CallocOverflow) && draw_below(4) == 3;
        const Bytes count = overflows ? specification_.widest_request / 2 + 2 : 1 + draw_below(4);
        return {.op = op, .block = fresh, .size = overflows ? 2 : request(), .extra = count};
      }
      case Op::Aligned:
        return {.op = op, .block = fresh, .size = request(), .extra = Bytes{8} << draw_below(10)};
      case Op::Realloc: {
        const BlockId old = live_or_null(Trigger::ReallocNull);
        return {.op = op, .block = old == kNull ? fresh : old, .other = old, .size = request()};
      }
      case Op::Free:
        return {.op = op, .block = live_or_null(Trigger::FreeNull)};
      case Op::FreeAgain:
        return {.op = op, .block = draw_from(program_.freed)};
      case Op::FreeInside: {
        const auto [block, size] = draw_from(program_.live);
        return {.op = op, .block = block, .size = 1 + draw_below(std::min<Bytes>(size, 64))};
      }
      case Op::Root: {
        const auto [block, size] = draw_from(program_.live);
        return {.op = op, .block = block, .extra = offset_into(size)};
      }
      case Op::Unroot:
        return {.op = op, .block = draw_from(program_.rooted)};
      case Op::Link:
        return link();
      case Op::Init:
        return init();
      case Op::FailOs:
        return {.op = op, .size = 1 + draw_below(2), .extra = draw_below(4) == 3 ? 1U : 0U};
      case Op::MoveBreak:
        return {.op = op, .size = 1 + draw_below(64)};
      case Op::Fill:
        return {.op = op, .size = draw_below(kMixedFill + 1)};
      case Op::Release:
      case Op::FreeForeign:
      case Op::Collect:
        break;
    }
    return {.op = op};
  }

  Call init() const {
    const Setup setup = specification_.setups.empty() ? Setup{} : draw_from(specification_.setups);
    return {.op = Op::Init, .size = setup.length, .extra = setup.basic_block};
  }

  Call link() const {
    const auto [from, from_size] = draw_from(program_.live);
    const auto [to, to_size] = draw_from(program_.live);
    const Bytes word = offset_into(from_size / sizeof(void*)) * sizeof(void*);
    if (draw_below(8) == 7) return {.op = Op::Link, .block = from, .size = word};
    return {
        .op = Op::Link, .block = from, .other = to, .size = word, .extra = offset_into(to_size)};
  }

  /// The first, the last, or any.
  static Bytes offset_into(Bytes size) {
    const Bytes kind = draw_below(3);
    if (kind == 0 || size == 0) return 0;
    return kind == 1 ? size - 1 : draw_below(size);
  }

  BlockId live_or_null(Trigger null) const {
    if (program_.live.empty() || (tries(null) && draw_below(16) == 15)) return kNull;
    return draw_from(program_.live).first;
  }

  Bytes request() const {
    const Bytes kind = draw_below(16);
    if (kind == 15 && tries(Trigger::HugeSize)) {
      return (specification_.widest_request >> (draw_below(3) * 16)) - draw_below(64);
    }
    if (kind == 14 && tries(Trigger::ZeroSize)) return 0;
    return std::clamp<Bytes>(ordinary_request(kind), 1, specification_.largest_request);
  }

  Bytes ordinary_request(Bytes kind) const {
    constexpr std::size_t kCrowdedSizes = 4;
    const std::vector<Bytes>& asked = program_.sizes_asked;
    if (mix_ == Mix::Crowded && asked.size() >= kCrowdedSizes) return asked[kind % kCrowdedSizes];
    if (kind < 5) return 1 + draw_below(96);
    if (kind < 8 && !specification_.sizes.empty()) {
      return draw_from(specification_.sizes) + draw_below(3) - 1;
    }
    // A little less than an earlier request leaves a rest near the least that is split off.
    if (kind < 12 && !asked.empty()) {
      const Bytes earlier = std::min(draw_from(asked), specification_.largest_request);
      return earlier - std::min(earlier, 8 * draw_below(7));
    }
    return 1 + draw_below(Bytes{128} << draw_below(7));
  }

  const Program& program_;
  const Specification& specification_;
  Mix mix_;
};

}  // namespace

Call draw_call(const Program& program, const Specification& specification, Mix mix) {
  return CallDrawer(program, specification, mix).draw();
}

}  // namespace heapvet
