#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numbers>

#include "io/case/case_file.hpp"
#include "io/case/case_keys.hpp"
#include "io/case/templates.hpp"
#include "tests/io/input_support.hpp"

namespace microtube {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr std::string_view plain_case = R"([geometry]
diameter = "400 um"
length = "80 mm"
[fluid]
name = "ideal"
[inlet]
p_stg = "300 kPa"
T_stg = 300
[outlet]
pressure = 1e5
[wall]
heat_flux = 1e4
)";

LoadedCase case_with(const Names& changes, std::string_view text = plain_case) {
  std::vector<Override> overrides;
  for (const std::string_view change : changes) overrides.push_back(parse_override(change));
  return parse_case(text, "c.toml", overrides);
}

std::string refusal_with(const Names& changes) {
  return refusal_of([&] { case_with(changes); });
}

std::string edited(std::string_view from, std::string_view to) {
  return replace_all(std::string(plain_case), from, to);
}

std::string refusal_after_edit(std::string_view from, std::string_view to) {
  return refusal_of([&] { case_with({}, edited(from, to)); });
}

TEST(CaseFile, ReadsValuesAndFillsDefaults) {
  const Case c = case_with({}).problem;
  EXPECT_EQ(c.geometry.diameter, 400e-6);
  EXPECT_EQ(c.inlet.demand, 3e5);
  EXPECT_EQ(c.wall.heating.value.at(0.01), 1e4);
  EXPECT_DOUBLE_EQ(c.fluid->at(1e5, 300).density, 1e5 / 296.7 / 300);
  EXPECT_EQ(c.turbulence_model, "auto");
  EXPECT_EQ(c.grid.nx, 200);
}

TEST(CaseFile, SpellingAndOrderDoNotChangeTheResolvedCase) {
  EXPECT_EQ(case_with({}, R"(wall.heat_flux = "1 W/cm²"
[OUTLET]
Pressure = " 1 BAR "
[Inlet]
t_stg = "26.85 °C"
P_STG = 300_000
[geometry]
length = 0.08
diameter = "0,4 mm"
[fluid]
name = "Ideal"
[grid]
nx = 2e2
[solver]
)")
                .resolved,
            case_with({"grid.nx=200"}).resolved);
}

TEST(CaseFile, TemplatesParseAndResolveToAFixedPoint) {
  for (const CaseTemplate& example : case_templates()) {
    const LoadedCase first = parse_case(example.text, example.name);
    const LoadedCase second = parse_case(first.resolved, "resolved");
    EXPECT_EQ(second.resolved, first.resolved);
    EXPECT_EQ(second.problem.inlet.demand, first.problem.inlet.demand);
    EXPECT_EQ(second.problem.wall.heating.value.at(0), first.problem.wall.heating.value.at(0));
  }
  EXPECT_THAT(refusal_of([] { case_template("steam"); }), HasSubstr("water"));
}

TEST(CaseFile, TheFullTemplateAndTheManualShowEveryKey) {
  const std::string manual = read_text(MICROTUBE_SOURCE_DIR "/docs/case-file.md", mebibyte);
  for (const Key& key : case_keys()) {
    if (table_of(key.name) == "fluid.mixture") continue;  // These are the names of fluids.
    EXPECT_THAT(case_templates()[0].text, HasSubstr(fmt::format("{} = ", last_part_of(key.name)))) << key.name;
    EXPECT_THAT(manual, HasSubstr(fmt::format("`{}`", last_part_of(key.name)))) << key.name;
  }
}

