#include "io/case/templates.hpp"

#include <fmt/format.h>

#include <array>
#include <map>

#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

std::string_view template_file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files{
#include "template_files.inc"
  };
  return files.at(fmt::format("io/case/templates/{}.toml", name));
}

CaseTemplate listed(std::string_view name, std::string_view summary) { return {name, summary, template_file(name)}; }

}  // namespace

std::span<const CaseTemplate> case_templates() {
  static const std::array all{
      listed("full", "turbulent nitrogen in a heated microtube, with every key explained"),
      listed("hong2012", "case 7 of Hong et al. (2012), with the paper's closure and inlet"),
      listed("laminar", "slow nitrogen at constant wall temperature"),
      listed("water", "water pumped through a heated capillary"),
      listed("annulus", "water around a heated rod"),
      listed("chain", "capillaries in series, fed through a sharp mouth"),
      listed("taper", "nitrogen through a capillary that narrows"),
      listed("nozzle", "a choked micro-nozzle, supersonic into a vacuum"),
      listed("thruster", "a cold-gas thruster in a vacuum"),
      listed("pinhole", "a choked hole in a foil, with its jet"),
      listed("rig", "a steel tube with a heater that loses heat to the room"),
      listed("transient", "the start of a flow from rest"),
  };
  return all;
}

const CaseTemplate& case_template(std::string_view name) {
  Names names;
  for (const CaseTemplate& candidate : case_templates()) {
    if (candidate.name == folded(name)) return candidate;
    names.push_back(candidate.name);
  }
  throw InputError(fmt::format("there is no template {}; use {}", in_quotes(name), one_of(names)));
}

}  // namespace microtube
