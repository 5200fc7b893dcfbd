// Dates to and from text and bytes.
#include <climits>
#include <cstring>

#include "runtime/core/number_text.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/c_locale.h"
#include "runtime/library/system/dates.h"
#include "runtime/library/system/groups.h"

namespace io {
namespace {

Text formatted(const tm& fields, std::string_view format) {
  // strftime answers 0 both for empty text and for lack of room; a leading blank tells them apart.
  Text pattern = " ";
  pattern += format;
  const size_t limit = 1'000'000 + 100 * pattern.size();
  for (size_t room = 100 + pattern.size(); room < limit; room *= 4) {
    char* text = gcArray<char>(room);
    const size_t size = strftime_l(text, room, pattern.c_str(), &fields, cLocale());
    if (size > 0) return {text + 1, size - 1};
  }
  fail("the date format asks for too wide a field");
}

void parse(Date& date, std::string_view text, std::string_view format) {
  constexpr long kNoOffset = LONG_MIN;
  tm fields{};
  fields.tm_gmtoff = kNoOffset;
  // Text that does not match leaves the remaining fields at 0, as programs for Io expect.
  strptime_l(Text(text).c_str(), Text(format).c_str(), &fields, cLocale());
  const long offset = fields.tm_gmtoff;
  if (offset == kNoOffset) {
    date.setFields(fields, 0);
  } else {
    date.set(static_cast<double>(timegm(&fields) - offset));
  }
}

Text numberString(const Date& date) {
  constexpr size_t kWidth = 27;
  Text text(NumberText(date.seconds()).view());
  if (text.size() < kWidth) text.resize(kWidth, '0');
  return text;
}

struct Serialization {
  int32_t seconds;
  int32_t micros;
  int32_t minutesWest;
  // Bit 0 is the daylight flag. The others extend seconds, and are 0 from 1902 to 2037.
  int32_t flags;
};

Sequence* serialize(State& state, const Date& date) {
  const auto low = static_cast<int32_t>(date.wholeSeconds());
  const auto high = static_cast<int32_t>((date.wholeSeconds() - low) >> 32);
  const Serialization record{low, static_cast<int32_t>(date.microsIntoSecond()), date.minutesWest,
                             high * 2 + (date.isDaylight ? 1 : 0)};
  Sequence* items = makeSequence(state, ItemType::Int32, Encoding::Number, 4);
  std::memcpy(items->data, &record, sizeof record);
  return items;
}

void deserialize(Date& date, const Sequence& items) {
  Serialization record{};
  if (items.sizeInBytes() != sizeof record) fail("a serialized Date is four int32 items");
  std::memcpy(&record, items.data, sizeof record);
  date.set((record.flags >> 1) * 0x1p32 + record.seconds, record.micros);
  date.minutesWest = record.minutesWest;
  date.isDaylight = (record.flags & 1) != 0;
}

}  // namespace

void installDateText(State& state) {
  Proto date(state, "Date");

  date.defineValue("format", "The format that asString uses by default. A date may have its own.",
                   makeText(state, "%Y-%m-%d %H:%M:%S %Z"));
  date.define("asString(format)", "The date as C's strftime writes it, with English names.",
              [](Invocation& call, Date& self, std::optional<std::string_view> format) {
                if (!format) {
                  format = convert<std::string_view>(call, 0,
                                                     checked(send(call.state, &self, "format")));
                }
                return formatted(self.fields(), *format);
              });
  date.define(
      "fromString(text, format)",
      "Sets the receiver as C's strptime reads text, and returns self. A %z offset is "
      "applied. Fields that are not read are 0, and the year 1900; bad text does not raise.",
      [](Date& self, std::string_view text, std::string_view format) {
        parse(self, text, format);
      });
  date.define("asAtomDate", "The instant in UTC, as in 2001-09-09T01:46:40+00:00.", [](Date& self) {
    const time_t whole = self.wholeSeconds();
    tm fields{};
    gmtime_r(&whole, &fields);
    return formatted(fields, "%Y-%m-%dT%H:%M:%S+00:00");
  });
  date.define("zone", "The present abbreviation of the process's time zone, such as UTC.",
              [](Value) { return formatted(presentDate().fields(), "%Z"); });
  date.define("gmtOffset", "The present offset of the process's time zone, such as +0100.",
              [](Value) { return formatted(presentDate().fields(), "%z"); });
  date.define("asNumberString", "asNumber as text, padded on the right with 0 to 27 characters.",
              [](Date& self) { return numberString(self); });
  date.define("timeStampString", "The asNumberString of the present.",
              [](Value) { return numberString(presentDate()); });

  date.define("asSerialization",
              "Four int32 items: seconds, microseconds, and the zone note's offset and flag.",
              [](State& state, Date& self) { return serialize(state, self); });
  date.define("fromSerialization(items)", "Sets the receiver from asSerialization; returns self.",
              [](Date& self, Sequence& items) { deserialize(self, items); });
  date.defineMethod("asJson", "Its asString as a JSON string.", "self asString asJson");
  date.defineMethod("justSerialized(stream)", "Writes Io source that rebuilds the date.", R"io(
    stream write("Date clone do(setYear(" .. year .. ") setMonth(" .. month .. ") setDay(" .. day)
    stream write(") setHour(" .. hour .. ") setMinute(" .. minute)
    stream write(") setSecond(" .. second .. "));")
  )io");
}

}  // namespace io
