#include "validation/report_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

namespace microtube {
namespace {

using Json = nlohmann::ordered_json;

std::string expected_as_text(const Check& check) {
  const auto [value, low, high] = check.expected;
  if (std::isfinite(value))
    return fmt::format("{:.6g} ± {:.2g} (off by {:+.2g})", value, high - value, check.computed - value);
  if (!std::isfinite(low)) return fmt::format("at most {:.4g}", high);
  if (!std::isfinite(high)) return fmt::format("at least {:.4g}", low);
  return fmt::format("{:.4g} to {:.4g}", low, high);
}

Json check_as_json(const Check& check) {
  return {{"name", check.name},         {"kind", check.kind == Check::Kind::requirement ? "requirement" : "comparison"},
          {"computed", check.computed}, {"expected", check.expected.value},
          {"low", check.expected.low},  {"high", check.expected.high},
          {"verdict", check.verdict()}, {"source", check.source}};
}

Json figure_as_json(const Figure& figure) {
  constexpr std::array styles{"line", "dashed", "points"};
  Json all = Json::array();
  for (const Figure::Series& series : figure.series) {
    all.push_back(
        {{"label", series.label}, {"style", styles[static_cast<int>(series.style)]}, {"x", series.x}, {"y", series.y}});
  }
  return {{"name", figure.name},
          {"title", figure.title},
          {"x_label", figure.x_label},
          {"y_label", figure.y_label},
          {"log_x", figure.log_x},
          {"log_y", figure.log_y},
          {"series", all}};
}

}  // namespace

std::string finding_as_text(const Finding& finding) {
  const Report& report = finding.report;
  std::size_t width = 0;
  for (const Check& check : report.checks()) width = std::max(width, check.name.size());

  std::string text = fmt::format("{}: {}\n", finding.study->name, finding.study->title);
  std::string_view source;
  for (const Check& check : report.checks()) {
    if (check.source != source) text += fmt::format("  [{}]\n", source = check.source);
    text += fmt::format("    {:<10}{:<{}}  {:>11.6g}   {}\n", check.verdict(), check.name, width, check.computed,
                        expected_as_text(check));
  }
  for (const std::string& note : report.notes()) text += fmt::format("  * {}\n", note);
  return text + fmt::format("{}: {}\n\n", finding.study->name, report.passed() ? "passed" : "FAILED");
}

std::string findings_in_brief(const std::vector<Finding>& findings) {
  std::string text;
  for (const auto& [study, report] : findings) {
    const auto count = [&checks = report.checks()](std::string_view verdict) {
      return std::ranges::count(checks, verdict, &Check::verdict);
    };
    text += fmt::format("{:<17}{:<8}{:>3} of {:>3} requirements met", study->name,
                        report.passed() ? "passed" : "FAILED", count("pass"), count("pass") + count("FAIL"));
    if (const auto claims = count("agrees") + count("DISAGREES"); claims > 0)
      text += fmt::format(", {} of {} comparisons agree", count("agrees"), claims);
    text += '\n';
  }
  return text;
}

std::string findings_as_json(const std::vector<Finding>& findings) {
  Json all = Json::array();
  bool passed = true;
  for (const auto& [study, report] : findings) {
    Json checks = Json::array();
    Json figures = Json::array();
    for (const Check& check : report.checks()) checks.push_back(check_as_json(check));
    for (const Figure& figure : report.figures()) figures.push_back(figure_as_json(figure));
    all.push_back({{"name", study->name},
                   {"title", study->title},
                   {"passed", report.passed()},
                   {"checks", checks},
                   {"notes", report.notes()},
                   {"runs", report.kept_runs()},
                   {"figures", figures}});
    passed = passed && report.passed();
  }
  return Json{{"version", MICROTUBE_VERSION}, {"passed", passed}, {"studies", all}}.dump(1) + '\n';
}

}  // namespace microtube
