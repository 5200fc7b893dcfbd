#include "runtime/core/number_text.h"

#include <charconv>
#include <cmath>
#include <cstdint>

namespace io {

NumberText::NumberText(double number) {
  char* const limit = digits_ + sizeof(digits_);
  const auto format = [&](std::chars_format style, int precision) {
    size_ = std::to_chars(digits_, limit, number, style, precision).ptr - digits_;
  };
  const double magnitude = std::abs(number);
  if (magnitude < 0x1p63 && number == static_cast<double>(static_cast<int64_t>(number))) {
    size_ = std::to_chars(digits_, limit, static_cast<int64_t>(number)).ptr - digits_;
  } else if (std::isnan(number)) {
    size_ = std::string_view("nan").copy(digits_, sizeof(digits_));
  } else if (magnitude > 0x1p63) {
    format(std::chars_format::scientific, 6);
  } else {
    format(std::chars_format::fixed, 16);
    while (digits_[size_ - 1] == '0') --size_;
    if (digits_[size_ - 1] == '.') --size_;
    if (view() == "0" || view() == "-0") format(std::chars_format::scientific, 6);
  }
}

}  // namespace io
