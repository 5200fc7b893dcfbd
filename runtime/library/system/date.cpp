// Date: instants, their calendar fields and their arithmetic.
#include <algorithm>
#include <cmath>

#include "runtime/eval/proto.h"
#include "runtime/library/system/dates.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"

namespace io {

const Type Date::type{"Date", copyMembers<Date>, [](State&, Object& left, Object& right) {
                        const int64_t a = static_cast<Date&>(left).micros;
                        const int64_t b = static_cast<Date&>(right).micros;
                        return a < b ? -1 : static_cast<int>(a > b);
                      }};

namespace {

// Keeps the difference of any two dates within 64 bits of microseconds.
constexpr double kFarthestSecond = 4.5e12;
constexpr int kFirstYear = 1900;  // of struct tm

struct DateProto {
  Object* object = nullptr;
};

[[noreturn]] void failRange() { fail("the date is out of range"); }

double secondsOf(int64_t micros) {
  const int64_t whole = micros / Date::kMicrosPerSecond;
  return static_cast<double>(whole) +
         static_cast<double>(micros % Date::kMicrosPerSecond) / Date::kMicrosPerSecond;
}

void shift(Date& date, double seconds) {
  const double whole = std::floor(seconds);
  const double fraction = std::isfinite(seconds) ? seconds - whole : 0;
  date.set(static_cast<double>(date.wholeSeconds()) + whole,
           date.microsIntoSecond() + std::llround(fraction * Date::kMicrosPerSecond));
}

Date* shiftedCopy(State& state, Date& original, double seconds) {
  auto* date = allocate<Date>(state, shapeForCopyOf(state, original));
  date->micros = original.micros;
  date->minutesWest = original.minutesWest;
  date->isDaylight = original.isDaylight;
  shift(*date, seconds);
  return date;
}

// Accepts a fraction beyond last, and drops it.
int inRange(const char* field, double value, int first, int last) {
  if (!(value >= first && value < last + 1)) {
    failAssertion(std::string(field) + " must be within range " + std::to_string(first) + "-" +
                  std::to_string(last));
  }
  return static_cast<int>(value);
}

void setField(Date& date, int tm::* field, int value) {
  tm fields = date.fields();
  if (fields.*field == value) return;  // an hour that occurs twice stays the one it is
  fields.*field = value;
  date.setFields(fields, date.microsIntoSecond());
}

// In the year of the fields. The month counts from 1.
int daysInMonth(const tm& fields, int month) {
  const int year = fields.tm_year + kFirstYear;
  const bool isLeap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (month == 2) return isLeap ? 29 : 28;
  return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

// The original Io checks these two months only, and programs rely on the others rolling over.
int lastAcceptedDay(const tm& fields) {
  const int month = fields.tm_mon + 1;
  return month == 2 || month == 11 ? daysInMonth(fields, month) : 31;
}

// `setMonth(2) setDay(14)`, which is also what `serialized` writes, must mean 14 February even on
// the 31st. So the day that is about to be replaced may not roll the month over.
void setMonth(Date& date, int month, const Message* next) {
  if (next != nullptr && next->name->text == "setDay") {
    const tm fields = date.fields();
    setField(date, &tm::tm_mday, std::min(fields.tm_mday, daysInMonth(fields, month)));
  }
  setField(date, &tm::tm_mon, month - 1);
}

double secondOf(const Date& date) {
  return secondsOf(date.fields().tm_sec * Date::kMicrosPerSecond + date.microsIntoSecond());
}

void noteZone(Date& date, int64_t minutesWest, bool isDaylight) {
  date.minutesWest = static_cast<int32_t>(minutesWest);
  date.isDaylight = isDaylight;
}

Value timeToRun(Invocation& call, clockid_t clock) {
  const double start = secondsOn(clock);
  return call.evaluate(0).isStop() ? Value::stop() : Value(secondsOn(clock) - start);
}

void defineFields(Proto& date) {
  date.define("year", "The year.", [](Date& self) { return self.fields().tm_year + kFirstYear; });
  date.define("month", "The month, from 1.", [](Date& self) { return self.fields().tm_mon + 1; });
  date.define("day", "The day of the month, from 1.",
              [](Date& self) { return self.fields().tm_mday; });
  date.define("hour", "The hour, 0 to 23.", [](Date& self) { return self.fields().tm_hour; });
  date.define("minute", "The minute, 0 to 59.", [](Date& self) { return self.fields().tm_min; });
  date.define("second", "The second, with its fraction.",
              [](Date& self) { return secondOf(self); });

  date.define("setYear(year)", "Sets the year and returns self. 29 February may become 1 March.",
              [](Date& self, double year) {
                if (!(std::abs(year) < 1e6)) failRange();
                setField(self, &tm::tm_year, static_cast<int>(year) - kFirstYear);
              });
  date.define("setMonth(month)",
              "Sets the month, 1 to 12, and returns self. A day beyond its end rolls over, "
              "unless the next message is setDay.",
              [](Invocation& call, Date& self, double month) {
                setMonth(self, inRange("month", month, 1, 12), call.message->next);
              });
  date.define("setDay(day)",
              "Sets the day of the month and returns self. A day that February or November lacks "
              "raises; 31 in April, June or September rolls over.",
              [](Date& self, double day) {
                inRange("day", day, 1, 31);
                setField(self, &tm::tm_mday,
                         inRange("day", day, 1, lastAcceptedDay(self.fields())));
              });
  date.define(
      "setHour(hour)", "Sets the hour, 0 to 23, and returns self.",
      [](Date& self, double hour) { setField(self, &tm::tm_hour, inRange("hour", hour, 0, 23)); });
  date.define("setMinute(minute)", "Sets the minute, 0 to 59, and returns self.",
              [](Date& self, double minute) {
                shift(self, 60 * (inRange("minute", minute, 0, 59) - self.fields().tm_min));
              });
  date.define("setSecond(second)", "Sets the second and its fraction, below 60, and returns self.",
              [](Date& self, double second) {
                inRange("second", second, 0, 59);
                self.set(static_cast<double>(self.wholeSeconds() - self.fields().tm_sec),
                         std::llround(second * Date::kMicrosPerSecond));
              });
  date.define("isValidTime(hour, minute, second)",
              "Whether they name a time of day. Negative ones count back from 24 or 60.",
              [](Value, Index hour, Index minute, Index second) {
                return hour >= -24 && hour < 24 && minute >= -60 && minute < 60 && second >= -60 &&
                       second < 60;
              });
}

void defineArithmetic(Proto& date) {
  date.define("+(duration)", "A new Date that is later by the Duration.",
              [](State& state, Date& self, Duration& duration) {
                return shiftedCopy(state, self, duration.seconds);
              });
  date.define("-(dateOrDuration)",
              "The Duration since another Date, or a new Date that is earlier by a Duration.",
              [](Invocation& call, Date& self, Resolved other) -> Value {
                if (const auto* start = other.as<Date>()) {
                  return makeDuration(call.state, secondsOf(self.micros - start->micros));
                }
                const auto* duration = other.as<Duration>();
                if (duration == nullptr) call.failArgument(0, "Date or Duration", other);
                return shiftedCopy(call.state, self, -duration->seconds);
              });
  date.define("+=(duration)", "Moves the receiver later and returns it.",
              [](Date& self, Duration& duration) { shift(self, duration.seconds); });
  date.define("-=(duration)", "Moves the receiver earlier and returns it.",
              [](Date& self, Duration& duration) { shift(self, -duration.seconds); });
  date.define("secondsSince(date)", "The seconds from date to the receiver.",
              [](Date& self, Date& start) { return secondsOf(self.micros - start.micros); });
  date.define("secondsSinceNow", "The seconds from the receiver to now: positive for the past.",
              [](Date& self) { return secondsOf(presentDate().micros - self.micros); });
  date.define("isPast", "Whether the instant has passed.",
              [](Date& self) { return self.micros < presentDate().micros; });
  date.define("isToday", "Whether it falls on the present day.", [](Date& self) {
    const tm then = self.fields();
    const tm now = presentDate().fields();
    return then.tm_year == now.tm_year && then.tm_yday == now.tm_yday;
  });
}

void defineZones(Proto& date) {
  date.define("gmtOffsetSeconds", "How far the process's zone is east of UTC at present.",
              [](Value) { return presentDate().fields().tm_gmtoff; });
  date.define("isDaylightSavingsTime", "Whether the process's zone has summer time at this date.",
              [](Date& self) { return self.fields().tm_isdst > 0; });
  date.define("isDST", "The daylight flag of the zone note.",
              [](Date& self) { return self.isDaylight; });
  date.define("convertToZone(minutesWest, isDaylight)",
              "Stores a zone note and returns self. The instant, fields and text stay as they are.",
              [](State& state, Date& self, Index minutesWest, Resolved isDaylight) {
                noteZone(self, minutesWest, isYes(state, isDaylight) && isDaylight != Value(0));
              });
  date.define("setGmtOffset(minutesWest)", "Sets the offset of the zone note and returns self.",
              [](Date& self, Index minutesWest) { noteZone(self, minutesWest, self.isDaylight); });
  date.define("convertToUTC", "Makes the zone note UTC and returns self.",
              [](Date& self) { noteZone(self, 0, false); });
  date.alias("setToUTC", "convertToUTC");
  date.define("convertToLocal", "Makes the zone note the process's zone and returns self.",
              [](Date& self) {
                const tm fields = self.fields();
                noteZone(self, -fields.tm_gmtoff / 60, fields.tm_isdst > 0);
              });
}

}  // namespace

double Date::seconds() const { return secondsOf(micros); }

tm Date::fields() const {
  const time_t whole = wholeSeconds();
  tm fields{};
  if (localtime_r(&whole, &fields) == nullptr) failRange();
  return fields;
}

void Date::set(double seconds, int64_t extraMicros) {
  if (!(std::abs(seconds) <= kFarthestSecond)) failRange();
  const double whole = std::floor(seconds);
  micros = static_cast<int64_t>(whole) * kMicrosPerSecond +
           std::llround((seconds - whole) * kMicrosPerSecond) + extraMicros;
}

void Date::setFields(tm fields, int64_t extraMicros) {
  fields.tm_isdst = -1;
  fields.tm_wday = -1;  // mktime's -1 is also a valid instant; only success sets this
  const time_t whole = mktime(&fields);
  if (fields.tm_wday < 0) failRange();
  set(static_cast<double>(whole), extraMicros);
}

Date presentDate() {
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  Date date;
  date.micros = now.tv_sec * Date::kMicrosPerSecond + now.tv_nsec / 1000;
  return date;
}

Date* makeDate(State& state, timespec instant) {
  auto* date = allocate<Date>(state, shapeForClonesOf(state, *state.extension<DateProto>().object));
  date->set(static_cast<double>(instant.tv_sec), instant.tv_nsec / 1000);
  return date;
}

void installDate(State& state) {
  Proto date = Proto::ofType<Date>(state, "Date");
  state.extension<DateProto>().object = &date.object();
  static_cast<Date&>(date.object()).micros = presentDate().micros;
  date.describe(
      "A mutable instant, exact to the microsecond. Its fields and text are in the process's time "
      "zone. Date itself holds the start-up time; use `Date clone now` for a date of your own.");

  date.define("now", "Sets the receiver to the present and returns it.",
              [](Date& self) { self.micros = presentDate().micros; });
  date.define("today", "Sets the receiver to the start of the present day and returns it.",
              [](Date& self) {
                tm fields = presentDate().fields();
                fields.tm_hour = fields.tm_min = fields.tm_sec = 0;
                self.setFields(fields, 0);
              });
  date.define("asNumber", "The seconds since 1970 began in UTC, with their fraction.",
              [](Date& self) { return self.seconds(); });
  date.define("fromNumber(seconds)", "Sets the seconds since 1970 and returns self.",
              [](Date& self, double seconds) { self.set(seconds); });
  date.define("copy(date)", "Takes the other date's instant and returns self.",
              [](Date& self, Date& other) { self.micros = other.micros; });
  defineFields(date);
  defineArithmetic(date);
  defineZones(date);

  date.define("clock", "The processor seconds that the process has used.",
              [](Value) { return secondsOn(CLOCK_PROCESS_CPUTIME_ID); });
  date.define("secondsToRun(code)", "Evaluates code in the caller and returns the seconds it took.",
              [](Invocation& call, Value) { return timeToRun(call, CLOCK_MONOTONIC); });
  date.define("cpuSecondsToRun(code)",
              "Evaluates code in the caller and returns the processor seconds it took.",
              [](Invocation& call, Value) { return timeToRun(call, CLOCK_PROCESS_CPUTIME_ID); });
}

}  // namespace io
