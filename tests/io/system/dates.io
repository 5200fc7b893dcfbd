// Time zones, fractions, and instants before 1970 or after 2038.
System setEnvironmentVariable("TZ", "EST5EDT,M3.2.0,M11.1.0")
d := Date clone fromNumber(1000000000.25)
list(d asString, d asAtomDate, d isDaylightSavingsTime, d clone convertToLocal isDST) println
d setMonth(1) println
d second println
d setSecond(59.5) second println
// 01:30 occurs twice on this day; a setter stays in the same one.
list(1604208600, 1604212200) foreach(n, Date clone fromNumber(n) setMinute(45) setDay(1) println)
Date clone fromString("2020-06-01 12:00 +0200", "%Y-%m-%d %H:%M %z") asAtomDate println
Date clone fromString("2020-06-01 12:00", "%Y-%m-%d %H:%M") asAtomDate println

System setEnvironmentVariable("TZ", "UTC")
early := Date clone fromNumber(-0.25)
list(early asString, early second, early asNumber) println
Date clone fromString("1969-12-31 23:59:59", "%Y-%m-%d %H:%M:%S") asNumber println
Date clone fromString("rubbish", "%Y") println
list(-5e9, -0.25, 4102444800.5) map(n,
  Date clone fromSerialization(Date clone fromNumber(n) asSerialization) asNumber
) println
day := Date clone fromNumber(86461)
day serialized println
(doString(day serialized) == day) println
day asJson println
list(day asString(""), day asString("%H時")) println

back := day - Date clone fromNumber(180245.5)
list(back days, back hours, back minutes, back seconds) println
back println
(day - back) asNumber println

report := method(try(call evalArgAt(0)) error println)
report(day fromNumber(0 / 0))
report(day setYear(1e300))
report(day setHour(0 / 0))
report(day += Duration clone fromNumber(1e300))
report(day - 1)
report(day fromSerialization("short"))
report(day asString("%999999999Y"))
report(Duration clone setDays(1 / 0))
day asNumber println
early := method(Date secondsToRun(return "left"); "stayed")
early println
