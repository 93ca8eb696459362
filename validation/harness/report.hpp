#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/case/case_file.hpp"
#include "refinement/accuracy.hpp"

namespace microtube {

/// The band that a computed value should lie in.
struct Expected {
  double value = undefined;  ///< Undefined where there is only a band.
  double low = undefined;
  double high = undefined;

  static Expected within_percent(double value, double percent);
  static Expected within(double value, double difference) { return {value, value - difference, value + difference}; }
  static Expected between(double low, double high) { return {undefined, low, high}; }
  static Expected at_most(double high);
  static Expected at_least(double low);
};

struct Check {
  /// A requirement that is missed fails the study. A comparison only reports whether a paper's claim is borne out.
  enum class Kind { requirement, comparison };

  Kind kind = Kind::requirement;
  std::string name;
  double computed = 0;
  Expected expected;
  std::string source;

  bool met() const { return computed >= expected.low && computed <= expected.high; }
  /// "pass" or "FAIL"; "agrees" or "DISAGREES".
  std::string_view verdict() const;
};

/// Data for `microtube plot`. Labels may hold TeX between dollar signs.
struct Figure {
  struct Series {
    enum class Style { line, dashed, points };
    std::string label;
    Style style = Style::line;
    std::vector<double> x{}, y{};

    void add(double at, double value) {
      x.push_back(at);
      y.push_back(value);
    }
  };
  std::string name;  ///< Of its file.
  std::string title, x_label, y_label;
  bool log_x = false;
  bool log_y = false;
  std::vector<Series> series{};
};

/// A shipped case, with changes.
struct Request {
  std::string name;  ///< Unique in its study, and fit for a folder.
  std::string case_file;
  std::vector<Override> changes{};
  bool keep = false;  ///< Whether to write its run folder, when the study has one.
};

/// A change of a key to a number in SI.
Override setting(std::string key, double value);

std::vector<Override> joined(std::vector<Override> first, const std::vector<Override>& second);

LoadedCase load_shipped_case(const std::string& case_file, const std::vector<Override>& changes = {});

/// What one study finds. A study is a function that solves cases through its report, and adds to it.
class Report {
 public:
  explicit Report(std::optional<std::filesystem::path> folder = {}, bool is_short = false)
      : folder_(std::move(folder)), is_short_(is_short) {}

  /// Whether a long study is to take its short form, which has fewer cases.
  bool is_short() const { return is_short_; }
  int cases(int full, int few) const { return is_short_ ? few : full; }

  /// Solves in parallel, and returns the results in the same order. A run that does not converge fails the study.
  std::vector<Results> solve(const std::vector<Request>& requests);
  Results solve(const Request& request) { return std::move(solve(std::vector{request}).front()); }

  void require(std::string name, double computed, const Expected& expected, std::string source);
  void compare(std::string name, double computed, const Expected& expected, std::string source);
  /// A finding in words. Its figures must come from the computation.
  void note(std::string text) { notes_.push_back(std::move(text)); }
  void add(Figure figure) { figures_.push_back(std::move(figure)); }

  bool passed() const;
  const std::vector<Check>& checks() const { return checks_; }
  const std::vector<std::string>& notes() const { return notes_; }
  const std::vector<Figure>& figures() const { return figures_; }
  const std::vector<std::string>& kept_runs() const { return kept_runs_; }

 private:
  std::optional<std::filesystem::path> folder_;
  bool is_short_;
  std::vector<Check> checks_;
  std::vector<std::string> notes_, kept_runs_;
  std::vector<Figure> figures_;
};

}  // namespace microtube
