// The Io half of the addon. It runs after IoChecksumInit, in the same context.
Checksum do(
    type := "Checksum"
    of := method(text, start add(text asUTF8) value)
)
