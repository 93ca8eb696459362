#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "inference/open_case.hpp"
#include "post/results.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

/// A case whose free keys have been given the values that meet some targets, and its run.
struct Design {
  struct Value {
    const Key* key = nullptr;
    double value = 0;
  };
  std::vector<Value> values;
  std::vector<std::string> reached;  ///< "RESULT VALUE" for each target, in its unit.
  LoadedCase loaded;
  Results results;
};

/// `free` holds "KEY" or "KEY=LOW:HIGH", and `targets` as many "RESULT=VALUE". Throws InputError, also if they cannot
/// be reached: then it gives the cause and the nearest results that can.
Design design_case(const OpenCase& source, const std::vector<std::string>& free,
                   const std::vector<std::string>& targets, Observer& observer);

/// A key's value in the case's own units.
std::string text_of(const Design::Value& value, const Case& problem);

/// A run's folder, and case.toml.
void write_design_folder(const std::filesystem::path& folder, const Design& design);

}  // namespace microtube
