# The addons that come with Io load on first use, and no sooner.
source "$(dirname "$0")/../cli/checks.sh"
loaded='File with("/proc/self/maps") readLines detect(containsSeq("/libIo")) isNil not print'

check "none at first" 0 "truefalse" "$io" -e "Sequence hasSlot(\"asURL\") print; $loaded"
check "by a proto's name" 0 "true" "$io" -e "Server; $loaded"
check "by a slot" 0 'list("Socket", "URL")' "$io" -e '"a" asURL; Addons slotNames sort print'
check "by a copy of the slot" 0 "URL" "$io" -e \
  'Sequence pattern := Sequence getSlot("asURL"); "a" pattern; "a" pattern type print'
check "a script's wrapper stays" 0 "mine mine URL" "$io" -e '
  Sequence plain := Sequence getSlot("asURL")
  Sequence asURL := method(write("mine "); plain)
  "a" asURL; "a" asURL type print'
check "every promised name exists" 0 "list()" "$io" -e \
  'AddonLoader addons map(a, a load; a addonProtos) flatten select(name, Core hasLocalSlot(name) not) print'
