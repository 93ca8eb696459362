#include "io/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdint>
#include <system_error>
#include <utility>

#include "io/text/charset_detector.hpp"

namespace microtube {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot convert text from {}", encoding));
  }
  std::string text(4 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// By its byte-order mark, or else by the zero bytes that ASCII characters have in UTF-16.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<size_t, 2> zeros{};
  const size_t sample = std::min<size_t>(bytes.size(), 4096);
  for (size_t n = 0; n < sample; ++n) zeros[n % 2] += bytes[n] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 4 && zeros[0] <= sample / 16) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] <= sample / 16) return "UTF-16BE";
  return nullptr;
}

bool is_ascii(unsigned char c) { return c < 0x80; }

/// The detector goes by the frequencies of letters, which rows of numbers would drown.
std::string lines_beyond_ascii(std::string_view bytes) {
  constexpr size_t enough = 1 << 16;
  std::string lines;
  while (!bytes.empty() && lines.size() < enough) {
    const std::string_view line = bytes.substr(0, std::min(bytes.find_first_of("\r\n"), enough) + 1);
    if (!std::ranges::all_of(line, is_ascii)) lines += line;
    bytes.remove_prefix(line.size());
  }
  return lines;
}

size_t longest_run_beyond_ascii(std::string_view bytes) {
  size_t longest = 0;
  for (size_t run = 0; const char c : bytes) longest = std::max(longest, run = is_ascii(c) ? 0 : run + 1);
  return longest;
}

/// The Windows code page that extends what uchardet finds; null if that is western or unknown.
const char* detected_code_page(const std::string& sample) {
  constexpr auto pages = std::to_array<std::pair<std::string_view, const char*>>({{"SHIFT_JIS", "CP932"},
                                                                                  {"EUC-JP", "EUC-JP"},
                                                                                  {"GB18030", "GB18030"},
                                                                                  {"BIG5", "BIG5"},
                                                                                  {"EUC-KR", "CP949"},
                                                                                  {"UHC", "CP949"},
                                                                                  {"WINDOWS-1251", "WINDOWS-1251"},
                                                                                  {"MAC-CYRILLIC", "WINDOWS-1251"},
                                                                                  {"KOI8-R", "KOI8-R"},
                                                                                  {"IBM866", "IBM866"},
                                                                                  {"WINDOWS-1250", "WINDOWS-1250"},
                                                                                  {"ISO-8859-2", "WINDOWS-1250"},
                                                                                  {"WINDOWS-1253", "WINDOWS-1253"},
                                                                                  {"ISO-8859-7", "WINDOWS-1253"},
                                                                                  {"ISO-8859-9", "WINDOWS-1254"},
                                                                                  {"ISO-8859-3", "WINDOWS-1254"}});
  const auto* page = std::ranges::find(pages, detect_charset(sample), [](const auto& entry) { return entry.first; });
  return page != pages.end() ? page->second : nullptr;
}

/// Shift-JIS has first bytes that the others lack, and Chinese read as Korean has ideographs, which Korean labels lack.
const char* east_asian_code_page(const std::string& sample) {
  if (std::ranges::any_of(sample, [](unsigned char c) { return c > 0x80 && c < 0xA0; })) return "CP932";
  const auto korean = to_utf8(sample, "EUC-KR");
  return korean && korean->find_first_of("\xE4\xE5\xE6\xE7\xE8\xE9") == std::string::npos ? "CP949" : "GB18030";
}

bool is_ascii_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 && is_ascii(c); }

