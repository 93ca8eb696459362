#pragma once

#include <filesystem>
#include <string>

#include "post/results.hpp"

/// result.h5. docs/outputs.md describes its layout.
namespace microtube {

constexpr long result_format_version = 1;

LargeArray<char> result_file_bytes(const std::string& resolved_case, const Results& results);

inline std::string_view as_text(const LargeArray<char>& bytes) { return {bytes.data(), bytes.size()}; }

/// These throw InputError for a file that is missing, damaged, not a result, or of a later format.
Checkpoint read_checkpoint(const std::filesystem::path& path);
Results read_results(const std::filesystem::path& path);

/// If the result's fluid is CoolProp's, the cases that are read from now on take its samples, and need no CoolProp.
void reuse_stored_fluid(const std::filesystem::path& path);

}  // namespace microtube
