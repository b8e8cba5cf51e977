#include "io/output/writers.hpp"

namespace parmce {
namespace {

// A vertex number as a token.
class NumberToken {
 public:
  explicit NumberToken(Vertex v) { std::memcpy(bytes_.data(), &v, sizeof v); }
  std::size_t size() const { return sizeof(Vertex); }
  operator std::string_view() const { return {bytes_.data(), size()}; }

 private:
  std::array<char, kCopySlack> bytes_{};
};

}  // namespace

void LineWriter::take(const CliqueFamily& family) {
  constexpr std::size_t kWaitingMembers = 4096;
  Thread& thread = local();
  FamilyMembers& ordered = thread.family;
  if (order_ == nullptr) {
    ordered.load(family, std::less());
  } else {
    ordered.load(family, [order = order_](Vertex a, Vertex b) { return order->less(a, b); });
  }
  thread.cliques += family.choices.size();
  if (format_.has_rows()) {
    for (const Word choice : ordered.choices()) {
      ordered.append_clique(choice, thread.members);
      thread.ends.push_back(thread.members.size());
      if (thread.members.size() >= kWaitingMembers) write_rows(thread);
    }
  } else if (family.choices.size() >= FamilyTable::kMinCliques) {
    thread.table.build(ordered, format_.prefix(), [&](Vertex v) { return format_.tokens()[v]; });
    thread.table.write_lines(ordered.choices(), format_.suffix(), has_avx2_, thread.out);
  } else {
    format_.write_lines(ordered, thread.out);
  }
}

void LineWriter::write_rows(Thread& thread) {
  if (thread.ends.empty()) return;
  std::uint64_t index = numbered_.fetch_add(thread.ends.size(), std::memory_order_relaxed);
  for (std::size_t begin = 0; const std::size_t end : thread.ends) {
    format_.write_rows(std::span(thread.members).subspan(begin, end - begin), index++, thread.out);
    begin = end;
  }
  thread.members.clear();
  thread.ends.clear();
}

void LineWriter::tick() {
  write_rows(local());
  BlockSink::tick();
}

void LineWriter::finish() {
  threads_.for_each([this](Thread& thread) { write_rows(thread); });
  BlockSink::finish();
}

void ArrayWriter::take(const CliqueFamily& family) {
  Thread& thread = local();
  thread.family.load(family, std::less());
  thread.cliques += family.choices.size();
  if (family.choices.size() >= FamilyTable::kMinCliques) {
    thread.table.build(thread.family, "", [](Vertex v) { return NumberToken(v); });
    return thread.table.write_numbers(family.choices, thread.out);
  }
  for (const Word choice : family.choices) {
    thread.members.clear();
    thread.family.append_clique(choice, thread.members);
    thread.out.write_numbers(thread.members);
  }
}

}  // namespace parmce
