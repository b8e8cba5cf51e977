// The time column of a stream: numbers, or dates as people and programs spell them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace parmce {

// Seconds; since 1970 for a date, which is taken as UTC unless it names an offset. The two
// readings differ only for a date such as 03/04/2024, and one is absent for 13/04/2024.
struct Time {
  std::optional<double> day_first;
  std::optional<double> month_first;
  bool is_date = false;
};

// What a time that is a plain number counts. kDate is 20240325.
enum class TimeUnit { kSeconds, kMilliseconds, kMicroseconds, kNanoseconds, kDays, kDate };

// Whether it is a date or a time of day.
bool is_date(std::string_view text);

// Throws InputError if `text` has no reading.
Time read_time(std::string_view text, char decimal_mark, TimeUnit unit = TimeUnit::kSeconds);

// In the fewest digits that read back as the same number, or as a date in ISO 8601 and UTC.
std::string spell_time(double seconds, bool as_date);

}  // namespace parmce
