# The includes follow the layers of docs/architecture.md, and LLVM and Highway each stay in a folder.
root=$(realpath "$(dirname "$0")/..")
source "$root/tests/cli/checks.sh"

# Lowest first. A file may include its own line and the earlier ones. Its longest prefix places it.
# Every folder of runtime/ has a line to itself, so no two of them include each other.
layers='
  simd/
  runtime/include/
  runtime/syntax/
  runtime/core/
  runtime/messages/
  runtime/eval/
  runtime/concurrency/
  runtime/library/object/
  runtime/library/text/
  runtime/library/collections/
  runtime/library/numbers/
  runtime/library/vector/
  runtime/library/reflection/
  runtime/library/coroutines/
  runtime/library/formats/
  runtime/library/code/
  runtime/library/system/
  runtime/library/testing/
  runtime/api/
  runtime/library/loading/
  runtime/library/
  runtime/addons/readline/
  runtime/addons/regex/
  runtime/addons/sgml/
  runtime/addons/socket/
  runtime/addons/url/
  interp/
  jit/
  tools/profiler/
  tools/io/'

# These see less than their place would allow. Each line is a folder, then all else that it may see.
# The first line that fits counts.
confined='
  runtime/syntax/
  tools/iobench/
  interp/      simd/ runtime/core/ runtime/messages/ runtime/eval/
  jit/ir/      simd/
  jit/passes/  jit/ir/ simd/
  jit/x86/     jit/ir/ simd/
  jit/llvm/    jit/ir/ jit/backend.h jit/positions.h simd/item_type.h simd/chain_kernel.h
  jit/         interp/ simd/ runtime/core/ runtime/messages/ runtime/eval/'

# Only the folder may include these headers. Addons and machine code come from modules that load on
# demand.
private='
  runtime/addons/ runtime/addons/
  jit/llvm/    llvm/ llvm-c/ jit/llvm/
  simd/        hwy/ simd/highway/'

# Reads lines of FILE HEADER, and prints those that break a rule.
forbidden() {
  layers=$layers confined=$confined private=$private awk '
    function under(path, prefix) { return index(path, prefix) == 1 }
    function rankOf(path,   prefix, best) {
      for (prefix in rank) if (under(path, prefix) && length(prefix) > length(best)) best = prefix
      return best == "" ? 0 : rank[best]
    }
    function underAny(path, line, from,   words, count) {
      for (count = split(line, words); count >= from; count--) if (under(path, words[count])) return 1
      return 0
    }
    function isAllowed(file, header,   i, words) {
      for (i in private) {
        if (split(private[i], words) && !under(file, words[1]) && underAny(header, private[i], 2)) return 0
      }
      if (header ~ /^\.\.?\//) return 0
      if (header !~ /^(runtime|tools|tests)\// && !rankOf(header)) return 1  # not ours
      for (i = 1; i in confined; i++) {
        if (split(confined[i], words) && under(file, words[1])) return underAny(header, confined[i], 1)
      }
      return rankOf(header) && rankOf(header) <= rankOf(file)
    }
    BEGIN {
      for (i = split(ENVIRON["layers"], lines, "\n"); i > 0; i--) {
        for (j = split(lines[i], words); j > 0; j--) rank[words[j]] = i
      }
      split(ENVIRON["confined"], confined, "\n")
      split(ENVIRON["private"], private, "\n")
    }
    !isAllowed($1, $2)'
}

includes() {
  (cd "$root" && grep -rE --include='*.cpp' --include='*.[ch]' '^\s*#\s*include\s*["<]' \
    simd runtime interp jit tools) |
    sed -E 's/:[^"<]*["<]([^">]*).*/ \1/'
}

# Prints the folders of runtime/ that hold code, but have no line to themselves or share a name.
misplacedFolders() {
  local folders
  folders=$(cd "$root" && find runtime -name '*.cpp' -o -name '*.h' | sed 's:[^/]*$::' | sort -u)
  grep -vxFf <(tr -d ' ' <<<"$layers") <<<"$folders"
  xargs -n 1 basename <<<"$folders" | sort | uniq -d
}

check "the folders of the runtime" 0 "" misplacedFolders
check "the sources" 0 "" forbidden < <(includes)
check "the includes are found" 0 "tools/io/main.cpp tools/io/*" grep '^tools/io/main.cpp' <(includes)

while read -r wrong; do
  check "refuses $wrong" 0 "$wrong" forbidden <<<"$wrong"
done <<'END'
simd/a.cpp runtime/core/value.h
runtime/syntax/a.cpp runtime/core/heap.h
runtime/syntax/a.cpp runtime/include/IoState.h
runtime/messages/a.cpp runtime/eval/evaluator.h
runtime/eval/a.cpp runtime/library/library.h
runtime/library/system/a.cpp runtime/library/library.h
runtime/library/code/a.cpp runtime/library/system/file.h
runtime/api/a.cpp runtime/library/loading/shipped.h
runtime/addons/socket/a.cpp runtime/addons/url/multi.h
runtime/library/a.cpp interp/tier.h
runtime/unplaced/a.cpp runtime/core/value.h
interp/a.cpp ../jit/jit.h
interp/a.cpp runtime/library/object/object.h
jit/builder/a.cpp runtime/library/library.h
tools/io/a.cpp runtime/addons/socket/socket.h
runtime/addons/url/a.cpp interp/tier.h
jit/passes/a.cpp runtime/core/value.h
jit/policy.cpp llvm/IR/Module.h
jit/policy.cpp jit/llvm/lowering.h
runtime/library/vector/a.cpp hwy/highway.h
END
