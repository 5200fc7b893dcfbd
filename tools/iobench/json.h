// Checked reading of JSON, over Jansson. A wrong or missing value throws Unusable with its path.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/iobench/text.h"

struct json_t;

namespace iobench {

class Json {
public:
  static Json parse(std::string_view text, const std::string& fileName);
  Json(const Json& other);
  Json& operator=(const Json&) = delete;
  ~Json();

  // A null counts as absent.
  [[nodiscard]] bool has(const char* key) const;
  Json operator[](const char* key) const;
  [[nodiscard]] Words keys() const;
  [[nodiscard]] std::vector<Json> items() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Words words() const;
  [[nodiscard]] double number(double least, double most) const;
  [[noreturn]] void reject(const std::string& complaint) const;

private:
  // Takes over one reference to the value.
  Json(json_t* value, std::string path);

  json_t* value_;
  std::string path_;
};

// A JSON string. If the text is not UTF-8, its bytes above 127 are spelled out.
std::string quoteJson(std::string_view text);

}  // namespace iobench