TEST(CaseFile, FaultsNameFileLineCauseAndRemedy) {
  EXPECT_EQ(refusal_after_edit("diameter", "diamter"),
            "c.toml:2: unknown key \"geometry.diamter\"; did you mean geometry.diameter?");
  EXPECT_THAT(refusal_after_edit("[outlet]", "[outlte]"), HasSubstr("did you mean \"outlet\"?"));
  EXPECT_THAT(refusal_after_edit("heat_flux", "nx = 4\nheat_flux"), HasSubstr("did you mean grid.nx?"));
  EXPECT_THAT(refusal_after_edit("80 mm", "80 kPa"), AllOf(StartsWith("c.toml:3"), HasSubstr("m, mm or um")));
  EXPECT_THAT(refusal_after_edit("80 mm", "-80 mm"), AllOf(StartsWith("c.toml:3"), HasSubstr("out of range")));
  EXPECT_THAT(refusal_after_edit("\"80 mm\"", "80 mm"), AllOf(StartsWith("c.toml:3"), HasSubstr("quotation marks")));
  EXPECT_THAT(refusal_after_edit("1e4", "nan"), AllOf(StartsWith("c.toml:12"), HasSubstr("finite")));
  EXPECT_THAT(refusal_after_edit("1e5", "3e5"), AllOf(StartsWith("c.toml:10"), HasSubstr("c.toml:7")));
  EXPECT_THAT(refusal_after_edit("1e4", "1e4\npower = 1"), AllOf(StartsWith("c.toml:13"), HasSubstr("c.toml:12")));
  EXPECT_THAT(refusal_after_edit("T_stg", "reynolds = 9\nT_stg"), HasSubstr("only one of"));
  EXPECT_THAT(refusal_after_edit("heat_flux = 1e4", ""), AllOf(StartsWith("c.toml:11"), HasSubstr("exactly one")));
  EXPECT_THAT(refusal_after_edit("T_stg = 300", ""), HasSubstr("add T_stg under [inlet]"));
  EXPECT_THAT(refusal_after_edit("T_stg = 300", "T_stg = 300\nt_stg = 310"), HasSubstr("twice"));
  EXPECT_THAT(refusal_after_edit("\"ideal\"", "\"ideal\"\ngamma = 1.667"), HasSubstr("give all of"));
}

TEST(CaseFile, RefusesWhatCannotWorkOrWouldBeIgnored) {
  const std::vector<std::pair<Names, std::string>> faults{
      {{"geometry.rod_diameter=400um"}, "does not fit"},
      {{"geometry.outer_diameter=1mm"}, "add wall.conductivity"},
      {{"geometry.outer_diameter=0.3mm", "wall.conductivity=15"}, "no thickness"},
      {{"geometry.diameter=400"}, "bare number is in metres"},
      {{"wall.conductivity=15"}, "geometry.outer_diameter"},
      {{"geometry.roughness=1um", "turbulence.model=laminar"}, "auto, pipe-k-epsilon or sst"},
      {{"geometry.roughness=1um", "turbulence.model=lam-bremhorst"}, "cannot use roughness"},
      {{"turbulence.model=lam-bremhurst"}, "did you mean \"lam-bremhorst\"?"},
      {{"fluid.name=water", "wall.slip=true"}, "only a gas slips"},
      {{"fluid.name=water", "wall.temperature=120degC"}, "boil"},
      {{"fluid.name=water", "inlet.T_stg=200"}, "inlet.T_stg"},
      {{"fluid.name=argon", "fluid.gamma=1.6"}, "no effect"},
      {{"solver.end_time=1"}, "sale"},
      {{"rod.power=1"}, "annulus"},
      {{"solver.method=sale", "solver.end_time=1", "geometry.outer_diameter=1mm", "wall.conductivity=1"},
       "wall.density"},
      {{"wall.heated=[10mm,90mm]"}, "no part of the tube"},
      {{"wall.heat_flux=[[0.02,1],[0.01,2]]"}, "sort the points"},
      {{"wall.heat_flux=[[0,1],[80,2]]"}, "give x its unit"},
      {{"wall.heat_flux=1,2"}, "comma"},
      {{"wall.temperature=300", "wall.power=1"}, "conflicts"},
      {{"wall.outside.temperature=300"}, "no heat would leave"},
      {{"grid.nx=3"}, "at least 4 and at most 20000"},
      {{"grid.nr=40.5"}, "whole number"},
      {{"grid.nx=20000", "grid.nr=201"}, "limit of 4000000"},
      {{"grid.nx="}, "empty"},
      {{"grid.nx"}, "--set: \"grid.nx\" is not KEY=VALUE"},
      {{"p_stg=3bar"}, "--set: unknown key \"p_stg\"; did you mean inlet.p_stg?"},
  };
  for (const auto& [changes, message] : faults) EXPECT_THAT(refusal_with(changes), HasSubstr(message));
}

