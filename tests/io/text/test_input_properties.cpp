#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <cstdlib>

#include "io/table/table.hpp"
#include "io/text/csv_writer.hpp"
#include "io/text/value_list.hpp"

namespace microtube {
namespace {

template <class Property>
void expect_for_seeded_inputs(Property property) {
  setenv("RC_PARAMS", "seed=20120362 max_success=300", 0);
  EXPECT_TRUE(rc::check(property));
}

int pick(int from, int to) { return *rc::gen::resize(100, rc::gen::inRange(from, to + 1)); }

double any_finite_double() { return std::ldexp(static_cast<double>(*rc::gen::arbitrary<int64_t>()), pick(-900, 900)); }

TEST(InputProperties, APrefixOnlyMovesTheExponent) {
  expect_for_seeded_inputs([] {
    const auto [unit, exponent] =
        *rc::gen::element<std::pair<std::string, int>>({"mm", -3}, std::pair("µm", -6), std::pair("NM", -9));
    const int digits = pick(-999999999, 999999999);
    const int scale = pick(-12, 12);
    RC_ASSERT(parse_quantity(fmt::format("{}e{} {}", digits, scale, unit), quantity::length) ==
              std::stod(fmt::format("{}e{}", digits, scale + exponent)));
  });
}

TEST(InputProperties, ARangeHasItsCountItsEndsAndEqualSteps) {
  expect_for_seeded_inputs([] {
    const int from = pick(-1000, 1000);
    const int to = pick(-1000, 1000);
    const int count = pick(2, 30);
    const auto values = expand_values(fmt::format("{}kPa:{} {}:{}", from, to, pick(0, 1) == 0 ? "kPa" : "KPA", count),
                                      quantity::pressure);
    RC_ASSERT(std::ssize(values) == count);
    for (int n = 0; n < count; ++n) {
      const double error =
          parse_quantity(values[n], quantity::pressure) - 1e3 * (from + (to - from) * n / (count - 1.0));
      RC_ASSERT(std::abs(error) <= (n == 0 || n == count - 1 ? 0 : 1e-8));
    }
  });
}

TEST(InputProperties, WhatIsWrittenIsReadBack) {
  expect_for_seeded_inputs([] {
    const double value = any_finite_double();
    const std::string note =
        "<" + *rc::gen::container<std::string>(rc::gen::elementOf(std::string("a,;\t\n\" #1"))) + ">";
    CsvWriter csv;
    csv.text("x").text("note").end_row().number(value).text(note).end_row();
    const Table table = Table::parse(csv.str(), "t", {"x", "note"});
    RC_ASSERT(table.number(table.rows().at(0), table.require({"x"}, quantity::length)) == value);
    RC_ASSERT(table.text(table.rows().at(0), 1) == note);
  });
}

TEST(InputProperties, TheWayATableIsSavedDoesNotChangeIt) {
  expect_for_seeded_inputs([] {
    const std::string gap = *rc::gen::element<std::string>(",", ";", "\t", " ; ", ", ", "  ");
    const std::string mark = gap.starts_with(',') || pick(0, 1) == 0 ? "." : ",";
    std::string text = *rc::gen::element<std::string>("", "Run 7, 2024\n", "# x is measured\n\n", "x\n");
    text += *rc::gen::element<std::string>("x [mm]", "X (MM)", "x_mm") + gap + "q\n";
    std::vector<int> hundredths(pick(1, 8));
    for (int& value : hundredths) {
      value = pick(0, 9999999);
      text += fmt::format("{}{}{:02}{}7\n{}", value / 100, mark, value % 100, gap, pick(0, 3) == 0 ? gap + "\n" : "");
    }
    const Table table = Table::parse(text, "t", {"x", "q"});
    const Table::Column x = table.require({"x"}, quantity::length);
    RC_ASSERT(table.rows().size() == hundredths.size());
    for (size_t n = 0; n < hundredths.size(); ++n) RC_ASSERT(table.number(table.rows()[n], x) == hundredths[n] / 1e5);
  });
}

TEST(InputProperties, PreamblesAndSegmentsDoNotChangeATable) {
  expect_for_seeded_inputs([] {
    std::string text;
    std::vector<double> pascals;
    for (int segments = pick(1, 4); segments > 0; --segments) {
      const auto [unit, factor] =
          *rc::gen::element<std::pair<std::string, double>>({"kPa", 1e3}, std::pair("bar", 1e5));
      const bool above = pick(0, 1) == 0;
      text += fmt::format("Channels\t2\nSamples\t5\t5\n{}Delta_X\t1\t1\n",
                          above ? "Y_Unit_Label\t" + unit + "\tK\n" : "Y_Unit_Label\t-\t-\n");
      text += above ? "X_Value\tp\tT\n" : "X_Value\t102 <p> (" + unit + ")\tT\n";
      for (int rows = pick(1, 3); rows > 0; --rows) {
        const int value = pick(1, 999);
        text += fmt::format("{}\t{}\t300\n", rows, value);
        pascals.push_back(value * factor);
      }
    }
    const Table table = Table::parse(text, "t", {"p", "T"});
    RC_ASSERT(table.rows().size() == pascals.size());
    for (size_t n = 0; n < pascals.size(); ++n)
      RC_ASSERT(table.number(table.rows()[n], table.require({"p"}, quantity::pressure)) == pascals[n]);
  });
}

}  // namespace
}  // namespace microtube
