// Dates and durations. A date is an instant; the time zone matters only to its fields and text.
#pragma once

#include <ctime>

#include "runtime/core/state.h"

namespace io {

struct Date : Object {
  static const Type type;
  static constexpr int64_t kMicrosPerSecond = 1'000'000;

  [[nodiscard]] time_t wholeSeconds() const {
    return (micros - microsIntoSecond()) / kMicrosPerSecond;
  }
  [[nodiscard]] int64_t microsIntoSecond() const {
    return (micros % kMicrosPerSecond + kMicrosPerSecond) % kMicrosPerSecond;
  }
  [[nodiscard]] double seconds() const;
  [[nodiscard]] tm fields() const;  // in the process's time zone

  // These fail for an instant more than about 140,000 years away.
  void set(double seconds, int64_t extraMicros = 0);
  void setFields(tm fields, int64_t extraMicros);

  int64_t micros = 0;  // since 1970
  // The zone note, which only asSerialization and isDST read.
  int32_t minutesWest = 0;
  bool isDaylight = false;
};

struct Duration : Object {
  static const Type type;

  double seconds = 0;  // finite
};

Date presentDate();  // no Io object: it has no shape
Date* makeDate(State& state, timespec instant);
Duration* makeDuration(State& state, double seconds);

}  // namespace io
