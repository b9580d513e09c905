#include "host/output/write_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <system_error>
#include <utility>

#include "host/core/text.hpp"
#include "ninefold/error.hpp"
#include "ninefold/write.hpp"

namespace ninefold {
namespace {

std::filesystem::path own_descriptors() { return "/proc/" + std::to_string(::getpid()) + "/fd"; }

/// Where links lead, though nothing may be there yet. It stops at an entry of /proc/self/fd.
std::filesystem::path followed(std::filesystem::path path) {
  std::error_code failed;
  for (int links = 0; links < 40; ++links) {
    const std::filesystem::path folder =
        std::filesystem::canonical(std::filesystem::absolute(path).parent_path(), failed);
    if (failed) break;
    path = folder / path.filename();
    if (folder == own_descriptors()) break;
    const std::filesystem::path next = std::filesystem::read_symlink(path, failed);
    if (failed) break;
    path = folder / next;
  }
  return path;
}

/// A file that takes the place of its target only in `finish`.
class DraftFile {
 public:
  explicit DraftFile(const std::filesystem::path& path) : name_(path), target_(followed(path)) {
    if (target_.parent_path() == own_descriptors()) {
      // Such as /dev/stdout. It is written where it stands, so that `>>` appends.
      const std::string number = target_.filename();
      int descriptor = -1;
      std::from_chars(number.data(), number.data() + number.size(), descriptor);
      file_ = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
      insist(file_ >= 0);
      return;
    }
    struct stat existing {};
    const bool exists = ::stat(path.c_str(), &existing) == 0;
    insist(exists || errno == ENOENT);
    if (exists && !S_ISREG(existing.st_mode)) {
      // A pipe or a device cannot be replaced.
      file_ = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
      insist(file_ >= 0);
      return;
    }
    // A link keeps pointing at the file, which is replaced where it lies.
    insist(!exists || ::access(target_.c_str(), W_OK) == 0);
    static std::atomic<unsigned> serial = 0;
    do {
      draft_ = target_.parent_path() /
               (".ninefold-" + std::to_string(::getpid()) + "-" + std::to_string(serial++));
      file_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (file_ < 0 && errno == EEXIST);
    insist(file_ >= 0);
    if (exists) ::fchmod(file_, existing.st_mode & 0777U);
  }
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile() {
    if (file_ >= 0) ::close(file_);
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void add(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t count = ::write(file_, content.data(), content.size());
      insist(count >= 0 || errno == EINTR);
      if (count >= 0) content.remove_prefix(count);
    }
  }

  void finish() {
    insist(draft_.empty() || ::fsync(file_) == 0);
    insist(::close(std::exchange(file_, -1)) == 0);
    insist(draft_.empty() || ::rename(draft_.c_str(), target_.c_str()) == 0);
    draft_.clear();
  }

 private:
  void insist(bool done) const {
    if (done) return;
    const std::string cause = std::generic_category().message(errno);
    throw EnvironmentError("cannot write " + printable(name_) + ": " + cause);
  }

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  int file_ = -1;
};

}  // namespace

bool output::same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code absent;
  if (std::filesystem::exists(a, absent))
    return std::filesystem::is_regular_file(a, absent) && std::filesystem::equivalent(a, b, absent);
  return !a.empty() && !b.empty() && followed(a) == followed(b);
}

void output::write_in_pieces(const std::filesystem::path& path,
                             const std::function<void(const Sink&)>& produce) {
  DraftFile file(path);
  produce([&](std::string_view piece) { file.add(piece); });
  file.finish();
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  output::write_in_pieces(path, [&](const output::Sink& write) { write(content); });
}

}  // namespace ninefold
