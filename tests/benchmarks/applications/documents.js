// A wiki. Each of N rounds edits a Markdown page, compares it with its last revision, patches a mirror,
// and renders it as HTML and as wrapped text.

class BrokenLink extends Error {}
class PatchConflict extends Error {}

const dice = {
  seed: 23,
  roll(limit) {
    this.seed = this.seed * 16807 % 2147483647;
    return this.seed % limit;
  },
  pick(items) { return items[this.roll(items.length)]; },
};

const wordsOf = text => text.split(" ").filter(word => word !== "");

// The document tree

class Element {
  constructor(children = [], text = "") {
    this.children = children;
    this.text = text;
  }
  get type() { return this.constructor.name; }
  renderOn(renderer) { return renderer[this.type.toLowerCase()](this); }
  plainText() { return this.text + this.children.map(child => child.plainText()).join(""); }
  walk(action) {
    action(this);
    for (const child of this.children) child.walk(action);
  }
}

class Words extends Element {}
class Code extends Element {}
class Emphasis extends Element {}
class Strong extends Element {}
class Link extends Element {
  constructor(children, target) { super(children); this.target = target; }
}
class Paragraph extends Element {}
class Quote extends Element {}
class Item extends Element {}
class Bullets extends Element {}
class Listing extends Element {}
class Rule extends Element {}
class Document extends Element {}
class Heading extends Element {
  constructor(children, level) { super(children); this.level = level; }
  anchor() { return wordsOf(this.plainText().toLowerCase()).join("-"); }
}

// Parsing within a line

const spans = [
  { opening: "`", closing: "`", build: inner => new Code([], inner) },
  { opening: "**", closing: "**", build: inner => new Strong(parseSpans(inner)) },
  { opening: "_", closing: "_", build: inner => new Emphasis(parseSpans(inner)) },
  {
    opening: "[", closing: ")", build: inner => {
      const parts = inner.split("](");
      return new Link(parseSpans(parts[0]), parts.at(-1));
    },
  },
];

function spanOpeningAt(text, at) {
  return spans.find(span => span.opening[0] === text[at] && text.slice(at, at + span.opening.length) === span.opening);
}

function parseSpans(text) {
  const elements = [];
  let start = 0;
  let at = 0;
  while (at < text.length) {
    const span = spanOpeningAt(text, at);
    const end = span ? text.indexOf(span.closing, at + span.opening.length) : -1;
    if (end < 0) { at++; continue; }
    if (at > start) elements.push(new Words([], text.slice(start, at)));
    elements.push(span.build(text.slice(at + span.opening.length, end)));
    at = end + span.closing.length;
    start = at;
  }
  if (at > start) elements.push(new Words([], text.slice(start)));
  return elements;
}

// Parsing lines into blocks

const blocksOf = lines => new Reader(lines).blocks();

class Reader {
  constructor(lines) {
    this.lines = lines;
    this.position = 0;
  }
  get line() { return this.lines[this.position]; }
  take() { return this.lines[this.position++]; }
  takeWhile(test) {
    const taken = [];
    while (this.position < this.lines.length && test()) taken.push(this.take());
    return taken;
  }
  kindOf(text) {
    if (text === "") return "blank";
    switch (text.slice(0, 2)) {
      case "# ": case "##": return "heading";
      case "> ": return "quote";
      case "- ": return "bullets";
      case "~~": return "listing";
      case "--": return "rule";
      default: return "paragraph";
    }
  }
  blocks() {
    const found = [];
    while (this.position < this.lines.length) {
      const element = this[this.kindOf(this.line)]();
      if (element) found.push(element);
    }
    return found;
  }

  blank() {
    this.take();
    return null;
  }
  rule() {
    this.take();
    return new Rule();
  }
  heading() {
    const level = this.line.indexOf(" ");
    return new Heading(parseSpans(this.take().slice(level + 1)), level);
  }
  quote() {
    return new Quote(blocksOf(this.takeWhile(() => this.kindOf(this.line) === "quote").map(line => line.slice(2))));
  }
  bullets() {
    const items = [];
    while (this.position < this.lines.length && this.kindOf(this.line) === "bullets") {
      const own = [this.take(), ...this.takeWhile(() => this.line.startsWith("  "))];
      items.push(new Item(blocksOf(own.map(line => line.slice(2)))));
    }
    return new Bullets(items);
  }
  listing() {
    this.take();
    const code = this.takeWhile(() => this.kindOf(this.line) !== "listing");
    this.take();
    return new Listing([], code.join("\n"));
  }
  paragraph() {
    const lines = this.takeWhile(() => this.kindOf(this.line) === "paragraph");
    return new Paragraph(parseSpans(lines.map(line => line.trim()).join(" ")));
  }
}

