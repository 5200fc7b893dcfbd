// Runs Io programs in the tiers of one `io`, and compares what they do.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace io::differential {

// What --jit-stats reported of one run. Code in a Sandbox reports nothing.
struct JitActivity {
  bool compiled = false;
  bool deoptimized = false;  // for a reason of the program's own, not at random
};

struct Verdict {
  enum class Kind : uint8_t {
    Same,
    Differs,
    Unsound,  // the tree evaluator itself crashes, hangs, or answers differently each time
  };
  Kind kind = Kind::Same;
  std::string tier;
  std::string detail;
  JitActivity jit;
};

class Runner {
public:
  struct Settings {
    std::string io;
    std::vector<std::string> tiers = {"interp", "jit"};  // compared with the tree evaluator
    unsigned seconds = 20;
  };

  explicit Runner(Settings settings);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  // Compares standard output and exit status. The seed is the JIT's.
  [[nodiscard]] Verdict compare(const std::string& program, uint64_t seed) const;

private:
  struct Outcome {
    [[nodiscard]] bool agreesWith(const Outcome& other) const {
      return output == other.output && status == other.status;
    }

    std::string output;
    int status;  // as waitpid gives it
    std::string errors;
  };

  [[nodiscard]] Outcome run(const std::string& tier, uint64_t seed) const;

  Settings settings_;
  std::string folder_;
};

// One program that runs each of these in a Sandbox, so in a fresh state.
std::string batchOf(const std::vector<std::string>& programs);

}  // namespace io::differential
