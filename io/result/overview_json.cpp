#include <nlohmann/json.hpp>

#include "io/result/overview.hpp"

namespace microtube {

std::string overview_as_json(const Results& results) {
  using Json = nlohmann::ordered_json;
  const Overview overview = overview_of(results);
  Json object{{"kind", overview.kind}, {"lines", Json::array()}, {"notes", overview.notes}, {"units", Json::object()}};
  for (const Overview::Line& line : overview.lines) {
    Json items = Json::array();
    for (const Overview::Item& item : line.items)
      items.push_back({{"key", item.key}, {"label", item.label}, {"text", item.text}});
    object["lines"].push_back({{"title", line.title}, {"items", items}});
  }
  object["segments"]["header"] = overview.segment_header;
  object["segments"]["rows"] = overview.segments;
  for (const auto& [measure, unit] : results.solution.problem().written_units)
    object["units"][measure] = {{"name", unit.name}, {"factor", unit.factor}, {"offset", unit.offset}};
  return object.dump(-1, ' ', false, Json::error_handler_t::replace);
}

decltype(Case::written_units) units_in_overview(std::string_view json) {
  using Json = nlohmann::ordered_json;
  try {
    const Json stored = Json::parse(json).at("units");
    decltype(Case::written_units) units;
    for (const auto& [measure, unit] : stored.items())
      units[measure] = {unit.at("name").get<std::string>(), unit.at("factor").get<double>(),
                        unit.at("offset").get<double>()};
    return units;
  } catch (const Json::exception&) {
    throw std::runtime_error("its /overview is damaged");
  }
}

}  // namespace microtube
