// Random, and the List slots that use it.
#include "runtime/library/numbers/random.h"

#include <cmath>
#include <random>

#include "runtime/library/collections/collections.h"
#include "runtime/library/numbers/install.h"

namespace io {

struct Twister : std::mt19937 {
  using std::mt19937::mt19937;
};

namespace {

struct SharedRandom {
  Random* generator;
};

size_t randomIndex(Random& random, size_t from, size_t end) {
  return from + static_cast<size_t>(random.unit() * static_cast<double>(end - from));
}

List& shuffle(State& state, List& list) {
  Random& random = Random::of(state);
  for (size_t i = 0; i < list.size; ++i) {
    std::swap(list.items[i], list.items[randomIndex(random, i, list.size)]);
  }
  return list;
}

void defineGenerator(Proto& random) {
  random.define(
      "setSeed(seed)", "Restarts the stream; equal seeds give equal streams. Returns self.",
      [](Random& self, double seed) { self.setSeed(static_cast<uint32_t>(wrapToInteger(seed))); });
  random.define("value([low], [high])",
                "A number from low up to, but without, high. They default to 0 and 1, and a lone "
                "argument is high.",
                [](Random& self, std::optional<double> first, std::optional<double> second) {
                  if (!second) return first.value_or(1) * self.unit();
                  const double low = first.value_or(0);
                  return low + (*second - low) * self.unit();
                });
  random.define("flip", "True or false, with equal chances.",
                [](Random& self) { return (self.next() & 1) != 0; });
  random.define("bytes(count)", "A Sequence of count random uint8 numbers.",
                [](State& state, Random& self, Index count) {
                  if (count < 0) fail("the number of bytes must not be negative");
                  Sequence* bytes =
                      makeSequence(state, ItemType::UInt8, Encoding::Number, count.value);
                  for (uint8_t& byte : std::span(bytes->items<uint8_t>(), bytes->size)) {
                    byte = static_cast<uint8_t>(self.next());
                  }
                  return bytes;
                });
  random.define("gaussian([mean, deviation])",
                "A normally distributed number. The mean defaults to 0 and the deviation to 1.",
                [](Random& self, std::optional<double> mean, std::optional<double> deviation) {
                  return mean.value_or(0) + deviation.value_or(1) * self.gaussian();
                });
}

void defineListSlots(Proto& list) {
  list.define(
      "shuffle", "A new List with the items in a random order.",
      [](State& state, List& self) -> List& { return shuffle(state, copyOf(state, self)); });
  list.define("shuffleInPlace", "Puts the items in a random order. Returns self.",
              [](State& state, List& self) { shuffle(state, self); });
  list.define("anyOne", "A random item, or nil if there is none.", [](State& state, List& self) {
    return self.size == 0 ? state.nil : self.items[randomIndex(Random::of(state), 0, self.size)];
  });
}

}  // namespace

const Type Random::type{"Random", [](State& state, const Object& /*source*/) -> Object* {
                          return allocate<Random>(state, nullptr);
                        }};

Random& Random::of(State& state) { return *state.extension<SharedRandom>().generator; }

void Random::setSeed(uint32_t seed) {
  twister = new (twister != nullptr ? twister : allocateUnscanned(sizeof(Twister))) Twister(seed);
}

uint32_t Random::next() {
  if (twister == nullptr) setSeed(std::random_device()());
  return static_cast<uint32_t>((*twister)());
}

// Marsaglia's polar method. The pair's second variate is dropped, as seeded programs expect.
double Random::gaussian() {
  for (;;) {
    const double x = 2 * unit() - 1;
    const double y = 2 * unit() - 1;
    const double square = x * x + y * y;
    if (square > 0 && square < 1) return x * std::sqrt(-2 * std::log(square) / square);
  }
}

void installRandom(State& state) {
  Proto random = Proto::ofType<Random>(state, "Random");
  random.describe(
      "A Mersenne Twister, which is not fit for secrets. Random and each clone have their own "
      "stream, which is unpredictable until setSeed.");
  state.extension<SharedRandom>().generator = static_cast<Random*>(&random.object());
  defineGenerator(random);
  Proto list(state, "List");
  defineListSlots(list);
}

}  // namespace io