// Rendering

class Renderer {
  each(element) { return element.children.map(child => child.renderOn(this)); }
  inside(element) { return this.each(element).join(""); }
}

class Html extends Renderer {
  constructor(wiki) { super(); this.wiki = wiki; }
  escape(text) { return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"); }
  tag(name, content) { return `<${name}>${content}</${name}>`; }

  document(element) { return this.each(element).join("\n"); }
  words(element) { return this.escape(element.text); }
  code(element) { return this.tag("code", this.escape(element.text)); }
  listing(element) { return this.tag("pre", this.code(element)); }
  rule(element) { return "<hr>"; }
  heading(element) {
    return `<a name='${element.anchor()}'></a>` + this.tag("h" + element.level, this.inside(element));
  }
  link(element) {
    let address;
    try {
      address = this.wiki.addressOf(element.target);
    } catch (problem) {
      if (!(problem instanceof BrokenLink)) throw problem;
      address = "/new?why=" + problem.message;
    }
    return `<a href='${address}'>${this.inside(element)}</a>`;
  }
}

// Most elements are only a tag around their children.
const tags = { emphasis: "em", strong: "b", paragraph: "p", quote: "blockquote", item: "li", bullets: "ul" };
for (const [kind, name] of Object.entries(tags)) {
  Html.prototype[kind] = function (element) { return this.tag(name, this.inside(element)); };
}

class PlainText extends Renderer {
  constructor(width) { super(); this.width = width; }
  narrower() { return new PlainText(this.width - 2); }
  indent(text, first, others) {
    return text.split("\n").map((line, i) => (i === 0 ? first : others) + line).join("\n");
  }
  wrap(text) {
    const lines = [];
    let current = "";
    for (const word of wordsOf(text)) {
      if (current === "") {
        current = word;
      } else if (current.length + word.length < this.width) {
        current = current + " " + word;
      } else {
        lines.push(current);
        current = word;
      }
    }
    lines.push(current);
    return lines.join("\n");
  }

  document(element) { return this.each(element).join("\n"); }
  words(element) { return element.text; }
  code(element) { return "'" + element.text + "'"; }
  emphasis(element) { return this.inside(element); }
  strong(element) { return this.inside(element).toUpperCase(); }
  link(element) { return `${this.inside(element)} <${element.target}>`; }
  paragraph(element) { return this.wrap(this.inside(element)); }
  quote(element) { return this.indent(this.narrower().document(element), "| ", "| "); }
  item(element) { return this.indent(this.narrower().document(element), "* ", "  "); }
  bullets(element) { return this.document(element); }
  listing(element) { return this.indent("listing:\n" + element.text + "\nend", "", "    "); }
  rule(element) { return "-".repeat(this.width); }
  heading(element) {
    const title = this.inside(element);
    return title + "\n" + (element.level === 1 ? "=" : "~").repeat(title.length);
  }
}

// Comparing and patching

class Edit {
  constructor(line) { this.line = line; }
  get isChange() { return true; }
  toString() { return this.sign + this.line; }
  consume(old) {
    if (old.shift() !== this.line) throw new PatchConflict("expected " + this.line);
  }
}
class Kept extends Edit {
  get sign() { return " "; }
  get isChange() { return false; }
  applyTo(old, patched) {
    this.consume(old);
    patched.push(this.line);
  }
}
class Removed extends Edit {
  get sign() { return "-"; }
  applyTo(old, patched) { this.consume(old); }
}
class Added extends Edit {
  get sign() { return "+"; }
  applyTo(old, patched) { patched.push(this.line); }
}

class Patch {
  constructor(edits) { this.edits = edits; }

