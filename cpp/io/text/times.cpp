#include "io/text/times.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include "io/text/numbers.hpp"
#include "io/text/tokenizer.hpp"

namespace parmce {
namespace {

constexpr int kSecondsPerHour = 3600;
constexpr int kSecondsPerDay = 24 * kSecondsPerHour;

constexpr std::array<std::string_view, 12> kMonths = {
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdays = {
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};

// Counts from 1. Three letters or more stand for a name.
template <class Names>
int place_of(std::string_view word, const Names& names) {
  for (std::size_t i = 0; i < names.size() && word.size() >= 3; ++i) {
    if (names[i].starts_with(word)) return static_cast<int>(i) + 1;
  }
  return 0;
}

// Takes a date apart from left to right. Any step returns false on what it cannot read.
class DateScanner {
 public:
  explicit DateScanner(std::string_view text) : text_(text) {
    std::ranges::transform(text_, text_.begin(), [](unsigned char c) { return std::tolower(c); });
  }

  Time read() {
    while (next_ < text_.size()) {
      if (!scan_token()) return {};
    }
    if (numbers_.empty() && month_ == 0 && has_clock_) return same_either_way(clock_ - offset_);
    return month_ != 0 ? with_month_name() : all_in_digits();
  }

 private:
  struct Number {
    int value = 0;
    int digits = 0;
  };

  char peek() const { return next_ < text_.size() ? text_[next_] : '\0'; }
  bool accept(char c) { return peek() == c && ++next_ != 0; }
  Number scan_number() {
    Number number;
    for (; is_digit(peek()) && number.digits < 9; ++number.digits) {
      number.value = number.value * 10 + (text_[next_++] - '0');
    }
    return number;
  }

  bool scan_token() {
    const char c = peek();
    if (c >= 'a' && c <= 'z') return scan_word();
    if (has_clock_ && (c == '+' || c == '-')) return scan_offset();
    if (!is_digit(c)) {
      if (c == '.' && numbers_.size() == 1) dotted_ = true;
      return accept(' ') || accept(',') || accept('-') || accept('/') || accept('.');
    }
    const Number number = scan_number();
    const bool date_is_whole = numbers_.size() + (month_ != 0 ? 1 : 0) == 3;
    if (peek() == ':' && number.digits == 4 && !date_is_whole) {
      ++next_;  // Web server logs: 10/Oct/2000:13:55:36
    } else if (peek() == ':' || (date_is_whole && after_t_)) {
      return scan_clock(number);
    }
    if (number.digits == 8 && numbers_.empty()) {
      numbers_ = {
          {number.value / 10000, 4}, {number.value / 100 % 100, 2}, {number.value % 100, 2}};
      return true;
    }
    numbers_.push_back(number);
    return numbers_.size() <= 3;
  }

  bool scan_word() {
    const std::size_t first = next_;
    while (peek() >= 'a' && peek() <= 'z') ++next_;
    const std::string_view word = std::string_view(text_).substr(first, next_ - first);
    if (const int month = place_of(word, kMonths)) return std::exchange(month_, month) == 0;
    if (word == "am" || word == "pm") {
      if (!has_clock_ || clock_ < kSecondsPerHour || clock_ >= 13 * kSecondsPerHour) return false;
      clock_ = std::fmod(clock_, 12 * kSecondsPerHour) + (word == "pm" ? 12 * kSecondsPerHour : 0);
      return true;
    }
    after_t_ = word == "t";
    constexpr std::array kIdle = {"t", "z", "utc", "gmt", "at", "st", "nd", "rd", "th"};
    return std::ranges::find(kIdle, word) != kIdle.end() || place_of(word, kWeekdays) != 0;
  }

  bool scan_clock(Number first) {
    if (std::exchange(has_clock_, true)) return false;
    int hour = first.value;
    Number minute{0, 2};
    Number second{0, 2};
    if (first.digits == 4 || first.digits == 6) {
      const int packed = first.digits == 4 ? first.value * 100 : first.value;
      hour = packed / 10000;
      minute.value = packed / 100 % 100;
      second.value = packed % 100;
    } else if (accept(':')) {
      minute = scan_number();
      if (accept(':')) second = scan_number();
    }
    if (hour > 24 || minute.digits != 2 || minute.value > 59) return false;
    if (second.digits != 2 || second.value > 60) return false;
    clock_ = hour * kSecondsPerHour + minute.value * 60 + second.value;
    if (accept('.') || accept(',')) {
      const Number fraction = scan_number();
      clock_ += fraction.value / std::pow(10.0, fraction.digits);
      while (is_digit(peek())) ++next_;
    }
    return true;
  }

  bool scan_offset() {
    const int sign = text_[next_++] == '-' ? -1 : 1;
    const Number first = scan_number();
    const int hours = first.digits == 4 ? first.value / 100 : first.value;
    const int minutes = first.digits == 4 ? first.value % 100
                        : accept(':')     ? scan_number().value
                                          : 0;
    if (first.digits == 0 || hours > 23 || minutes > 59) return false;
    offset_ = sign * (hours * kSecondsPerHour + minutes * 60);
    return true;
  }

  std::optional<double> seconds(Number year, int month, int day) const {
    if ((year.digits != 2 && year.digits != 4) || month > 12 || day > 31) return std::nullopt;
    if (year.digits == 2) year.value += year.value < 69 ? 2000 : 1900;  // As POSIX has it.
    const auto date = std::chrono::year(year.value) / month / day;
    if (!date.ok()) return std::nullopt;
    const auto days = std::chrono::sys_days(date).time_since_epoch().count();
    return static_cast<double>(days) * kSecondsPerDay + clock_ - offset_;
  }

  static Time same_either_way(std::optional<double> value) { return {value, value, true}; }

  Time with_month_name() const {
    if (numbers_.size() == 1 && numbers_[0].digits == 4) {
      return same_either_way(seconds(numbers_[0], month_, 1));
    }
    if (numbers_.size() != 2) return {};
    const int year = numbers_[0].digits == 4 ? 0 : 1;
    return same_either_way(seconds(numbers_[year], month_, numbers_[1 - year].value));
  }

  Time all_in_digits() const {
    if (numbers_.size() >= 2 && numbers_[0].digits == 4) {
      const int day = numbers_.size() == 3 ? numbers_[2].value : 1;
      return same_either_way(seconds(numbers_[0], numbers_[1].value, day));
    }
    if (numbers_.size() != 3) return {};
    const auto day_first = seconds(numbers_[2], numbers_[1].value, numbers_[0].value);
    if (dotted_) return same_either_way(day_first);  // No country puts the month first with dots.
    // 24/01/15 may also begin with its year, so a short year passes only the American way.
    const auto month_first = seconds(numbers_[2], numbers_[0].value, numbers_[1].value);
    return {numbers_[2].digits == 2 && !month_first ? std::nullopt : day_first, month_first, true};
  }

  std::string text_;
  std::size_t next_ = 0;
  std::vector<Number> numbers_;
  int month_ = 0;  // If it was given by name.
  bool dotted_ = false;
  bool after_t_ = false;
  bool has_clock_ = false;
  double clock_ = 0;
  int offset_ = 0;
};

Time in_unit(double number, TimeUnit unit, std::string_view text) {
  if (unit != TimeUnit::kDate) {
    // Dividing gives the double nearest to the decimal, which multiplying by 0.001 may not.
    constexpr std::array kPerSecond = {1.0, 1e3, 1e6, 1e9};
    const double seconds = unit == TimeUnit::kDays ? number * kSecondsPerDay
                                                   : number / kPerSecond[static_cast<int>(unit)];
    if (!std::isfinite(seconds)) throw InputError("the time " + cite(text) + " is too large");
    return {seconds, seconds, false};
  }
  const bool has_eight_digits = number >= 1e7 && number < 1e8 && number == std::floor(number);
  const Time time = has_eight_digits ? DateScanner(spell_time(number, false)).read() : Time();
  if (!time.day_first) throw InputError("the time " + cite(text) + " is no date such as 20240325");
  return time;
}

std::string spell_date(double seconds) {
  namespace chrono = std::chrono;
  const chrono::sys_time<chrono::microseconds> time(
      chrono::round<chrono::microseconds>(chrono::duration<double>(seconds)));
  const auto day = chrono::floor<chrono::days>(time);
  const chrono::year_month_day date(day);
  const chrono::hh_mm_ss clock(time - day);
  std::array<char, 96> text{};
  std::snprintf(text.data(), text.size(), "%04d-%02u-%02uT%02d:%02d:%02d.%06d", int(date.year()),
                unsigned(date.month()), unsigned(date.day()), int(clock.hours().count()),
                int(clock.minutes().count()), int(clock.seconds().count()),
                int(clock.subseconds().count()));
  std::string spelled = text.data();
  while (spelled.ends_with("000")) spelled.resize(spelled.size() - 3);  // Only of the fraction.
  if (spelled.ends_with('.')) spelled.pop_back();
  return spelled + 'Z';
}

}  // namespace

bool is_date(std::string_view text) {
  const std::size_t colon = text.find(':');
  const bool is_clock = colon <= 2 && parse_count(text.substr(0, colon)) &&
                        text.size() >= colon + 3 && parse_count(text.substr(colon + 1, 2));
  const Time time = DateScanner(text).read();
  return is_clock || time.day_first || time.month_first;
}

Time read_time(std::string_view text, char decimal_mark, TimeUnit unit) {
  if (text.empty()) throw InputError("the time is missing");
  const auto number = parse_number(text, decimal_mark);
  if (number && std::isfinite(*number)) return in_unit(*number, unit, text);
  const Time time = DateScanner(text).read();
  if (time.day_first || time.month_first) return time;
  throw InputError("the time " + cite(text) +
                   " is neither a number nor a clear date, such as 2024-03-05 14:30:00+01:00");
}

std::string spell_time(double seconds, bool as_date) {
  constexpr double kYear10000 = 253'402'300'800;
  if (as_date && std::abs(seconds) < kYear10000) return spell_date(seconds);
  std::array<char, 32> digits{};
  char* const end = digits.data() + digits.size();
  // The shortest form of a round number, such as 1.7e+09, would have an exponent.
  const bool is_whole = std::abs(seconds) < 1e18 && seconds == std::floor(seconds);
  return {digits.data(), is_whole ? std::to_chars(digits.data(), end, std::int64_t(seconds)).ptr
                                  : std::to_chars(digits.data(), end, seconds).ptr};
}

}  // namespace parmce
