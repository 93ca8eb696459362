#include "io/table/archive.hpp"

#include <fmt/format.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <span>

#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr int any_letter_case = 2;

unzFile open_in_memory(std::string_view bytes) {
  zlib_filefunc64_def access{};
  fill_fopen64_filefunc(&access);
  access.zopen64_file = [](void* /*opaque*/, const void* name, int /*mode*/) -> void* {
    const auto* memory = static_cast<const std::string_view*>(name);
    return fmemopen(const_cast<char*>(memory->data()), memory->size(), "rb");
  };
  return unzOpen2_64(&bytes, &access);
}

std::string without_percent_codes(std::string_view address) {
  std::string plain;
  for (size_t n = 0; n < address.size(); ++n) {
    unsigned char code = 0;
    const char* digits = address.data() + n + 1;
    const bool is_code =
        address[n] == '%' && n + 2 < address.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    plain += is_code ? static_cast<char>(code) : address[n];
    if (is_code) n += 2;
  }
  return plain;
}

/// An entry of the central directory, with the offsets of section 4.3.12 of PKWARE's APPNOTE.TXT.
class DirectoryEntry {
 public:
  /// The entry is at the front of the bytes.
  explicit DirectoryEntry(std::span<char> bytes) : bytes_(bytes) {}

  bool is_whole() const { return bytes_.size() >= name_start && bytes_.size() >= extra_end(); }
  bool is_encrypted() const { return (number(8, 2) & 1U) != 0; }

  void use_forward_slashes() { std::ranges::replace(bytes_.subspan(name_start, number(28, 2)), '\\', '/'); }

  /// Zip64 keeps the sizes and the offset in an extra field, which minizip 1.1 overlooks. In a workbook that is small
  /// enough to be read they fit their usual places.
  void undo_zip64() {
    size_t field = name_start + number(28, 2);
    while (field + 4 <= extra_end() && number(field, 2) != 1) field += 4 + number(field + 2, 2);
    size_t source = field + 4;
    for (const size_t place : {24, 20, 42}) {
      if (number(place, 4) != 0xFFFFFFFF || source + 8 > extra_end()) continue;
      if (number(source + 4, 4) == 0) std::ranges::copy(bytes_.subspan(source, 4), &bytes_[place]);
      source += 8;
    }
  }

 private:
  static constexpr size_t name_start = 46;

  size_t extra_end() const { return name_start + number(28, 2) + number(30, 2); }

  size_t number(size_t place, size_t size) const {
    size_t value = 0;
    for (size_t n = size; n-- > 0;) value = 256 * value + static_cast<unsigned char>(bytes_[place + n]);
    return value;
  }

  std::span<char> bytes_;
};

}  // namespace

Archive::Archive(std::string_view bytes, std::string_view origin, size_t byte_limit)
    : bytes_(bytes), origin_(origin), limit_(byte_limit), zip_(open_in_memory(bytes), unzClose) {
  if (zip_) normalise_directory();
  zip_.reset(open_in_memory(bytes_));
  if (!zip_) refuse("the workbook is damaged");
}

/// Rewrites our copy of the archive's directory in the form that minizip reads.
void Archive::normalise_directory() {
  for (int status = unzGoToFirstFile(zip_.get()); status == UNZ_OK; status = unzGoToNextFile(zip_.get())) {
    const size_t offset = std::min<size_t>(unzGetOffset64(zip_.get()), bytes_.size());
    DirectoryEntry entry(std::span<char>(bytes_).subspan(offset));
    if (!entry.is_whole()) refuse("the workbook is damaged");
    if (entry.is_encrypted())
      throw InputError(origin_ + ": the workbook is protected by a password; save a copy without one");
    entry.use_forward_slashes();
    entry.undo_zip64();
  }
}

void Archive::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}; save the sheet as CSV", origin_, cause));
}

void Archive::spend(size_t bytes) {
  spent_ += bytes;
  if (spent_ > limit_) refuse(fmt::format("the workbook unpacks to more than the limit of {} MiB", limit_ >> 20));
}

bool Archive::has(const std::string& part) const {
  return unzLocateFile(zip_.get(), part.c_str(), any_letter_case) == UNZ_OK ||
         unzLocateFile(zip_.get(), without_percent_codes(part).c_str(), any_letter_case) == UNZ_OK;
}

/// The sizes that an archive declares are not trusted.
pugi::xml_document Archive::read(const std::string& part) {
  if (!has(part) || unzOpenCurrentFile(zip_.get()) != UNZ_OK)
    refuse(fmt::format("the workbook is damaged: its part {} cannot be read", in_quotes(part)));
  std::string xml;
  std::array<char, 1 << 14> block{};
  while (const int count = unzReadCurrentFile(zip_.get(), block.data(), block.size())) {
    if (count < 0) refuse("the workbook is damaged");
    spend(count);
    xml.append(block.data(), count);
  }
  pugi::xml_document document;
  if (unzCloseCurrentFile(zip_.get()) != UNZ_OK ||
      !document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata_single))
    refuse("the workbook is damaged");
  return document;
}

std::vector<Archive::Link> Archive::links_from(const std::string& part) {
  const std::filesystem::path source(part);
  const std::string list = source.parent_path() / "_rels" / (source.filename().string() + ".rels");
  std::vector<Link> links;
  if (!has(list)) return links;
  const pugi::xml_document document = read(list);
  for (const pugi::xml_node link : document.document_element().children()) {
    const std::string type = link.attribute("Type").value();
    const std::filesystem::path target =
        "/" / source.parent_path() / replace_all(link.attribute("Target").value(), "\\", "/");
    links.push_back(
        {link.attribute("Id").value(), type.substr(type.rfind('/') + 1), target.lexically_normal().relative_path()});
  }
  return links;
}

}  // namespace microtube
