io_add_addon(Regex
  PROTOS Regex RegexMatch RegexMatches
  SLOTS Sequence.asRegex Sequence.escapeRegexChars Sequence.matchesRegex Sequence.hasMatchOfRegex
        Sequence.findRegex Sequence.allMatchesOfRegex Sequence.matchesOfRegex Sequence.splitAtRegex
  PACKAGES libpcre2-8 libutf8proc)