/// In the western code page the bytes of ł, ą, ż, ś, ě, ů and the like are signs, or letters that end a word.
bool has_central_european_letter(std::string_view sample) {
  constexpr std::string_view letters = "\x8C\x8D\x8F\x9D\x9F\xA3\xA5\xAF\xB3\xB9\xBE\xBF\xEC\xF9";
  for (size_t n = 1; n + 1 < sample.size(); ++n) {
    const bool in_word = is_ascii_letter(sample[n - 1]) &&
                         (is_ascii_letter(sample[n + 1]) || static_cast<unsigned char>(sample[n + 1]) >= 0xC0);
    if (in_word && letters.find(sample[n]) != std::string_view::npos && sample.substr(n - 1, 2) != "m\xB3") return true;
  }
  return false;
}

/// A few labels are little to go by, so signs that are nearly sure come before the detector.
const char* likely_code_page(const std::string& sample) {
  const size_t run = longest_run_beyond_ascii(sample);
  for (const char* page : {"CP932", "GB18030", "CP949"}) {
    const std::string text = run > 1 ? to_utf8(sample, page).value_or("") : "";
    if (text.find("℃") != std::string::npos || text.find("°C") != std::string::npos) return page;
  }
  if (run < 4 && has_central_european_letter(sample)) return "WINDOWS-1250";
  // Letters amid ASCII ones are of a Latin script, and these six are Turkish far more often than Icelandic.
  if (run < 4 && sample.find_first_of("\xD0\xDD\xDE\xF0\xFD\xFE") != std::string::npos) return "WINDOWS-1254";
  const char* page = run > 2 ? detected_code_page(sample) : nullptr;
  if (page != nullptr) return page;
  return run < 4 ? "WINDOWS-1252" : east_asian_code_page(sample);
}

bool has_word(std::string_view text, std::string_view word) {
  const auto is_letter = [&](size_t n) { return n < text.size() && (is_ascii_letter(text[n]) || !is_ascii(text[n])); };
  for (size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    if (!is_letter(at - 1) && !is_letter(at + word.size())) return true;
  }
  return false;
}

/// The code page that reveals most of the words, or of the units with a Greek mu or a Japanese logger's degree.
const char* code_page_with_words(const std::string& sample, const char* likely, Names words) {
  words.insert(words.end(), {"μm", "μl", "μg", "μPa", "ﾟC"});
  std::erase_if(words, [](std::string_view word) { return std::ranges::all_of(word, is_ascii); });
  const auto count_in = [&](const char* page) {
    const std::string text = lowercase(to_utf8(sample, page).value_or(""));
    return std::ranges::count_if(words, [&](std::string_view word) { return has_word(text, lowercase(word)); });
  };
  const std::array pages{likely,         "WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1253",
                         "WINDOWS-1254", "CP932",        "GB18030",      "CP949"};
  return *std::ranges::max_element(pages, {}, count_in);
}

}  // namespace

std::optional<DecodedText> from_any_encoding(std::string_view bytes, const Names& expected) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = to_utf8(bytes, encoding);
    return text ? std::optional(DecodedText{std::move(*text)}) : std::nullopt;
  }
  if (bytes.starts_with("\ufeff")) bytes.remove_prefix(3);
  if (std::ranges::all_of(bytes, is_ascii)) return DecodedText{std::string(bytes)};
  if (auto text = to_utf8(bytes, "UTF-8")) return DecodedText{std::move(*text)};

  const std::string sample = lines_beyond_ascii(bytes);
  // The signs of units, ° ± ² ³ µ ·, have the same bytes in the western code pages.
  const bool only_signs = std::ranges::all_of(
      sample, [](char c) { return is_ascii(c) || "\xA0\xB0\xB1\xB2\xB3\xB5\xB7"sv.find(c) != std::string_view::npos; });
  const char* likely = code_page_with_words(
      sample, only_signs && !has_central_european_letter(sample) ? "WINDOWS-1252" : likely_code_page(sample), expected);
  const bool is_sure = only_signs && likely == "WINDOWS-1252"sv;
  for (const char* page : {likely, "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = to_utf8(bytes, page)) return DecodedText{std::move(*text), is_sure ? "" : page};
  }
  return std::nullopt;
}

}  // namespace microtube
