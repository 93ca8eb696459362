#include "app/command.hpp"

#include <fmt/format.h>

#include <iostream>

#include "microtube/error.hpp"

namespace microtube {

std::optional<po::variables_map> parse_arguments(const Arguments& arguments, std::string_view usage,
                                                 po::options_description options,
                                                 const std::vector<Operand>& operands) {
  options.add_options()("help,h", "show this help");
  po::options_description all;
  all.add(options);
  po::positional_options_description positions;
  for (const Operand& operand : operands) {
    const bool many = operand.count == Operand::any_number;
    many ? all.add_options()(operand.name, po::value<Arguments>()->default_value({}, ""))
         : all.add_options()(operand.name, po::value<std::string>());
    positions.add(operand.name, many ? -1 : 1);
  }
  po::variables_map given;
  po::store(po::command_line_parser(arguments).options(all).positional(positions).style(option_style).run(), given);
  if (given.count("help") > 0) {
    std::cout << usage << '\n' << options;
    return std::nullopt;
  }
  for (const Operand& operand : operands) {
    if (operand.count == Operand::required && given.count(operand.name) == 0)
      throw po::error(fmt::format("{} is missing", operand.name));
  }
  po::notify(given);
  return given;
}

void add_case_options(po::options_description& options) {
  options.add_options()("set", po::value<Arguments>()->value_name("KEY=VALUE"),
                        "change one key of the case; may be repeated");
  add_threads_option(options);
}

void add_threads_option(po::options_description& options) {
  options.add_options()("threads", po::value<int>()->value_name("N"), "how many threads to use (default: all cores)");
}

std::vector<Override> overrides_of(const po::variables_map& given) {
  std::vector<Override> overrides;
  if (given.count("set") == 0) return overrides;
  for (const std::string& assignment : given["set"].as<Arguments>()) overrides.push_back(parse_override(assignment));
  return overrides;
}

Arguments listed_keys(const po::variables_map& given, const char* option) {
  if (given.count(option) == 0) throw po::error(fmt::format("--{} is missing", option));
  Arguments keys = given[option].as<Arguments>();
  for (const std::string& key : given["KEY"].as<Arguments>()) keys.push_back(key);
  return keys;
}

std::filesystem::path output_folder(const po::variables_map& given, const std::filesystem::path& name) {
  return given.count("output") > 0 ? std::filesystem::path(given["output"].as<std::string>()) : "results" / name;
}

ThreadCount threads_of(const po::variables_map& given) {
  constexpr int most_threads = 1024;
  if (given.count("threads") == 0) return ThreadCount(0);
  const int threads = given["threads"].as<int>();
  if (threads < 1 || threads > most_threads)
    throw InputError(fmt::format("--threads is {}; give a number from 1 to {}", threads, most_threads));
  return ThreadCount(threads);
}

}  // namespace microtube