TEST(CaseFile, RefusesDeepNestingBeforeParsing) {
  std::string dotted;
  for (int n = 0; n < 100000; ++n) dotted += "a.";
  for (const std::string& text : {dotted + "a = 1", "[" + dotted + "a]", "a = " + std::string(100000, '[')}) {
    EXPECT_THAT(refusal_of([&] { parse_case(text, "c.toml"); }), StartsWith("c.toml:1: nested deeper"));
  }
  EXPECT_EQ(refusal_after_edit("[wall]", "[wall] # " + dotted), "(accepted)");
}

TEST(CaseFile, AnOverrideReplacesItsAlternative) {
  const Case c = case_with({"inlet.mass_flow=600sccm", "wall.temperature=50degC"}).problem;
  EXPECT_EQ(c.inlet.drive, Drive::mass_flow);
  EXPECT_NEAR(c.inlet.demand, 1e-5 * 101325 / (296.7 * 273.15), 1e-18);
  EXPECT_EQ(c.wall.heating.kind, Heating::Kind::temperature);
  EXPECT_EQ(c.wall.heating.value.at(0), 323.15);

  const std::string_view full = case_template("full").text;
  EXPECT_FALSE(case_with({"inlet.length_scale=0.1"}, full).problem.inlet.hong_dissipation);
  EXPECT_THAT(case_with({"fluid.name=argon"}, full).resolved, Not(HasSubstr("gamma")));
  EXPECT_THAT(refusal_of([&] {
                case_with({"fluid.name=liquid", "fluid.density=1", "fluid.specific_heat=1"}, full);
              }),
              HasSubstr("fluid.viscosity: missing"));
  EXPECT_FALSE(case_with({"solver.method=implicit"}, case_template("transient").text).problem.solver.end_time);
  EXPECT_FALSE(case_with({"wall.heat_flux=0"}, case_template("rig").text).problem.wall.outside);
}

TEST(CaseFile, APowerIsSpreadOverItsHeatedSurface) {
  const Case rig = parse_case(case_template("rig").text, "rig").problem;
  EXPECT_DOUBLE_EQ(rig.wall.heating.value.at(0.05), 0.25 / (std::numbers::pi * 0.8e-3 * 0.04));
  EXPECT_FALSE(rig.wall.exposed);
  const Case annulus = parse_case(case_template("annulus").text, "annulus").problem;
  EXPECT_DOUBLE_EQ(annulus.rod.value.at(0), 40 / (std::numbers::pi * 2e-3 * 0.3));

  const Wall bath =
      case_with({"wall.outside.h=9", "wall.outside.temperature=350", "wall.heated=[1mm,2mm]"}).problem.wall;
  EXPECT_EQ(bath.exposed.value_or(Span{}).to, 2e-3);
  EXPECT_EQ(bath.heating.value.at(0), 0);
}

TEST(CaseFile, TablesBesideTheFileAreInlined) {
  LoadedCase first;
  {
    const ScratchFolder folder;
    folder.write("2nd flux.csv", "x [mm];q [W/cm2]\n0;0,5\n80;1,5\n");
    std::string gas =
        "Temperature\tPressure\tDensity\tEnthalpy\tCp\tTherm. Cond.\tViscosity\n"
        "(K)\t(MPa)\t(kg/m³)\t(kJ/kg)\t(kJ/kg-K)\t(mW/m-K)\t(µPa-s)\n";
    for (const double T : {250, 275, 300, 325, 350}) {
      for (const double p : {0.05, 0.1, 0.2, 0.4})
        gas += fmt::format("{}\t{}\t{}\t{}\t1\t25\t18\n", T, p, p * 1e6 / (300 * T), T);
    }
    folder.write("gas.txt", gas);
    first = load_case(
        folder.write("c.toml", replace_all(edited("1e4", "'2nd flux.csv'"), "name = \"ideal\"", "table = 'gas.txt'")));
  }
  EXPECT_DOUBLE_EQ(first.problem.wall.heating.value.at(0.04), 1e4);
  const Properties state = first.problem.fluid->at(1.5e5, 310);
  EXPECT_NEAR(state.density, 1.5e5 / (300 * 310), 1e-4);
  EXPECT_NEAR(state.viscosity, 18e-6, 1e-10);

  const LoadedCase second = parse_case(first.resolved, "resolved");
  EXPECT_EQ(second.resolved, first.resolved);
  EXPECT_EQ(second.problem.fluid->at(1.5e5, 310).density, state.density);
}

}  // namespace
}  // namespace microtube
