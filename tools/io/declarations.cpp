#include "tools/io/declarations.h"

#include <algorithm>

namespace io {
namespace {

using Declared = std::optional<Declaration>;

Declared declared(std::string_view signature, const char* doc) {
  if (doc == nullptr) return {};
  // In a parameter list, ' marks the first argument that is not evaluated.
  Text plain(signature);
  const size_t parameters = std::min(plain.find('('), plain.size());
  plain.erase(std::remove(plain.begin() + parameters, plain.end(), '\''), plain.end());
  return Declaration{plain, doc};
}

bool isSignatureOf(const char* signature, const Symbol* name) {
  if (signature == nullptr) return false;
  const std::string_view text = signature;
  return text.substr(0, text.find('(')) == name->text;
}

}  // namespace

const Documentation::Entry* entryFor(State& state, Value proto, const Symbol* slot) {
  const Documentation::Entry* latest = nullptr;
  for (const Documentation::Entry& entry : state.extension<Documentation>().entries) {
    const bool isSameSlot =
        entry.slot == nullptr ? slot == nullptr : slot != nullptr && slot->text == entry.slot;
    if (proto == entry.proto && isSameSlot) latest = &entry;
  }
  return latest;
}

Declared declarationOf(State& state, Object& proto, Symbol* name) {
  const Value value = ownSlot(state, &proto, name);
  if (!value.isSet()) return declared(name->text, "");
  const auto* primitive = value.as<Primitive>();
  if (primitive != nullptr && isSignatureOf(primitive->signature, name)) {
    return declared(primitive->signature, primitive->doc);
  }
  const Code* code = value.as<Block>() != nullptr ? value.as<Block>()->code : nullptr;
  if (code != nullptr && isSignatureOf(code->signature, name)) {
    return declared(code->signature, code->doc);
  }
  if (code != nullptr && code->setterOf != nullptr) {
    if (!declarationOf(state, proto, code->setterOf)) return {};
    return Declaration{Text(name->text) + "(value)",
                       "Sets `" + Text(code->setterOf->text) + "` and returns self."};
  }
  const Documentation::Entry* entry = entryFor(state, &proto, name);
  // Locals holds copies of Object's slots.
  if (entry == nullptr && value == ownSlot(state, state.protos.object, name)) {
    entry = entryFor(state, state.protos.object, name);
  }
  if (entry != nullptr && entry->aliasOf == nullptr) return declared(name->text, entry->doc);
  if (entry != nullptr) {
    const Declared original = declarationOf(state, *entry->proto, intern(state, entry->aliasOf));
    const Text signature = original ? original->signature : "";
    const Text parameters = signature.substr(std::min(signature.find('('), signature.size()));
    return Declaration{Text(name->text) + parameters,
                       "Another name for `" + Text(entry->aliasOf) + "`."};
  }
  const Documentation::Entry* description = entryFor(state, value, nullptr);
  return declared(name->text, description != nullptr ? description->doc : "");
}

}  // namespace io
