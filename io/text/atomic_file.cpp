#include "io/text/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

namespace microtube {
namespace {

constexpr std::string_view staged_extension = ".staged";

std::system_error write_failure(int code, const std::filesystem::path& target) {
  return {code, std::generic_category(), "cannot write " + target.string()};
}

void write_bytes(const std::filesystem::path& file, int flags, std::string_view bytes,
                 const std::filesystem::path& target) {
  const int descriptor = ::open(file.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (descriptor < 0) throw write_failure(errno, target);
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  // A network file system reports a full disk only on closing.
  if (::close(descriptor) != 0 && error == 0) error = errno;
  if (error != 0) throw write_failure(error, target);
}

}  // namespace

StagedFiles::~StagedFiles() {
  for (const File& file : files_) {
    if (file.temporary != file.target) ::unlink(file.temporary.c_str());
  }
}

void StagedFiles::add(const std::filesystem::path& target, std::string_view bytes) {
  std::error_code absent;
  const std::filesystem::file_status status = std::filesystem::status(target, absent);
  if (std::filesystem::is_directory(status)) throw write_failure(EISDIR, target);
  if (std::filesystem::is_other(status)) {
    files_.push_back({target, target});
    append(bytes);
    return;
  }
  const std::filesystem::path place = std::filesystem::exists(status) ? std::filesystem::canonical(target) : target;
  // Process numbers would not do: several machines may write to one folder.
  std::random_device random;
  const std::string name = fmt::format(".{:08x}{:08x}{}", random(), random(), staged_extension);
  files_.push_back({place.parent_path() / name, place});
  write_bytes(files_.back().temporary, O_CREAT | O_EXCL, bytes, target);
}

void StagedFiles::append(std::string_view bytes) {
  write_bytes(files_.back().temporary, O_APPEND, bytes, files_.back().target);
}

void StagedFiles::commit() {
  for (const File& file : files_) {
    if (file.temporary == file.target) continue;
    if (::rename(file.temporary.c_str(), file.target.c_str()) != 0) throw write_failure(errno, file.target);
  }
  files_.clear();
}

void write_atomically(const std::filesystem::path& target, std::string_view bytes) {
  StagedFiles files;
  files.add(target, bytes);
  files.commit();
}

bool is_staged_file(const std::filesystem::path& path) { return path.extension() == staged_extension; }

}  // namespace microtube
