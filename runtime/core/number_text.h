// The text that Io prints for a number.
#pragma once

#include <string_view>

namespace io {

class NumberText {
public:
  explicit NumberText(double number);
  [[nodiscard]] std::string_view view() const { return {digits_, size_}; }

private:
  char digits_[48];
  size_t size_ = 0;
};

}  // namespace io
