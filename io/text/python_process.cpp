#include "io/text/python_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <sstream>
#include <system_error>
#include <utility>

namespace microtube {
namespace {

std::string& preferred_interpreter() {
  static std::string path;
  return path;
}

/// Zero if the program could not be started. Unless `output` is -1, the program writes to that descriptor.
pid_t start_program(std::vector<std::string>& words, int output) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (output != -1) {
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? child : 0;
}

std::string read_until_closed(int descriptor) {
  std::string text;
  std::array<char, 1 << 16> buffer{};
  for (ssize_t count = 0; (count = read(descriptor, buffer.data(), buffer.size())) != 0;) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) text.append(buffer.data(), count);
  }
  return text;
}

}  // namespace

std::vector<std::string> python_interpreters() {
  if (const char* chosen = std::getenv("MICROTUBE_PYTHON"); chosen && *chosen != '\0') return {chosen};
  std::vector<std::string> interpreters;
  if (!preferred_interpreter().empty()) interpreters.push_back(preferred_interpreter());
  const char* path = std::getenv("PATH");
  std::istringstream folders(std::string(path ? path : "") + ":/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::string interpreter = folder + "/python3";
    if (!folder.empty() && access(interpreter.c_str(), X_OK) == 0 && std::ranges::count(interpreters, interpreter) == 0)
      interpreters.push_back(interpreter);
  }
  return interpreters;
}

void prefer_python_interpreter(std::string path) { preferred_interpreter() = std::move(path); }

int run_and_wait(std::vector<std::string> words, std::string* output) {
  std::array<int, 2> ends{-1, -1};
  if (output != nullptr && pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "no pipe can be made");
  const pid_t child = start_program(words, ends[1]);
  if (output != nullptr) {
    close(ends[1]);
    *output = read_until_closed(ends[0]);
    close(ends[0]);
  }
  if (child == 0) return -1;
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (!WIFEXITED(status)) throw std::runtime_error(fmt::format("{} ended on signal {}", words[0], WTERMSIG(status)));
  return WEXITSTATUS(status);
}

}  // namespace microtube
