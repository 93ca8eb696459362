#include <fmt/format.h>

#include "app/command.hpp"
#include "io/case/templates.hpp"

namespace microtube {

int new_command(const Arguments& arguments) {
  std::string usage =
      "Usage: microtube new [TEMPLATE]\n\nPrints a commented case file that runs as it is.\n\nTemplates:\n";
  for (const CaseTemplate& entry : case_templates()) usage += fmt::format("  {:<12}{}\n", entry.name, entry.summary);
  usage += "\nExamples:\n  microtube new > tube.toml\n  microtube new annulus > annulus.toml\n";
  const auto given = parse_arguments(arguments, usage, {"Options"}, {{"TEMPLATE", Operand::optional}});
  if (!given) return exit_done;
  const bool named = given->count("TEMPLATE") > 0;
  fmt::print("{}", (named ? case_template((*given)["TEMPLATE"].as<std::string>()) : case_templates().front()).text);
  return exit_done;
}

}  // namespace microtube
