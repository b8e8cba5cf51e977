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

void Tokens::extend(const Labels& labels) {
  spelled_.text.resize(spelled_.offsets.back());
  std::string token;
  for (Vertex v = size(); v < labels.size(); ++v) {
    const std::string_view label = labels[v];
    token.clear();
    if (format_ == OutputFormat::kText) {
      append_field(label, holds_white_space(label), token);
      token += ' ';
    } else if (format_ == OutputFormat::kJsonl) {
      append_json(label, token);
      token += ',';
    } else {
      append_field(label, label.find(',') != std::string_view::npos || holds_white_space(label),
                   token);
      token += '\n';
    }
    spelled_.push_back(token);
  }
  spelled_.text.insert(spelled_.text.end(), kCopySlack, '\0');
}

}  // namespace parmce
