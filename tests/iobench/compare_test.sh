# io-bench compare and report, on stored files.
results=$(realpath "$(dirname "$0")/results")
source "$(dirname "$0")/../cli/checks.sh"
PATH=$(dirname "$io"):$PATH
cp "$results"/*.json .

# row NAME FILE FILE [FLAG...]: that benchmark's line, with single spaces.
row() { io-bench compare "${@:2}" | grep "^$1 " | tr -s ' '; }

check "unchanged" 0 "*No regression at a threshold of 10%*" io-bench compare old.json old.json
check "changed" 1 "*Regression at*1 faster, 1 slower, 1 fixed, 1 added, 1 removed*" \
  io-bench compare old.json new.json
check "slower" 0 "fib 502 ms 619 ms 1.24 1.17 to 1.31 slower 10.0 → 20.0 40 → 95 2 → 31" \
  row fib old.json new.json
check "faster" 0 "sort * 0.75 * faster *" row sort old.json new.json
check "below the threshold" 0 "parse * 1.0[78] * unsure *" row parse old.json new.json
check "a lower threshold" 0 "parse * slower *" row parse old.json new.json --threshold=5
check "a higher threshold" 0 "*No regression*" io-bench compare old.json new.json --threshold 30
check "within the noise" 0 "noisy * 1.20 0.* unsure *" row noisy old.json new.json
check "other arguments" 0 "resized * - - with other arguments *" row resized old.json new.json
check "came" 0 "fresh - * added *" row fresh old.json new.json
check "went" 0 "gone * - - - removed *" row gone old.json new.json
check "a new failure" 1 "*fib * failed * broken*machines differ*Other CPU*fib: crashed*" \
  io-bench compare old.json broken.json

check "a slower machine" 0 "*took 1.25 times as long*No regression*" \
  io-bench compare old.json drifted.json
sed 's/0\.005/0.004/g' drifted.json >slower.json
check "the same times on a steady machine" 1 "*4 slower*" io-bench compare old.json slower.json
sed 's/"seconds": .*]/"seconds": [3, 3, 3], "waitSeconds": [2, 2, 2]/' old.json >crowded.json
check "waiting for a core does not count" 0 "sort 1.21 s 1.00 s *" row sort old.json crowded.json
sed 's/0\.004/0.008/g' old.json >halved.json
check "a large correction widens the interval" 0 "sort * 0.57 0.47 to 0.70 *" \
  row sort old.json halved.json

# The middle six of ten log ratios have mean 0.1820 and standard error 0.0191, and t(5) is 2.571.
check "paired" 0 "loop * 1.20 1.14 to 1.26 slower *" row loop turns_old.json turns_new.json
sed 's/1-1/2-2/' turns_new.json >apart.json
check "the same times unpaired" 0 "loop * unsure *" row loop turns_old.json apart.json

check "Markdown" 1 '| benchmark | old |*
| `fib` |*| \*\*slower\*\* |*
| `` <script>a\\|b</script> `\*@x\*` \\x1b `` |*' io-bench compare old.json new.json --markdown

# unusable PATTERN SED-SCRIPT
unusable() {
  sed "$2" old.json >bad.json
  check "$1" 2 "*io-bench: $1" io-bench compare old.json bad.json
}
unusable "bad.json is empty" d
unusable "bad.json:*: not valid JSON*" '12,$d'
unusable "bad.json has format version 2, but*" 's/"formatVersion": 1/"formatVersion": 2/'
unusable 'bad.json: the top level lacks "formatVersion"' /formatVersion/d
for sample in 0 -1 '"1"' null 1e300; do
  unusable 'bad.json: benchmarks\[0\].seconds\[0\] must be a number*' "s/\"seconds\": \[/&$sample, /"
done
unusable "*waitSeconds must have as many items*" 's/"seconds"/"waitSeconds": [0], &/'
unusable "*waitSeconds must be less than*" 's/"seconds": .*]/"waitSeconds": [2], "seconds": [1]/'
unusable "*repeats the name fib" 's/"sort"/"fib"/'
unusable '*has neither "seconds" nor a "failure"' 's/"seconds"/"times"/'
unusable "no benchmark has 3 or more times*" 's/"name": "/&x/; /mended/d'
unusable "no benchmark has 3 or more times*" 's/"seconds": .*]/"seconds": [1, 2]/'
check "no file" 2 "io-bench: cannot read none.json: No such*" io-bench compare old.json none.json
check "bad threshold" 2 "*--threshold takes a number*" io-bench compare old.json old.json --threshold nan
check "full disk" 2 "*cannot write standard output*" \
  sh -c 'io-bench compare old.json old.json >/dev/full'
{ printf '\xef\xbb\xbf' && sed 's/$/\r/' old.json; } >windows.json
check "saved on Windows" 0 "*No regression*" io-bench compare old.json windows.json

check "report" 0 "" io-bench report drifted.json broken.json old.json new.json --out page.html
check "its parts" 0 '<!DOCTYPE html>*new.json against old.json*aria-label="ratio 1.24"*History*
<figure><figcaption>sort<*Other CPU*</html>' cat page.html
check "a chart for each name" 0 9 grep -c '<figure>' page.html
check "names stay text" 0 "*" grep -F '&#60;script&#62;a|b' page.html
check "nothing to run or fetch" 1 "" grep -E '<script|src=|href=|url\(|\b(nan|inf)\b' page.html
check "report of one file" 0 "*<pre*fib *&#60;script*History*" io-bench report old.json
check "report over its input" 2 "*--out names the HTML page*" io-bench report --out old.json new.json
