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
  Thread& thread = local();
  const CliqueFamily sorted = family.sorted(thread.shared);
  const std::size_t count = family.choices.size();
  const bool csv = format_.has_rows();
  thread.cliques += count;
  if (!csv && count >= FamilyTable::kMinCliques) {
    thread.table.build(sorted, format_.prefix(), [&](Vertex v) { return format_.tokens()[v]; });
    return thread.table.write_lines(family.choices, format_.suffix(), has_avx2_, thread.out);
  }
  std::uint64_t index = csv ? numbered_.fetch_add(count, std::memory_order_relaxed) : 0;
  for (const Word choice : family.choices) {
    thread.members.clear();
    sorted.append_members(choice, thread.members);
    csv ? format_.write_rows(thread.members, index++, thread.out)
        : format_.write_line(thread.members, thread.out);
  }
}

void LineWriter::write(std::span<const Vertex> members) {
  Thread& thread = local();
  ++thread.cliques;
  if (!format_.has_rows()) return format_.write_line(members, thread.out);
  format_.write_rows(members, numbered_.fetch_add(1, std::memory_order_relaxed), thread.out);
}

void ArrayWriter::take(const CliqueFamily& family) {
  Thread& thread = local();
  const CliqueFamily sorted = family.sorted(thread.shared);
  thread.cliques += family.choices.size();
  if (family.choices.size() >= FamilyTable::kMinCliques) {
    thread.table.build(sorted, "", [](Vertex v) { return NumberToken(v); });
    return thread.table.write_numbers(family.choices, thread.out);
  }
  for (const Word choice : family.choices) {
    thread.members.clear();
    sorted.append_members(choice, thread.members);
    thread.out.write_numbers(thread.members);
  }
}

}  // namespace parmce
