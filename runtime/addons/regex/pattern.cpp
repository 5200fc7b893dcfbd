#include "runtime/addons/regex/pattern.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <algorithm>

#include "runtime/addons/regex/subject.h"
#include "runtime/api/foreign.h"
#include "runtime/core/failure.h"
#include "runtime/core/number_text.h"

namespace io::regex {
namespace {

constexpr size_t kMostCompiled = 1024;
constexpr size_t kMostBacktrackingBytes = size_t{256} << 20;
// A search may take this many steps, and more in a long text.
constexpr size_t kSteps = 50'000'000;
constexpr size_t kStepsPerByte = 20;

// What one state holds of PCRE2.
struct Engine {
  static Engine& of(State& state) {
    auto& engine = state.extension<Engine>();
    if (engine.context == nullptr) engine.start(state);
    return engine;
  }

  void start(State& state) {
    context = pcre2_match_context_create(nullptr);
    if (context == nullptr) throw std::bad_alloc();
    state.onDestroy.push_back([](State& ending) { ending.extension<Engine>().end(); });
    pcre2_set_heap_limit(context, kMostBacktrackingBytes / 1024);
    stack = pcre2_jit_stack_create(size_t{32} << 10, kMostBacktrackingBytes, nullptr);
    pcre2_jit_stack_assign(context, nullptr, stack);
  }

  void end() {
    for (size_t i = 0; i < kMostCompiled; ++i) keep(nullptr);
    pcre2_match_data_free(results);
    pcre2_jit_stack_free(stack);
    pcre2_match_context_free(context);
  }

  // Takes the place of the oldest code.
  void keep(pcre2_code** code) {
    pcre2_code** oldest = std::exchange(compiled[compilations++ % kMostCompiled], code);
    if (oldest != nullptr) pcre2_code_free(std::exchange(*oldest, nullptr));
  }

  pcre2_match_data* resultsFor(uint32_t spans) {
    if (results == nullptr || pcre2_get_ovector_count(results) < spans) {
      pcre2_match_data_free(results);
      results = pcre2_match_data_create(spans, nullptr);
      if (results == nullptr) throw std::bad_alloc();
    }
    return results;
  }

  pcre2_match_context* context = nullptr;
  pcre2_jit_stack* stack = nullptr;  // null where there is no JIT
  pcre2_match_data* results = nullptr;
  Pattern* recent[256] = {};  // by hash
  pcre2_code** compiled[kMostCompiled] = {};
  size_t compilations = 0;
};

Text errorText(int error) {
  PCRE2_UCHAR text[256];
  pcre2_get_error_message(error, text, sizeof text);
  return reinterpret_cast<const char*>(text);
}

uint32_t optionsFor(uint8_t flags, Pattern::Anchoring anchoring) {
  // \C could end a match inside a character.
  uint32_t options = PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C;
  if ((flags & Pattern::kCaseless) != 0) options |= PCRE2_CASELESS;
  if ((flags & Pattern::kDotAll) != 0) options |= PCRE2_DOTALL;
  if ((flags & Pattern::kExtended) != 0) options |= PCRE2_EXTENDED;
  if ((flags & Pattern::kMultiline) != 0) options |= PCRE2_MULTILINE;
  if (anchoring != Pattern::kAnywhere) options |= PCRE2_ANCHORED;
  if (anchoring == Pattern::kWhole) options |= PCRE2_ENDANCHORED;
  return options;
}

void compile(State& state, Pattern& pattern, Pattern::Anchoring anchoring) {
  pcre2_code*& code = pattern.code[anchoring];
  if (code != nullptr) return;
  Subject& source = Subject::of(state, *pattern.text);
  int error = 0;
  PCRE2_SIZE offset = 0;
  code = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(source.utf8().data()), source.utf8().size(),
                       optionsFor(pattern.flags, anchoring), &error, &offset, nullptr);
  if (code == nullptr) {
    const size_t index = source.indexAt(std::min(offset, source.utf8().size()));
    fail({"invalid regex '", source.utf8(), "': ", errorText(error), " at position ",
          NumberText(static_cast<double>(index)).view()});
  }
  // If this fails, PCRE2 interprets the pattern.
  pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
  Engine::of(state).keep(&code);
}

pcre2_code* codeOf(State& state, Pattern& pattern, Pattern::Anchoring anchoring) {
  if (pattern.code[anchoring] == nullptr) {
    // The compiler recurses, for up to half a megabyte, which is more than a coroutine starts with.
    withRoomForC(state, [&] {
      compile(state, pattern, anchoring);
      return state.nil;
    });
  }
  return pattern.code[anchoring];
}

template <class T>
T factOf(const pcre2_code* code, uint32_t which) {
  T fact{};
  pcre2_pattern_info(code, which, &fact);
  return fact;
}

// Each entry of the table is a group number in two bytes, then the name.
GcVector<Pattern::Name> namesIn(State& state, const pcre2_code* code) {
  GcVector<Pattern::Name> names(factOf<uint32_t>(code, PCRE2_INFO_NAMECOUNT));
  const auto* entry = factOf<PCRE2_SPTR>(code, PCRE2_INFO_NAMETABLE);
  for (Pattern::Name& name : names) {
    name = {intern(state, reinterpret_cast<const char*>(entry + 2)), entry[0] * 256U + entry[1]};
    entry += factOf<uint32_t>(code, PCRE2_INFO_NAMEENTRYSIZE);
  }
  std::ranges::sort(names, {}, &Pattern::Name::group);
  return names;
}

}  // namespace

