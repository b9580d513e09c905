#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include "host/core/text.hpp"
#include "ninefold/error.hpp"
#include "ninefold/write.hpp"

namespace ninefold {
namespace {

/// Writes and closes. Gives 0, or the first error.
int write_all(int file, std::string_view content, bool durable) {
  if (file < 0) return errno;
  int error = 0;
  while (!content.empty() && error == 0) {
    const ssize_t count = ::write(file, content.data(), content.size());
    if (count >= 0) content.remove_prefix(count);
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && durable && ::fsync(file) != 0) error = errno;
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

int replace(const std::filesystem::path& path, std::string_view content, const struct stat* existing) {
  static std::atomic<unsigned> serial = 0;
  // A link keeps pointing at the file, which is replaced where it lies.
  std::error_code unresolved;
  std::filesystem::path target = std::filesystem::canonical(path, unresolved);
  if (unresolved) target = path;
  if (existing != nullptr && ::access(target.c_str(), W_OK) != 0) return errno;
  std::filesystem::path draft;
  int file = -1;
  do {
    draft =
        target.parent_path() / (".ninefold-" + std::to_string(::getpid()) + "-" + std::to_string(serial++));
    file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (file < 0 && errno == EEXIST);
  if (file < 0) return errno;
  if (existing != nullptr) ::fchmod(file, existing->st_mode & 0777U);
  int error = write_all(file, content, true);
  if (error == 0 && ::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) ::unlink(draft.c_str());
  return error;
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view content) {
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  // A pipe or a device cannot be replaced.
  const int error = exists && !S_ISREG(existing.st_mode)
                        ? write_all(::open(path.c_str(), O_WRONLY | O_CLOEXEC), content, false)
                        : replace(path, content, exists ? &existing : nullptr);
  if (error != 0)
    throw EnvironmentError("cannot write " + printable(path.string()) + ": " +
                           std::generic_category().message(error));
}

}  // namespace ninefold