  // The length of the longest common subsequence of each pair of tails.
  static commonLengths(old, now) {
    const lengths = Array.from({ length: old.length + 1 }, () => new Array(now.length + 1).fill(0));
    for (let i = old.length - 1; i >= 0; i--) {
      const row = lengths[i];
      const below = lengths[i + 1];
      for (let j = now.length - 1; j >= 0; j--) {
        row[j] = old[i] === now[j] ? below[j + 1] + 1 : Math.max(below[j], row[j + 1]);
      }
    }
    return lengths;
  }
  static between(old, now) {
    const lengths = Patch.commonLengths(old, now);
    const found = [];
    let i = 0;
    let j = 0;
    while (i < old.length || j < now.length) {
      if (i < old.length && old[i] === now[j]) {
        found.push(new Kept(old[i++]));
        j++;
      } else if (j === now.length || (i < old.length && lengths[i + 1][j] >= lengths[i][j + 1])) {
        found.push(new Removed(old[i++]));
      } else {
        found.push(new Added(now[j++]));
      }
    }
    return new Patch(found);
  }
  appliedTo(lines) {
    const old = [...lines];
    const patched = [];
    for (const edit of this.edits) edit.applyTo(old, patched);
    return patched;
  }
  toString() { return this.edits.filter(edit => edit.isChange).map(String).join("\n"); }
}

// The wiki

const author = {
  vocabulary: "the tide turns a mill wheel & grinds <fine> flour for every baker in town".split(" "),
  topics: ["mills", "tides", "bread", "boats", "salt"],

  word() { return dice.pick(this.vocabulary); },
  phrase() {
    switch (dice.roll(12)) {
      case 0: return `**${this.word()} _${this.word()}_**`;
      case 1: return `_${this.word()} ${this.word()}_`;
      case 2: return `\`${this.word()}\``;
      case 3: return `[${this.word()}](${dice.pick(this.topics)})`;
      default: return this.word();
    }
  },
  sentence() { return Array.from({ length: dice.roll(8) + 3 }, () => this.phrase()).join(" "); },
  passage() {
    switch (dice.roll(9)) {
      case 0: return ["#".repeat(dice.roll(3) + 1) + " " + this.word() + " " + this.phrase(), ""];
      case 1: return ["> " + this.sentence(), "> - " + this.sentence(), ""];
      case 2: return ["- " + this.sentence(), "  - " + this.sentence(), "- " + this.sentence(), ""];
      case 3: return ["~~~", this.word() + " < " + this.word(), "~~~", ""];
      case 4: return ["---", ""];
      default: return [this.sentence(), this.sentence(), ""];
    }
  },
};

class Page {
  constructor() {
    this.passages = Array.from({ length: 10 }, () => author.passage());
    this.mirror = this.lines();
  }
  lines() { return this.passages.flat(); }
  revise() {
    this.passages.splice(dice.roll(this.passages.length), 1);
    this.passages.splice(dice.roll(this.passages.length), 0, author.passage());
  }
}

const wiki = {
  pages: new Map(),
  listeners: [],

  onChange(listener) { this.listeners.push(listener); },
  addressOf(topic) {
    if (!this.pages.has(topic)) throw new BrokenLink("no page on " + topic);
    return "/wiki/" + topic;
  },
  revise(topic) {
    const page = this.pages.get(topic);
    const before = page.lines();
    page.revise();
    const patch = Patch.between(before, page.lines());
    const document = new Document(blocksOf(page.lines()));
    for (const listener of this.listeners) listener(page, patch, document);
  },
};

let checksum = 0;
function record(text) {
  for (let at = 0; at < text.length; at++) checksum = (checksum * 31 + text.charCodeAt(at)) % 1000003;
}

wiki.onChange((page, patch, document) => {
  record(patch.toString());
  if (dice.roll(10) === 0) page.mirror[0] = "vandalised";
  try {
    page.mirror = patch.appliedTo(page.mirror);
  } catch (problem) {
    if (!(problem instanceof PatchConflict)) throw problem;
    record(problem.message);
    page.mirror = page.lines();
  }
});
wiki.onChange((page, patch, document) => {
  for (const renderer of [new Html(wiki), new PlainText(60)]) record(document.renderOn(renderer));
});
wiki.onChange((page, patch, document) => {
  const counts = new Map();
  document.walk(element => {
    if (element instanceof Heading) record(element.anchor());
    counts.set(element.type, (counts.get(element.type) ?? 0) + 1);
  });
  record([...counts.keys()].sort().map(kind => kind + counts.get(kind)).join(","));
});

for (const topic of author.topics.slice(0, 4)) wiki.pages.set(topic, new Page());
for (let round = 0, rounds = Number(process.argv[2]); round < rounds; round++) {
  wiki.revise(dice.pick([...wiki.pages.keys()]));
}
console.log(checksum);
