// Duration: a length of time.
#include <charconv>
#include <cmath>

#include "runtime/eval/proto.h"
#include "runtime/library/system/dates.h"
#include "runtime/library/system/groups.h"

namespace io {

const Type Duration::type{"Duration", copyMembers<Duration>,
                          [](State&, Object& left, Object& right) {
                            const double a = static_cast<Duration&>(left).seconds;
                            const double b = static_cast<Duration&>(right).seconds;
                            return a < b ? -1 : static_cast<int>(a > b);
                          }};

namespace {

struct DurationProto {
  Object* object = nullptr;
};

// A component counts units of one length, and carries into the next at another.
struct Component {
  double unit;
  double carry;
};
constexpr Component kSeconds{1, 60};
constexpr Component kMinutes{kSeconds.carry, 60 * kSeconds.carry};
constexpr Component kHours{kMinutes.carry, 24 * kMinutes.carry};
constexpr Component kDays{kHours.carry, 365 * kHours.carry};
constexpr Component kYears{kDays.carry, HUGE_VAL};

double get(const Duration& duration, Component component) {
  const double count = std::fmod(duration.seconds, component.carry) / component.unit;
  return (component.unit == 1 ? count : std::trunc(count)) + 0.0;  // never a negative zero
}

void setTotal(Duration& duration, double seconds) {
  if (!std::isfinite(seconds)) fail("a Duration must be a finite number of seconds");
  duration.seconds = seconds;
}

void set(Duration& duration, Component component, double count) {
  const double others = duration.seconds - get(duration, component) * component.unit;
  setTotal(duration, others + count * component.unit);
}

Duration* copyWithTotal(State& state, Duration& original, double seconds) {
  auto* result = allocate<Duration>(state, shapeForCopyOf(state, original));
  setTotal(*result, seconds);
  return result;
}

void appendFixed(Text& text, double number, size_t width, int decimals = 0) {
  char digits[330];  // the largest double has 309 before the point
  const char* end =
      std::to_chars(digits, std::end(digits), std::abs(number), std::chars_format::fixed, decimals)
          .ptr;
  if (number < 0) text += '-';
  const size_t size = end - digits;
  for (size_t used = size + (number < 0 ? 1 : 0); used < width; ++used) text += '0';
  text.append(digits, size);
}

Text formatted(const Duration& duration, std::string_view format) {
  Text text;
  for (size_t i = 0; i < format.size(); ++i) {
    switch (format[i] == '%' && i + 1 < format.size() ? format[i + 1] : '\0') {
      case 'Y': appendFixed(text, get(duration, kYears), 0); break;
      case 'y': appendFixed(text, get(duration, kYears), 4); break;
      case 'd': appendFixed(text, get(duration, kDays), 2); break;
      case 'H': appendFixed(text, get(duration, kHours), 2); break;
      case 'M': appendFixed(text, get(duration, kMinutes), 2); break;
      case 'S': appendFixed(text, get(duration, kSeconds), 0, 6); break;
      default: text += format[i]; continue;
    }
    ++i;
  }
  return text;
}

void defineComponents(Proto& duration) {
  duration.define("years", "The whole years, of 365 days each.",
                  [](Duration& self) { return get(self, kYears); });
  duration.define("days", "The whole days left after the years.",
                  [](Duration& self) { return get(self, kDays); });
  duration.define("hours", "The whole hours left after the days.",
                  [](Duration& self) { return get(self, kHours); });
  duration.define("minutes", "The whole minutes left after the hours.",
                  [](Duration& self) { return get(self, kMinutes); });
  duration.define("seconds", "The seconds left after the minutes, with their fraction.",
                  [](Duration& self) { return get(self, kSeconds); });

  duration.define("setYears(count)", "Replaces the years and returns self.",
                  [](Duration& self, double count) { set(self, kYears, count); });
  duration.define("setDays(count)", "Replaces the days, carrying any excess, and returns self.",
                  [](Duration& self, double count) { set(self, kDays, count); });
  duration.define("setHours(count)", "Replaces the hours, carrying any excess, and returns self.",
                  [](Duration& self, double count) { set(self, kHours, count); });
  duration.define("setMinutes(count)",
                  "Replaces the minutes, carrying any excess, and returns self.",
                  [](Duration& self, double count) { set(self, kMinutes, count); });
  duration.define("setSeconds(count)",
                  "Replaces the seconds, carrying any excess, and returns self.",
                  [](Duration& self, double count) { set(self, kSeconds, count); });
}

}  // namespace

Duration* makeDuration(State& state, double seconds) {
  Object& proto = *state.extension<DurationProto>().object;
  auto* duration = allocate<Duration>(state, shapeForClonesOf(state, proto));
  setTotal(*duration, seconds);
  return duration;
}

void installDuration(State& state) {
  Proto duration = Proto::ofType<Duration>(state, "Duration");
  state.extension<DurationProto>().object = &duration.object();
  duration.describe("A mutable length of time, at first 0. Durations compare by length.");

  duration.define("totalSeconds", "The whole length in seconds.",
                  [](Duration& self) { return self.seconds; });
  duration.alias("asNumber", "totalSeconds");
  duration.define("fromNumber(seconds)", "Sets the whole length and returns self.",
                  [](Duration& self, double seconds) { setTotal(self, seconds); });
  defineComponents(duration);

  duration.define("+(duration)", "The sum, as a new Duration.",
                  [](State& state, Duration& self, Duration& other) {
                    return copyWithTotal(state, self, self.seconds + other.seconds);
                  });
  duration.define("-(duration)", "The difference, as a new Duration.",
                  [](State& state, Duration& self, Duration& other) {
                    return copyWithTotal(state, self, self.seconds - other.seconds);
                  });
  duration.define(
      "+=(duration)", "Lengthens the receiver and returns it.",
      [](Duration& self, Duration& other) { setTotal(self, self.seconds + other.seconds); });
  duration.define(
      "-=(duration)", "Shortens the receiver and returns it.",
      [](Duration& self, Duration& other) { setTotal(self, self.seconds - other.seconds); });

  duration.define("asString(format)",
                  "The format with %Y (years), %y (years in 4 digits), %d, %H, %M and %S filled "
                  "in. The default is \"%Y years %d days %H:%M:%S\".",
                  [](Duration& self, std::optional<std::string_view> format) {
                    return formatted(self, format.value_or("%Y years %d days %H:%M:%S"));
                  });
}

}  // namespace io
