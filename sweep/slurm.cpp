#include "sweep/slurm.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include "io/text/atomic_file.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One word for a POSIX shell, whatever the text holds.
std::string shell_word(const std::string& text) { return "'" + replace_all(text, "'", R"('\'')") + "'"; }

std::string shell_words(const std::vector<std::string>& texts) {
  std::string words;
  for (const std::string& text : texts) words.append(" ").append(shell_word(text));
  return words;
}

/// sbatch reads no directive after the first command, so no user's text can become one.
std::string job_script(const SlurmRequest& request, std::string_view last_arguments) {
  return fmt::format("#!/bin/sh\nset -e\ncd {}\nexec {} sweep{} {}\n", shell_word(std::filesystem::current_path()),
                     shell_word(std::filesystem::read_symlink("/proc/self/exe")), shell_words(request.sweep_arguments),
                     last_arguments);
}

/// Returns the job's number. What sbatch has to say goes straight to standard error.
std::string sbatch(const std::vector<std::string>& arguments) {
  FILE* output = popen(("sbatch --parsable" + shell_words(arguments)).c_str(), "r");
  if (output == nullptr) throw std::system_error(errno, std::generic_category(), "cannot start sbatch");
  std::string reply;
  for (int c = std::fgetc(output); c != EOF; c = std::fgetc(output)) reply += static_cast<char>(c);
  const int status = pclose(output);
  constexpr int command_not_found = 127;
  if (WIFEXITED(status) && WEXITSTATUS(status) == command_not_found) {
    throw std::runtime_error(
        "sbatch is not on PATH; use --slurm on a cluster's login node, or leave it out to run here");
  }
  // With --wait, sbatch also fails when the job did; the number shows that it was submitted all the same.
  std::string number = reply.substr(0, reply.find_first_not_of("0123456789"));
  if (number.empty()) throw Refusal("sbatch submitted no job; see its message above");
  return number;
}

/// Where an option is repeated the last one counts, so the user's go after the defaults and before the essentials.
std::string submit_job(const SlurmRequest& request, const std::string& name, const std::string& script,
                       const std::string& log, const std::vector<std::string>& essentials) {
  const std::filesystem::path folder = std::filesystem::absolute(request.folder);
  write_atomically(folder / (name + ".sh"), script);
  // In the name of a log, Slurm gives % a meaning.
  std::vector<std::string> arguments{"--job-name=microtube-" + name, "--open-mode=append",
                                     fmt::format("--output={}/{}", replace_all(folder, "%", "%%"), log)};
  if (request.threads) arguments.push_back(fmt::format("--cpus-per-task={}", *request.threads));
  arguments.insert(arguments.end(), request.sbatch_options.begin(), request.sbatch_options.end());
  arguments.insert(arguments.end(), essentials.begin(), essentials.end());
  arguments.push_back(folder / (name + ".sh"));
  return sbatch(arguments);
}

/// Of too many tasks, Slurm says no more than "Invalid job array specification".
std::string submit_array(const SlurmRequest& request) {
  const std::string share =
      fmt::format(R"(--shard "$SLURM_ARRAY_TASK_ID/{}" --threads "${{SLURM_CPUS_PER_TASK:-1}}")", request.shards);
  try {
    return submit_job(request, "shard", job_script(request, share), "shard-%a.log",
                      {fmt::format("--array=0-{}", request.shards - 1)});
  } catch (const Refusal& error) {
    throw std::runtime_error(
        fmt::format("{}. If it calls the job array invalid, {} shards are more than the cluster's MaxArraySize, which "
                    "`scontrol show config` gives; ask for fewer, and each takes more cases",
                    error.what(), request.shards));
  }
}

}  // namespace

SlurmJobs submit_to_slurm(const SlurmRequest& request) {
  // sbatch would take a stray word for the script to run.
  if (!request.sbatch_options.empty() && !request.sbatch_options[0].starts_with('-')) {
    throw InputError(fmt::format("{} is no option of sbatch; remove it", in_quotes(request.sbatch_options[0])));
  }
  for (const std::string& option : request.sbatch_options) {
    if (option.starts_with("--array") || option.starts_with("-a") || option.starts_with("--wrap")) {
      throw InputError(
          fmt::format("the sbatch option {} would replace the sweep's own jobs; remove it", in_quotes(option)));
    }
  }
  if (std::filesystem::absolute(request.folder).string().find('\\') != std::string::npos) {
    throw InputError(fmt::format("{}: Slurm cannot name logs in a path with a backslash; choose another -o",
                                 request.folder.string()));
  }
  std::filesystem::create_directories(request.folder);
  SlurmJobs jobs;
  jobs.array = submit_array(request);
  try {
    jobs.gather = submit_job(request, "gather", job_script(request, "--gather"), "gather.log",
                             {"--cpus-per-task=1", "--dependency=afterany:" + jobs.array});
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("{}. The array is job {}; when it has ended, repeat this command with --gather "
                    "in place of --slurm",
                    error.what(), jobs.array));
  }
  return jobs;
}

}  // namespace microtube