Pattern& Pattern::of(State& state, Sequence& text, uint8_t flags) {
  auto& recent = Engine::of(state).recent;
  Pattern*& known = recent[(text.hash() + flags) % std::size(recent)];
  if (known != nullptr && known->flags == flags && equalSequences(*known->text, text)) {
    return *known;
  }
  Pattern& pattern = *gcNew<Pattern>(immutableCopy(state, text), flags);
  const pcre2_code* code = codeOf(state, pattern, kAnywhere);
  pattern.groupCount = factOf<uint32_t>(code, PCRE2_INFO_CAPTURECOUNT);
  pattern.names = namesIn(state, code);
  known = &pattern;
  return pattern;
}

std::span<Span> Pattern::search(State& state, std::string_view utf8, size_t from,
                                Anchoring anchoring, Empty empty) {
  Engine& engine = Engine::of(state);
  const pcre2_code* compiled = codeOf(state, *this, anchoring);
  const size_t count = groupCount + 1;
  pcre2_match_data* results = engine.resultsFor(count);
  pcre2_set_match_limit(engine.context,
                        std::min<size_t>(kSteps + kStepsPerByte * utf8.size(), UINT32_MAX));
  uint32_t options = PCRE2_NO_UTF_CHECK;
  if (empty == Empty::NotAtStart) options |= PCRE2_NOTEMPTY_ATSTART;
  if (empty == Empty::Never) options |= PCRE2_NOTEMPTY;
  const int outcome = pcre2_match(compiled, reinterpret_cast<PCRE2_SPTR>(utf8.data()), utf8.size(),
                                  from, options, results, engine.context);
  if (outcome == PCRE2_ERROR_NOMATCH) return {};
  if (outcome < 0) fail({"regex '", text->utf8(), "' gave up: ", errorText(outcome)});

  const PCRE2_SIZE* offsets = pcre2_get_ovector_pointer(results);
  auto* spans = static_cast<Span*>(state.heap.allocate(count * sizeof(Span)));
  for (size_t i = 0; i < count; ++i) spans[i] = {offsets[2 * i], offsets[2 * i + 1]};
  // \K in a subroutine that an assertion calls can move the start anywhere.
  if (spans[0].start < from || spans[0].start > spans[0].end) {
    fail({"regex '", text->utf8(), "' uses \\K inside an assertion"});
  }
  return {spans, count};
}

Text libraryVersion() {
  char version[64] = {};
  pcre2_config(PCRE2_CONFIG_VERSION, version);
  return version;
}

}  // namespace io::regex
