#include "host/formats/source.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/model/place.hpp"

namespace ninefold::formats {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view too_large = "the file is over the limit of 256 MiB";

int line_at(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::count(text.begin(), text.begin() + offset, '\n'));
}

/// Appends as much to `out` as is valid in `encoding`, and says whether that was all.
bool transcode(std::string_view bytes, const char* encoding, std::string& out) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw EnvironmentError(std::string("this system cannot decode ") + encoding);
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  std::size_t in_left = bytes.size();
  std::vector<char> buffer(std::size_t{1} << 16);
  while (in_left > 0) {
    char* next = buffer.data();
    std::size_t room = buffer.size();
    const bool failed =
        iconv(opened, &in, &in_left, &next, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    out.append(buffer.data(), next);
    if (failed) return false;
  }
  return true;
}

/// A byte-order mark tells a wide encoding. Without one, the zeros beside two ASCII letters do.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

/// Without an early exit, so that the loop takes a vector at a time.
bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

/// DOS ends a file with Ctrl-Z, and a C program may write the NUL of its string, or pad with them.
void drop_end_marks(Source& source) {
  std::string& text = source.text;
  const std::size_t last = text.find_last_not_of("\0\x1A\r\n"sv);
  const std::size_t end = std::min(text.find_first_of("\0\x1A"sv, last + 1), text.size());
  if (end > 0 && std::count(text.begin() + end, text.end(), '\0') > 1)
    source.warn(line_at(text, end),
                "the file ends in NUL bytes, which a crash can leave too; check that nothing is missing");
  text.resize(end);
}

void to_utf8(Source& source) {
  std::string text;
  if (wide_encoding(source.text) == nullptr) drop_end_marks(source);
  if (const char* encoding = wide_encoding(source.text)) {
    if (!transcode(source.text, encoding, text)) {
      source.fail(line_at(text, text.size()),
                  std::string("this is not valid ") + encoding + "; save the file as UTF-8");
    }
  } else if (is_ascii(source.text)) {
    return;
  } else if (!transcode(source.text, "UTF-8", text)) {
    const int line = line_at(text, text.size());
    // Valid UTF-8 before the bad byte means a mix, which no single code page explains.
    const bool mixed = !is_ascii(text);
    text.clear();
    if (mixed || source.text.find('\0') != std::string::npos ||
        !transcode(source.text, "WINDOWS-1252", text)) {
      source.fail(line, "this is not text in UTF-8, UTF-16 or Windows-1252; save the file as UTF-8");
    }
    source.warn(
        line,
        "this is not UTF-8, so the file is read as Windows-1252; if names look wrong, save it as UTF-8");
  }
  source.text = std::move(text);
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

void Source::fail(int line, std::string_view cause) const { ninefold::fail(place(name, line), cause); }

void Source::warn(int line, std::string_view message) const {
  if (on_warning) on_warning(place(name, line) + ": " + std::string(message));
}

Source decode(std::string name, std::string bytes, Warn on_warning) {
  Source source{std::move(name), std::move(bytes), std::move(on_warning)};
  if (source.text.size() > limits::file_bytes) source.fail(0, too_large);
  if (source.text.starts_with("PK\x03\x04")) {
    source.fail(0, "this is a zip archive or a spreadsheet workbook, not text; unpack it, or save it as CSV");
  }
  if (source.text.starts_with("\x1F\x8B"))
    source.fail(0, "this is gzip-compressed, not text; unpack it first");
  to_utf8(source);
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (source.text.starts_with(byte_order_mark)) source.text.erase(0, byte_order_mark.size());
  drop_end_marks(source);
  unify_line_ends(source.text);
  if (const std::size_t zero = source.text.find('\0'); zero != std::string::npos) {
    source.fail(line_at(source.text, zero), "there is a NUL byte, so this is not a text file");
  }
  if (trim(source.text).empty()) source.fail(0, "the file is empty");
  return source;
}

Source load(const std::filesystem::path& path, Warn on_warning) {
  const auto cannot_read = [&] {
    fail(place(path.string(), 0), "cannot read it: " + std::generic_category().message(errno));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) cannot_read();
  std::string bytes;
  std::error_code no_size;  // A pipe has none.
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size) {
    if (size > limits::file_bytes) fail(place(path.string(), 0), too_large);
    bytes.reserve(size);
  }
  std::vector<char> buffer(std::size_t{1} << 16);
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    if (bytes.size() + count > limits::file_bytes) fail(place(path.string(), 0), too_large);
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(file.get()) != 0) cannot_read();
  return decode(path.string(), std::move(bytes), std::move(on_warning));
}

Source made_by_program(std::string text, Warn on_warning) {
  Source source = decode("", std::move(text), std::move(on_warning));
  source.shows_lines = false;
  return source;
}

bool is_utf8(std::string_view text) {
  std::string wide;
  // Some versions of iconv let code points past U+10FFFF through.
  const auto too_high = [](char a, char b) {
    return static_cast<unsigned char>(a) * 256 + static_cast<unsigned char>(b) >= 0xF490;
  };
  return transcode(text, "UTF-8", wide) &&
         std::adjacent_find(text.begin(), text.end(), too_high) == text.end();
}

bool Lines::next() {
  while (!rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    text_ = trim(rest_.substr(0, end));
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++number_;
    if (!text_.empty()) return true;
  }
  return false;
}

}  // namespace ninefold::formats
