#include "io/text/records.hpp"

namespace parmce {
namespace {

// Reads the current record, and leaves `tokens` at its end.
void read_fields(Tokenizer& tokens, std::size_t max_fields, Record& record) {
  for (std::string_view field; tokens.next_field(field);) {
    if (record.fields.empty()) record.opens_quoted = tokens.quoted();
    if (record.fields.size() < max_fields) record.fields.emplace_back(field);
    record.quoted |= tokens.quoted();
  }
}

}  // namespace

std::vector<Record> split_records(std::string_view text, const Dialect& dialect, bool complete,
                                  std::size_t max_records, std::size_t max_fields) {
  text = text.substr(0, whole_lines_length(text));
  Dialect unquoted = dialect;
  unquoted.quote = 0;
  std::vector<Record> records;
  Tokenizer tokens(text, dialect);
  for (std::uint64_t first_line = 0; records.size() < max_records && tokens.next_record();) {
    Record record;
    record.line = first_line + tokens.record_line();
    record.offset = tokens.record() - text.data();
    try {
      read_fields(tokens, max_fields, record);
    } catch (const InputError& error) {
      if (!complete && dynamic_cast<const UnclosedQuote*>(&error) != nullptr) break;
      record = {record.line, record.offset, {}, false, false, true};
      Tokenizer line(text.substr(record.offset), unquoted);
      line.next_record();
      read_fields(line, max_fields, record);
      first_line = record.line;
      tokens = Tokenizer(text.substr(line.position() - text.data()), dialect);
    }
    records.push_back(std::move(record));
  }
  return records;
}

}  // namespace parmce
