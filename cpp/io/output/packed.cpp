#include "io/output/packed.hpp"

#include "base/errors.hpp"
#include "base/threads/parallel.hpp"
#include "io/base128.hpp"

namespace parmce {
namespace {

// With fewer cliques, a family's optional members take more room than the cliques themselves.
constexpr std::size_t kFewestChoices = 4;
constexpr std::size_t kLongestNumber = 5;

void pack(const CliqueFamily& family, BlockWriter& out) {
  const auto& [shared, optional, choices] = family;
  const std::size_t width = (optional.size() + 7) / 8;
  char* at = out.reserve(kLongestNumber * (3 + shared.size() + optional.size()) +
                         width * choices.size() + sizeof(Word));
  for (const auto count : {shared.size(), optional.size(), choices.size()}) {
    at = put_base128(count, at);
  }
  for (const Vertex v : shared) at = put_base128(v, at);
  for (const Vertex v : optional) at = put_base128(v, at);
  for (const Word choice : choices) {
    for (std::size_t i = 0; i < sizeof(Word); ++i) at[i] = static_cast<char>(choice >> 8 * i);
    at += width;
  }
  out.commit(at);
}

class Unpacker {
 public:
  explicit Unpacker(Vertex vertex_count) : vertex_count_(vertex_count) {}

  void unpack(const Block& block, CliqueSink& sink) {
    for (rest_ = {block.bytes.data(), block.size}; !rest_.empty();) {
      shared_.resize(number_below(rest_.size()));
      optional_.resize(number_below(kWordBits + 1));
      choices_.resize(number_below(rest_.size()));
      for (Vertex& v : shared_) v = number_below(vertex_count_);
      for (Vertex& v : optional_) v = number_below(vertex_count_);
      for (Word& choice : choices_) {
        choice = 0;
        for (std::size_t bit = 0; bit < optional_.size(); bit += 8) choice |= next_byte() << bit;
        require(choice <= low_bits(optional_.size()) && (choice != 0 || !shared_.empty()));
      }
      sink.take({shared_, optional_, choices_});
    }
  }

 private:
  static void require(bool sound) {
    if (!sound) throw Error("the cliques of a finished part are damaged");
  }

  Word next_byte() {
    require(!rest_.empty());
    const auto byte = static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
    return byte;
  }

  std::size_t number_below(std::size_t bound) {
    Word number = 0;
    Word byte = 0x80;
    for (std::size_t i = 0; i < kLongestNumber && byte >= 0x80; ++i) {
      byte = next_byte();
      number |= (byte & 0x7f) << 7 * i;
    }
    require(byte < 0x80 && number < bound);
    return number;
  }

  Vertex vertex_count_;
  std::string_view rest_;
  std::vector<Vertex> shared_;
  std::vector<Vertex> optional_;
  std::vector<Word> choices_;
};

}  // namespace

void PackedWriter::take(const CliqueFamily& family) {
  Thread& thread = local();
  thread.cliques += family.choices.size();
  if (family.choices.size() >= kFewestChoices) return pack(family, thread.out);
  for (const Word choice : family.choices) {
    thread.members.assign(family.shared.begin(), family.shared.end());
    for (const std::size_t i : Members(choice)) thread.members.push_back(family.optional[i]);
    pack(CliqueFamily::of(thread.members), thread.out);
  }
}

void unpack(BlockQueue& blocks, Vertex vertex_count, CliqueSink& sink, const StopFlag& stop) {
  constexpr std::chrono::milliseconds kPatience{10};
  StopFlag failed(&stop);
  parallel_tasks(thread_count(), [&](std::size_t /*thread*/) {
    try {
      Unpacker unpacker(vertex_count);
      while (!failed.requested() && !blocks.drained()) {
        if (const auto block = blocks.pop(kPatience)) unpacker.unpack(*block, sink);
        sink.tick();
      }
    } catch (...) {
      failed.request();
      throw;
    }
  });
  stop.check();
}

}  // namespace parmce
