#include "io/text/text.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

std::string_view binary_remedy(std::string_view bytes) {
  using namespace std::string_view_literals;
  // Office keeps an encrypted workbook in a compound file, as the stream "EncryptedPackage", whose name is in UTF-16.
  const bool is_compound_file = bytes.starts_with("\xD0\xCF\x11\xE0");
  if (is_compound_file && bytes.find("E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e\0"sv) != std::string_view::npos)
    return "it is a workbook that is protected by a password; save a copy without one";
  if (bytes.starts_with("PK\3\4") || is_compound_file) {
    return "it is a workbook or an archive; only a table can be one, as .xlsx, or else save the sheet as CSV";
  }
  if (bytes.starts_with("\x89HDF")) return "it is an HDF5 file, which `post` and `--restart` read";
  if (bytes.starts_with("\x1F\x8B")) return "it is compressed; unpack it first";
  return "it is binary or damaged; save it as UTF-8 text";
}

}  // namespace

DecodedText decode_bytes(std::string_view bytes, std::string_view origin, const Names& expected) {
  std::optional<DecodedText> text = from_any_encoding(bytes, expected);
  if (!text || text->utf8.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: not a text file: {}", origin, binary_remedy(bytes)));
  }
  if (text->utf8.ends_with('\x1A')) text->utf8.pop_back();  // DOS marks the end of a file.
  text->utf8 = replace_all(replace_all(replace_all(std::move(text->utf8), "\ufeff", ""), "\r\n", "\n"), "\r", "\n");
  return std::move(*text);
}

std::string read_bytes(const std::filesystem::path& path, size_t byte_limit) {
  const auto refusal = [&](std::string_view cause) { return InputError(fmt::format("{}: {}", path.string(), cause)); };
  const std::string too_large = fmt::format("larger than the limit of {} MiB; is it the right file?", byte_limit >> 20);
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw refusal("this is a folder; name a file");
  if (const auto size = std::filesystem::file_size(path, unknown); !unknown && size > byte_limit) {
    throw refusal(too_large);
  }

  std::ifstream file(path, std::ios::binary);
  if (!file) throw refusal(fmt::format("cannot open it: {}; check the path", std::generic_category().message(errno)));
  std::string bytes;
  std::array<char, 1 << 14> block{};
  while (file.read(block.data(), block.size()) || file.gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > byte_limit) throw refusal(too_large);  // A pipe tells no size beforehand.
  }
  if (file.bad()) throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
  return bytes;
}

}  // namespace microtube
