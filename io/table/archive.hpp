#pragma once

#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace microtube {

/// The XML parts of a workbook's zip archive, and the relationships between them (ECMA-376, part 2).
class Archive {
 public:
  struct Link {
    std::string id, type, part;
  };

  Archive(std::string_view bytes, std::string_view origin, size_t byte_limit);

  bool has(const std::string& part) const;
  pugi::xml_document read(const std::string& part);
  /// From a part, or with an empty name from the archive itself. A type is the last word of its address.
  std::vector<Link> links_from(const std::string& part);

  /// Counts memory that the content takes against the limit.
  void spend(size_t bytes);
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  void normalise_directory();

  std::string bytes_, origin_;
  size_t limit_;
  size_t spent_ = 0;
  std::unique_ptr<void, int (*)(void*)> zip_;
};

}  // namespace microtube
