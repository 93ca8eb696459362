#include "sweep/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <cerrno>
#include <fstream>
#include <mutex>
#include <nlohmann/json.hpp>
#include <system_error>

#include "io/text/atomic_file.hpp"

namespace microtube {
namespace {

constexpr std::string_view record_name = "sweep-record.json";
constexpr std::array<const char*, 4> run_file_names{"summary.json", "axial.csv", "result.xmf", "result.h5"};

/// Up to release 0.2 the resolved case spelled out the default grid.
std::string resolved_by(const LoadedCase& loaded, const std::string& version) {
  const SolverSettings& solver = loaded.problem.solver;
  const bool spelled_out = solver.extrapolates && !solver.accuracy && (version == "0.1.0" || version == "0.2.0");
  return spelled_out ? replace_all(loaded.resolved, "\n[grid]\n", "\n[grid]\nnx = 200\nnr = 40\n") : loaded.resolved;
}

std::string fingerprint(const LoadedCase& loaded, const std::string& version) {
  const boost::uuids::name_generator_sha1 digest(boost::uuids::ns::oid());
  return to_string(digest(version + "\n" + resolved_by(loaded, version)));
}

nlohmann::json sizes_of_run_files(const std::filesystem::path& folder) {
  nlohmann::json sizes = nlohmann::json::object();
  for (const char* name : run_file_names) {
    std::error_code absent;
    if (const auto size = std::filesystem::file_size(folder / name, absent); !absent) sizes[name] = size;
  }
  return sizes;
}

/// NFS passes a lock to its server only for a regular file that is open for writing.
int open_and_lock(const std::filesystem::path& file) {
  const int descriptor = ::open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot open " + file.string());
  int fault = EINTR;
  while (fault == EINTR) fault = ::flock(descriptor, LOCK_EX) == 0 ? 0 : errno;
  if (fault == ENOSYS || fault == EOPNOTSUPP) {
    static std::once_flag warned;
    std::call_once(warned, [&] {
      fmt::print(
          stderr,
          "warning: cannot lock {}, as its file system has no locks; let no two sweeps solve the same cases there\n",
          file.string());
    });
  } else if (fault != 0 && fault != ESTALE) {
    ::close(descriptor);
    throw std::system_error(fault, std::generic_category(), "cannot lock " + file.string());
  }
  return descriptor;
}

/// NFS calls a file stale that another node has removed.
bool is_removed(int descriptor) {
  struct stat status {};
  return ::fstat(descriptor, &status) == 0 ? status.st_nlink == 0 : errno == ESTALE;
}

}  // namespace

CaseFolder::CaseFolder(const std::filesystem::path& sweep_folder, size_t index)
    : path_(sweep_folder / fmt::format("case_{:04}", index + 1)) {}

CaseOutcome CaseFolder::outcome(const LoadedCase& loaded, bool needs_fields) const {
  std::ifstream file(path_ / record_name);
  if (!file) return {};
  try {
    const nlohmann::json record = nlohmann::json::parse(file);
    const std::string version = record.value("version", "0.1.0");  // Whose records did not name it.
    if (record.at("case") != fingerprint(loaded, version)) return {};
    CaseOutcome found{CaseOutcome::Status::failed, record.at("error"), record.at("summary"), version};
    if (found.summary.empty()) return found;
    found.status = record.at("converged") ? CaseOutcome::Status::converged : CaseOutcome::Status::unconverged;
    const nlohmann::json sizes = sizes_of_run_files(path_);
    const auto intact = [&](const char* name) {
      return sizes.contains(name) && sizes[name] == record.at("sizes").at(name);
    };
    return (needs_fields ? std::ranges::all_of(run_file_names, intact) : intact("summary.json")) ? found
                                                                                                 : CaseOutcome{};
  } catch (const nlohmann::json::exception&) {
    return {};  // A damaged record vouches for nothing.
  }
}

void CaseFolder::clear() const {
  std::filesystem::remove(path_ / record_name);
  for (const char* name : run_file_names) std::filesystem::remove(path_ / name);
  for (const char* name : {"checkpoint.h5", "snapshots.xmf", "snapshots"}) std::filesystem::remove_all(path_ / name);
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    if (is_staged_file(entry.path())) std::filesystem::remove(entry.path());
  }
}

void CaseFolder::record(const LoadedCase& loaded, const CaseOutcome& outcome) const {
  const nlohmann::json record{{"case", fingerprint(loaded, MICROTUBE_VERSION)},
                              {"version", MICROTUBE_VERSION},
                              {"converged", outcome.status == CaseOutcome::Status::converged},
                              {"error", outcome.error},
                              {"summary", outcome.summary},
                              {"sizes", sizes_of_run_files(path_)}};
  write_atomically(path_ / record_name, record.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

FolderLock::FolderLock(const std::filesystem::path& folder) : file_(folder / ".lock") {
  std::filesystem::create_directories(folder);
  // The last holder removes the file, so whoever waited on that one begins again.
  while (is_removed(descriptor_ = open_and_lock(file_))) ::close(descriptor_);
}

FolderLock::~FolderLock() {
  ::unlink(file_.c_str());
  ::close(descriptor_);
}

}  // namespace microtube
