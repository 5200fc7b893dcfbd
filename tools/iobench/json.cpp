#include "tools/iobench/json.h"

#include <jansson.h>

#include <cstdlib>
#include <utility>

namespace iobench {

Json::Json(json_t* value, std::string path) : value_(value), path_(std::move(path)) {}
Json::Json(const Json& other) : value_(json_incref(other.value_)), path_(other.path_) {}
Json::~Json() { json_decref(value_); }

Json Json::parse(std::string_view text, const std::string& fileName) {
  if (text.empty()) throw Unusable{fileName + " is empty"};
  json_error_t error;
  json_t* root = json_loadb(text.data(), text.size(),
                            JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
  if (root == nullptr) {
    throw Unusable{format("%s:%d: not valid JSON: %s", fileName.c_str(), error.line, error.text)};
  }
  return {root, fileName + ": "};
}

void Json::reject(const std::string& complaint) const {
  throw Unusable{path_ + (path_.ends_with(": ") ? "the top level " : " ") + complaint};
}

bool Json::has(const char* key) const {
  if (!json_is_object(value_)) reject("must be an object");
  const json_t* member = json_object_get(value_, key);
  return member != nullptr && !json_is_null(member);
}

Json Json::operator[](const char* key) const {
  if (!has(key)) reject(format("lacks \"%s\"", key));
  return {json_incref(json_object_get(value_, key)),
          path_ + (path_.ends_with(": ") ? "" : ".") + key};
}

Words Json::keys() const {
  if (!json_is_object(value_)) reject("must be an object");
  Words keys;
  for (void* at = json_object_iter(value_); at != nullptr; at = json_object_iter_next(value_, at)) {
    keys.emplace_back(json_object_iter_key(at));
  }
  return keys;
}

std::vector<Json> Json::items() const {
  if (!json_is_array(value_)) reject("must be an array");
  std::vector<Json> items;
  items.reserve(json_array_size(value_));
  for (size_t i = 0; i < json_array_size(value_); ++i) {
    items.push_back({json_incref(json_array_get(value_, i)), path_ + format("[%zu]", i)});
  }
  return items;
}

std::string Json::text() const {
  if (!json_is_string(value_)) reject("must be a string");
  return json_string_value(value_);
}

Words Json::words() const {
  Words words;
  for (const Json& item : items()) words.push_back(item.text());
  return words;
}

double Json::number(double least, double most) const {
  const double number = json_number_value(value_);
  if (!json_is_number(value_) || number < least || number > most) {
    reject(format("must be a number from %g to %g", least, most));
  }
  return number;
}

std::string quoteJson(std::string_view text) {
  json_t* string = json_string(std::string(text).c_str());
  if (string == nullptr) {
    std::string spelled;
    for (const unsigned char byte : text) spelled += format(byte > 127 ? "\\x%02x" : "%c", byte);
    string = json_string(spelled.c_str());
  }
  char* buffer = json_dumps(string, JSON_ENCODE_ANY);
  json_decref(string);
  if (buffer == nullptr) throw Unusable{"out of memory"};
  std::string quoted = buffer;
  std::free(buffer);
  return quoted;
}

}  // namespace iobench
