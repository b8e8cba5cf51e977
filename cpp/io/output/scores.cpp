#include "io/output/scores.hpp"

#include <array>
#include <charconv>

namespace parmce {

void ScoreUnit::append(Weight score, std::string& text) const {
  constexpr int kMostZeros = 40;
  const auto high = static_cast<Word>(score >> 64);
  const auto low = static_cast<Word>(score);
  const BigCount whole = numerator * (high == 0 ? low : BigCount::from_limbs({low, high}));
  const std::size_t start = text.size();
  int power = score == 0 ? 0 : exponent;
  if (divisor == 1) {
    whole.append_decimal(text);
  } else {
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                             whole.approximate() / divisor)
                                   .ptr);
  }
  for (; power < 0 && text.back() == '0'; ++power) text.pop_back();
  if (std::abs(power) > kMostZeros) {
    text.append("e").append(std::to_string(power));
  } else if (power >= 0) {
    text.append(power, '0');
  } else {
    const std::size_t decimals = -power;
    text.insert(start, decimals + 1 - std::min(decimals + 1, text.size() - start), '0');
    text.insert(text.size() - decimals, 1, '.');
  }
}

void ScoringOutlet::push(Block& block) {
  Scorer& scorer = scorers_.local(scores_.scoring);
  block.scores.clear();
  for (std::size_t i = 0; i < block.ends.size(); ++i)
    block.scores.push_back(scorer(block.clique(i)));
  if (tokens_ == nullptr) return next_.push(block);
  write_lines(block);
  block.size = 0;
  block.ends.clear();
}

void ScoringOutlet::write_lines(const Block& block) {
  const Tokens& tokens = *tokens_;
  BlockWriter out(next_, block_bytes_);
  LineFormat rows(tokens, frame_);
  LineFrame frame = frame_;
  const std::uint64_t first = numbered_.fetch_add(block.ends.size());
  std::string line;
  for (std::size_t i = 0; i < block.ends.size(); ++i) {
    const Weight score = block.scores[i];
    if (rows.has_rows()) {
      scores_.unit.append(score, frame.suffix = ",");
      frame.suffix += '\n';
      rows.set_frame(frame);
      rows.write_rows(block.clique(i), first + i, out);
      continue;
    }
    const bool is_json = tokens.format() == OutputFormat::kJsonl;
    line.clear();
    if (is_json) {
      scores_.unit.append(score, line += R"({"score":)");
      line += R"(,"clique":[)";
    }
    for (const Vertex v : block.clique(i)) line += tokens[v];
    if (is_json) {
      line.back() = ']';
      line += '}';
    } else {
      scores_.unit.append(score, line += "# ");
    }
    line += '\n';
    out.commit(std::ranges::copy(line, out.reserve(line.size())).out);
  }
  out.flush();
}

}  // namespace parmce
