#include "io/output/tokens.hpp"

#include <array>
#include <string>

#include "io/output/block_writer.hpp"

namespace parmce {
namespace {

// Whatever a reader might split on, which takes in Unicode's other spaces.
bool holds_white_space(std::string_view label) {
  static constexpr std::array<std::string_view, 8> kWideSpaces = {
      "\u0085", "\u00a0", "\u1680", "\u2028", "\u2029", "\u202f", "\u205f", "\u3000"};
  for (std::size_t i = 0; i < label.size(); ++i) {
    const auto c = static_cast<unsigned char>(label[i]);
    if ((c >= '\t' && c <= '\r') || (c >= 0x1c && c <= ' ')) return true;
    if (c < 0xc2) continue;
    const std::string_view rest = label.substr(i);
    if (rest.substr(0, 3) >= "\u2000" && rest.substr(0, 3) <= "\u200a") return true;
    if (std::ranges::any_of(kWideSpaces, [&](auto space) { return rest.starts_with(space); })) {
      return true;
    }
  }
  return false;
}

// Digits with at most a sign, a point and an exponent.
bool is_number(std::string_view text) {
  const auto skip = [&](std::string_view set, std::size_t most) {
    const std::size_t count = std::min({text.find_first_not_of(set), text.size(), most});
    text.remove_prefix(count);
    return count;
  };
  const auto skip_digits = [&] { return skip("0123456789", text.size()); };
  skip("+-", 1);
  std::size_t digits = skip_digits();
  if (skip(".", 1) != 0) digits += skip_digits();
  if (skip("eE", 1) != 0) {
    skip("+-", 1);
    if (skip_digits() == 0) return false;
  }
  return digits != 0 && text.empty();
}

// Whether a spreadsheet might evaluate the label, so that it needs an apostrophe in front. One that
// already has some gets another, which keeps two labels from being spelled alike.
bool needs_apostrophe(std::string_view label) {
  label.remove_prefix(std::min(label.find_first_not_of("' \t\r\n"), label.size()));
  return label.find_first_of("=+-@") == 0 && !is_number(label);
}

void append_field(std::string_view label, bool quoted, std::string& token) {
  if (!quoted && !label.empty() && label.find('"') == std::string_view::npos) {
    token += label;
    return;
  }
  token += '"';
  for (const char c : label) token.append(c == '"' ? 2 : 1, c);
  token += '"';
}

void append_json(std::string_view label, std::string& token) {
  static constexpr std::string_view kHex = "0123456789abcdef";
  token += '"';
  for (const char c : label) {
    if (static_cast<unsigned char>(c) < ' ') {
      token += {'\\', 'u', '0', '0', kHex[c >> 4], kHex[c & 15]};
      continue;
    }
    if (c == '"' || c == '\\') token += '\\';
    token += c;
  }
  token += '"';
}

}  // namespace

void append_spelled(std::string_view label, OutputFormat format, std::string& text) {
  if (format == OutputFormat::kText) {
    // Bare, these two would turn a line into a comment when it is read back.
    append_field(label, holds_white_space(label) || label == "#" || label == "%", text);
  } else if (format == OutputFormat::kJsonl) {
    append_json(label, text);
  } else {
    // A spreadsheet may split at semicolons, and evaluate what follows one.
    const bool quoted =
        label.find_first_of(",;") != std::string_view::npos || holds_white_space(label);
    append_field(needs_apostrophe(label) ? '\'' + std::string(label) : label, quoted, text);
  }
}

void Tokens::extend(Vertex count, const std::function<std::string_view(Vertex)>& label_of) {
  spelled_.text.resize(spelled_.offsets.back());
  const char separator = format_ == OutputFormat::kText    ? ' '
                         : format_ == OutputFormat::kJsonl ? ','
                                                           : '\n';
  std::string token;
  for (Vertex v = size(); v < count; ++v) {
    token.clear();
    append_spelled(label_of(v), format_, token);
    spelled_.push_back(token += separator);
  }
  spelled_.text.insert(spelled_.text.end(), kCopySlack, '\0');
}

}  // namespace parmce
