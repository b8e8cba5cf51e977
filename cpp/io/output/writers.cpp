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

void write_tabled(const FamilyTable& table, std::span<const Word> choices, std::string_view suffix,
                  BlockWriter& out) {
  const std::size_t room = table.room() + suffix.size();
  for (auto choice = choices.begin(); choice != choices.end();) {
    char* at = out.reserve(room);
    const char* const last_start = out.end_of_room() - room;
    do {
      at = copy_loosely(suffix, table.write(*choice, at) - 1);
    } while (++choice != choices.end() && at <= last_start);
    out.commit(at);
  }
}

}  // namespace

void LineWriter::take(const CliqueFamily& family) {
  Thread& thread = local();
  const CliqueFamily sorted = family.sorted(thread.shared);
  const std::size_t count = family.choices.size();
  const bool csv = format_.has_rows();
  thread.cliques += count;
  if (!csv && count >= FamilyTable::kMinCliques) {
    thread.table.build(sorted, format_.prefix(), [&](Vertex v) { return format_.tokens()[v]; });
    write_tabled(thread.table, family.choices, format_.suffix(), thread.out);
    return;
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
  const bool tabled = family.choices.size() >= FamilyTable::kMinCliques;
  if (tabled) thread.table.build(sorted, "", [](Vertex v) { return NumberToken(v); });
  for (const Word choice : family.choices) {
    if (tabled) {
      thread.out.commit_numbers(thread.table.write(choice, thread.out.reserve(thread.table.room())));
    } else {
      thread.members.clear();
      sorted.append_members(choice, thread.members);
      thread.out.write_numbers(thread.members);
    }
  }
}

}  // namespace parmce
