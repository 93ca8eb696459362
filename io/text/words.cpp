#include "io/text/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace microtube {
namespace {

/// Edits from one word to another, where swapping two neighbours counts as one (Damerau and Levenshtein).
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> before_last(b.size() + 1);
  std::vector<size_t> last(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    before_last.swap(last);
    last.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], before_last[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::array<std::string_view, 9> blanks{" ",      "\t",     "\n",     "\r",    "\u00a0",
                                                   "\u2009", "\u202f", "\u200b", "\ufeff"};
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return lower;
}

std::string folded(std::string_view name) {
  std::string form;
  for (const char c : replace_all(lowercase(trim(name)), "\u00a0", " ")) {
    if (c != ' ' && c != '-') {
      form += c;
    } else if (!form.ends_with('_')) {
      form += '_';
    }
  }
  return form;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  size_t hit = text.find(from);
  if (hit == std::string::npos) return text;
  std::string replaced;
  size_t done = 0;
  for (; hit != std::string::npos; hit = text.find(from, done)) {
    replaced.append(text, done, hit - done).append(to);
    done = hit + from.size();
  }
  return replaced.append(text, done);
}

std::string in_quotes(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // Whole characters only.
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::string one_of(const Names& names) {
  std::string list;
  for (size_t n = 0; n < names.size(); ++n) {
    if (n > 0) list += n + 1 < names.size() ? ", " : " or ";
    list += names[n];
  }
  return list;
}

std::string_view nearest(std::string_view word, const Names& candidates) {
  const std::string typed = folded(word.substr(0, 100));
  std::string_view best;
  size_t fewest = std::clamp<size_t>(typed.size() / 3, 1, 3) + 1;
  for (const std::string_view candidate : candidates) {
    const size_t edits = edit_distance(typed, folded(candidate));
    if (edits < fewest) {
      fewest = edits;
      best = candidate;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, const Names& candidates) {
  const std::string_view near = nearest(word, candidates);
  return near.empty() ? "use " + one_of(candidates) : fmt::format("did you mean \"{}\"?", near);
}

}  // namespace microtube
