#include "runtime/core/container_order.h"

#include <algorithm>
#include <unordered_set>

#include "runtime/core/compare.h"
#include "runtime/core/failure.h"
#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/core/stack.h"

namespace io {
namespace {

class Comparison {
public:
  explicit Comparison(State& state) : state_(state) {}

  int ofContainers(Object& left, Object& right, size_t depth) {
    if (isRepeat({&left, &right}, depth)) return 0;
    int order = 0;
    checked(withStack(state_, [&] {
      order = left.shape->type == &List::type
                  ? ofLists(static_cast<List&>(left), static_cast<List&>(right), depth + 1)
                  : ofMaps(static_cast<Map&>(left), static_cast<Map&>(right), depth + 1);
      return state_.nil;
    }));
    return order;
  }

private:
  using Pair = std::pair<Object*, Object*>;
  struct PairHash {
    size_t operator()(Pair pair) const {
      return reinterpret_cast<size_t>(pair.first) * 31 + reinterpret_cast<size_t>(pair.second);
    }
  };
  using Pairs = std::unordered_set<Pair, PairHash, std::equal_to<>, GcAllocator<Pair>>;

  // The first difference ends the comparison, so a pair met before has shown none. Only deep
  // nesting can be a cycle, and shallow data is spared the record.
  bool isRepeat(Pair pair, size_t depth) {
    constexpr size_t kUsualDepth = 12;
    if (seen_ == nullptr && depth > kUsualDepth) seen_ = gcNew<Pairs>();
    return seen_ != nullptr && !seen_->insert(pair).second;
  }

  // A Map asks only whether its values are equal, which NaN is not to itself.
  int ofItems(Value left, Value right, size_t depth, bool needsOrder) {
    left = checked(resolve(state_, left));
    right = checked(resolve(state_, right));
    if (left != right && ((left.as<List>() != nullptr && right.as<List>() != nullptr) ||
                          (left.as<Map>() != nullptr && right.as<Map>() != nullptr))) {
      return ofContainers(*left.object(), *right.object(), depth);
    }
    return needsOrder ? compare(state_, left, right)
                      : static_cast<int>(!equal(state_, left, right));
  }

  int ofLists(const List& left, const List& right, size_t depth) {
    if (left.size != right.size) return left.size < right.size ? -1 : 1;
    int order = 0;
    for (size_t index = 0; order == 0 && index < std::min(left.size, right.size); ++index) {
      order = ofItems(left.items[index], right.items[index], depth, true);
    }
    return order;
  }

  int ofMaps(const Map& left, const Map& right, size_t depth) {
    if (left.size != right.size) return left.size < right.size ? -1 : 1;
    for (uint32_t index = 0; index < left.used; ++index) {
      const Map::Entry entry = left.entries[index];
      if (entry.key == nullptr) continue;
      const Value other = right.at(*entry.key);
      if (!other.isSet() || ofItems(entry.value, other, depth, false) != 0) {
        return &left < &right ? -1 : 1;
      }
    }
    return 0;
  }

  State& state_;
  Pairs* seen_ = nullptr;
};

}  // namespace

int compareContainers(State& state, Object& left, Object& right) {
  return Comparison(state).ofContainers(left, right, 0);
}

}  // namespace io
