# IO_GC_STRESS takes effect. If it did not, `make test-gc` would pass without testing anything.
source "$(dirname "$0")/checks.sh"

collections() { "$io" -e '100 repeat(list(1)); Collector showStats' | awk '$1 == "collections" { print $2 }'; }

unset IO_GC_STRESS
check "a short program hardly collects" 0 "" test "$(collections)" -lt 10
check "a stressed one does" 0 "" test "$(IO_GC_STRESS=1 collections)" -gt 100
