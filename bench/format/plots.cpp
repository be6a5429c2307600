#include "bench/format/formats.hpp"

#include <cmath>

#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"

namespace heapvet {
namespace {

/// Maps 1 to `from` and 10^decades to `to`.
struct DecadeAxis {
  int decades = 1;
  double from = 0;
  double to = 0;

  void include(double value) {
    decades = std::max(decades, static_cast<int>(std::ceil(std::log10(std::max(value, 1.0)))));
  }
  double place(double value) const {
    return from + (to - from) * std::log10(std::max(value, 1.0)) / decades;
  }
};

std::string plot_line(const char* style, double x1, double y1, double x2, double y2) {
  return fmt::format(R"(<line class="{}" x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}"/>)", style,
                     x1, y1, x2, y2);
}

std::string plot_label(const char* style, double x, double y, std::string_view text) {
  return fmt::format(R"(<text class="{}" x="{:.1f}" y="{:.1f}">{}</text>)", style, x, y,
                     markup_text(text));
}

std::string plot_frame(double width, double height, std::string_view label, std::string_view body) {
  return fmt::format(
      R"(<svg role="img" aria-label="{2}" width="{0}" viewBox="0 0 {0} {1}">{3}</svg>)", width,
      height, markup_text(label), body);
}

/// The end of a path tells submissions apart.
std::string plot_name(const std::string& name) {
  constexpr std::size_t kLongest = 22;
  return name.size() <= kLongest ? name : "…" + name.substr(name.size() - kLongest + 1);
}

std::string time_bar(const Measurement& measurement, const DecadeAxis& axis, double y) {
  const std::optional<double> time = measurement.figure("ns_per_call");
  if (!time) return plot_label("faint", axis.from + 4, y, name_of(measurement.ending));
  const auto [least, most] = std::ranges::minmax_element(measurement.repeats);
  const bool whole = measurement.ending == Ending::Finished;
  return plot_line(whole ? "bar time" : "bar time partial", axis.from, y, axis.place(*time), y) +
         plot_line("range", axis.place(*least), y, axis.place(*most), y) +
         plot_label("", axis.place(*most) + 5, y, rounded_text(*time) + (whole ? "" : " so far"));
}

}  // namespace

std::string workload_plot(const BenchResults& results, std::size_t workload) {
  constexpr double kTop = 44;
  constexpr double kRow = 20;
  constexpr double kShareFrom = 730;
  constexpr double kShareWidth = 180;
  const double bottom = kTop + kRow * static_cast<double>(results.subjects.size());

  // One axis for every workload, so that plots can be compared.
  DecadeAxis axis{.from = 170, .to = 640};
  for (const SubjectResults& subject : results.subjects) {
    for (const Measurement& measurement : subject.measurements) {
      for (const double time : measurement.repeats) axis.include(time);
    }
  }
  std::string svg = plot_label("strong", axis.from, 10, "nanoseconds a call (logarithmic)") +
                    plot_label("strong", kShareFrom, 10, "peak utilisation");
  for (int decade = 0; decade <= axis.decades; ++decade) {
    const double value = std::pow(10, decade);
    svg += plot_line("grid", axis.place(value), kTop - 4, axis.place(value), bottom) +
           plot_label("faint middle", axis.place(value), kTop - 13,
                      count_text(static_cast<std::uint64_t>(value)));
  }
  for (const int percent : {0, 50, 100}) {
    const double x = kShareFrom + kShareWidth * percent / 100;
    svg += plot_line("grid", x, kTop - 4, x, bottom) +
           plot_label("faint middle", x, kTop - 13, fmt::format("{}%", percent));
  }

  double y = kTop + kRow / 2;
  for (const SubjectResults& subject : results.subjects) {
    const Measurement& measurement = subject.measurements[workload];
    svg += plot_label("end", axis.from - 8, y, plot_name(subject.name)) +
           time_bar(measurement, axis, y);
    if (const std::optional<double> share = measurement.figure("peak_utilisation")) {
      const double end = kShareFrom + kShareWidth * std::min(*share, 1.0);
      svg += plot_line("bar share", kShareFrom, y, end, y) +
             plot_label("", end + 5, y, fmt::format("{:.0f}%", *share * 100));
    }
    y += kRow;
  }
  return plot_frame(960, bottom + 6, "Time and utilisation on " + results.workloads[workload].name,
                    svg);
}

std::string growth_plot(const SubjectResults& subject) {
  constexpr double kLeft = 52;
  constexpr double kStride = 38;
  constexpr double kRight = kLeft + kStride * (kCrowdSizes.size() - 1);
  DecadeAxis axis{.decades = 5, .from = 130, .to = 30};
  for (const CostGrowth& cost : subject.costs) axis.include(static_cast<double>(cost.steps.back()));

  std::string svg = plot_label("strong middle", (kLeft + kRight) / 2, 12, plot_name(subject.name));
  for (int decade = 0; decade <= axis.decades; ++decade) {
    const double value = std::pow(10, decade);
    svg += plot_line("grid", kLeft, axis.place(value), kRight, axis.place(value)) +
           plot_label("faint end", kLeft - 4, axis.place(value),
                      count_text(static_cast<std::uint64_t>(value)));
  }
  for (std::size_t point = 0; point < kCrowdSizes.size(); ++point) {
    const double x = kLeft + kStride * static_cast<double>(point);
    svg += plot_label("faint middle", x, axis.from + 12, count_text(kCrowdSizes[point]));
    if (point == 0) continue;
    for (const CostGrowth& cost : subject.costs) {
      svg += plot_line(cost.op == Op::Malloc ? "curve malloc" : "curve free", x - kStride,
                       axis.place(static_cast<double>(cost.steps[point - 1])), x,
                       axis.place(static_cast<double>(cost.steps[point])));
    }
  }
  return plot_frame(186, 158, "Steps a call of " + subject.name, svg);
}

}  // namespace heapvet
