// A compiler for a small typed language, and its stack machine. Each of N rounds scans, parses, checks,
// compiles and runs some programs, of which a few are wrong.

class CompileError extends Error {}
class Trap extends Error {}

// Scanning

class Token {
  constructor(kind, text) {
    this.kind = kind;
    this.text = text;
    this.line = 0;
  }
}

const isDigit = c => c >= "0" && c <= "9";
const isLetter = c => (c >= "a" && c <= "z") || (c >= "A" && c <= "Z");

const scanner = {
  keywords: ["fun", "let", "if", "else", "while", "return", "print", "true", "false"],
  pairs: ["==", "<=", "&&"],

  tokensOf(source) {
    const tokens = [];
    source.split("\n").forEach((line, index) => {
      let at = 0;
      while (at < line.length) {
        const c = line[at];
        if (c === " ") { at++; continue; }
        const token = this.tokenAt(line, at, c);
        token.line = index + 1;
        tokens.push(token);
        at += token.text.length;
      }
    });
    tokens.push(new Token("end", "the end"));
    return tokens;
  },
  tokenAt(line, at, c) {
    if (isDigit(c)) return new Token("number", this.span(line, at, isDigit));
    if (isLetter(c)) {
      const word = this.span(line, at, isLetter);
      return new Token(this.keywords.includes(word) ? word : "name", word);
    }
    let mark = line.slice(at, at + 2);
    if (!this.pairs.includes(mark)) mark = c;
    return new Token(mark, mark);
  },
  span(line, start, belongs) {
    let end = start;
    while (end < line.length && belongs(line[end])) end++;
    return line.slice(start, end);
  },
};

// The syntax tree

class Node {
  constructor(line) { this.line = line; }
  get isInteger() { return false; }
  accept(visitor) { return visitor["visit" + this.constructor.name](this); }
  reject(reason) { throw new CompileError(`line ${this.line}: ${reason}`); }
}
class Constant extends Node {
  constructor(line, value) { super(line); this.value = value; }
  get isInteger() { return typeof this.value === "number"; }
}
class Variable extends Node {
  constructor(line, name) { super(line); this.name = name; this.slotIndex = null; }
}
class Binary extends Node {
  constructor(line, left, operator, right) { super(line); this.left = left; this.operator = operator; this.right = right; }
}
class Invocation extends Node {
  constructor(line, name, args) { super(line); this.name = name; this.arguments = args; }
}
class Let extends Node {
  constructor(line, target, value) { super(line); this.target = target; this.value = value; }
}
class Assignment extends Node {
  constructor(line, target, value) { super(line); this.target = target; this.value = value; }
}
class Branch extends Node {
  constructor(line, condition, yes, no) { super(line); this.condition = condition; this.yes = yes; this.no = no; }
}
class Loop extends Node {
  constructor(line, condition, body) { super(line); this.condition = condition; this.body = body; }
}
class Result extends Node {
  constructor(line, value) { super(line); this.value = value; }
}
class Output extends Node {
  constructor(line, value) { super(line); this.value = value; }
}
class Definition extends Node {
  constructor(line, name, parameters, resultType, body) {
    super(line);
    this.name = name;
    this.parameters = parameters;
    this.resultType = resultType;
    this.body = body;
    this.slotCount = 0;
  }
}

const operators = new Map();
function define(mark, power, operandType, resultType, action) {
  operators.set(mark, { power, operandType, resultType, action });
}
function nonzero(divisor) {
  if (divisor === 0) throw new Trap("division by zero");
  return divisor;
}

define("&&", 1, "bool", "bool", (a, b) => a && b);
define("==", 2, "int", "bool", (a, b) => a === b);
define("<", 2, "int", "bool", (a, b) => a < b);
define("<=", 2, "int", "bool", (a, b) => a <= b);
define("+", 3, "int", "int", (a, b) => a + b);
define("-", 3, "int", "int", (a, b) => a - b);
define("*", 4, "int", "int", (a, b) => a * b);
define("/", 4, "int", "int", (a, b) => Math.floor(a / nonzero(b)));
define("%", 4, "int", "int", (a, b) => a % nonzero(b));

// Parsing

class Parser {
  constructor(tokens) {
    this.tokens = tokens;
    this.position = 0;
  }
  get peek() { return this.tokens[this.position]; }
  get line() { return this.peek.line; }
  advance() { return this.tokens[this.position++]; }
  skip(kind) {
    if (this.peek.kind !== kind) return false;
    this.advance();
    return true;
  }
  expect(kind) {
    if (this.peek.kind !== kind) new Node(this.line).reject(`expected ${kind}, not ${this.peek.text}`);
    return this.advance().text;
  }
  // Parses items between parentheses and commas.
  separated(parseItem) {
    const items = [];
    this.expect("(");
    while (!this.skip(")")) {
      if (items.length > 0) this.expect(",");
      items.push(parseItem());
    }
    return items;
  }

  program() {
    const functions = [];
    while (this.peek.kind !== "end") functions.push(this.definition());
    return functions;
  }
  definition() {
    this.expect("fun");
    return new Definition(this.line, this.expect("name"), this.separated(() => [this.expect("name"), this.annotation()]),
      this.annotation(), this.statements());
  }
  annotation() {
    this.expect(":");
    return this.expect("name");
  }
  statements() {
    const body = [];
    this.expect("{");
    while (!this.skip("}")) body.push(this.statement());
    return body;
  }
  statement() {
    const first = this.advance();
    switch (first.kind) {
      case "let": return new Let(this.line, this.variable(this.expect("name")), this.assigned());
      case "name": return new Assignment(this.line, this.variable(first.text), this.assigned());
      case "if": return new Branch(this.line, this.expression(0), this.statements(), this.skip("else") ? this.statements() : []);
      case "while": return new Loop(this.line, this.expression(0), this.statements());
      case "return": return new Result(this.line, this.expression(0));
      case "print": return new Output(this.line, this.expression(0));
      default: return new Node(this.line).reject("no statement starts with " + first.text);
    }
  }
  variable(name) { return new Variable(this.line, name); }
  assigned() {
    this.expect("=");
    return this.expression(0);
  }
  expression(least) {
    let left = this.operand();
    for (;;) {
      const operator = operators.get(this.peek.kind);
      if (!operator || operator.power <= least) return left;
      this.advance();
      left = this.combine(left, operator, this.expression(operator.power));
    }
  }
  combine(left, operator, right) {
    const isFoldable = operator.operandType === "int" && left.isInteger && right.isInteger;
    if (isFoldable) return new Constant(this.line, operator.action(left.value, right.value));
    return new Binary(this.line, left, operator, right);
  }
  operand() {
    const token = this.advance();
    switch (token.kind) {
      case "number": return new Constant(this.line, Number(token.text));
      case "true": return new Constant(this.line, true);
      case "false": return new Constant(this.line, false);
      case "(": {
        const inner = this.expression(0);
        this.expect(")");
        return inner;
      }
      case "name":
        if (this.peek.kind !== "(") return this.variable(token.text);
        return new Invocation(this.line, token.text, this.separated(() => this.expression(0)));
      default: return new Node(this.line).reject("no value starts with " + token.text);
    }
  }
}

// Checking types, and giving each variable a slot

class Checker {
  functions = new Map();
  scopes = [];
  current = null;

  check(program) {
    for (const each of program) this.functions.set(each.name, each);
    for (const each of program) each.accept(this);
  }
  demand(node, wanted) {
    const found = node.accept(this);
    if (found !== wanted) node.reject(`expected ${wanted}, found ${found}`);
  }
  declare(name, kind) { this.scopes.at(-1).set(name, [this.current.slotCount++, kind]); }
  inScope(body) {
    this.scopes.push(new Map());
    for (const each of body) each.accept(this);
    this.scopes.pop();
  }

  visitConstant(node) { return node.isInteger ? "int" : "bool"; }
  visitVariable(node) {
    for (let i = this.scopes.length - 1; i >= 0; i--) {
      const entry = this.scopes[i].get(node.name);
      if (entry) {
        node.slotIndex = entry[0];
        return entry[1];
      }
    }
    return node.reject("unknown variable " + node.name);
  }
  visitBinary(node) {
    this.demand(node.left, node.operator.operandType);
    this.demand(node.right, node.operator.operandType);
    return node.operator.resultType;
  }
  visitInvocation(node) {
    const callee = this.functions.get(node.name) ?? node.reject("unknown function " + node.name);
    if (callee.parameters.length !== node.arguments.length) node.reject("wrong number of arguments");
    node.arguments.forEach((argument, i) => this.demand(argument, callee.parameters[i][1]));
    return callee.resultType;
  }
  visitLet(node) {
    this.declare(node.target.name, node.value.accept(this));
    node.target.accept(this);
  }
  visitAssignment(node) { this.demand(node.value, node.target.accept(this)); }
  visitBranch(node) {
    this.demand(node.condition, "bool");
    this.inScope(node.yes);
    this.inScope(node.no);
  }
  visitLoop(node) {
    this.demand(node.condition, "bool");
    this.inScope(node.body);
  }
  visitResult(node) { this.demand(node.value, this.current.resultType); }
  visitOutput(node) { node.value.accept(this); }
  visitDefinition(node) {
    this.current = node;
    this.scopes = [new Map()];
    for (const [name, kind] of node.parameters) this.declare(name, kind);
    this.inScope(node.body);
  }
}

// Generating code

class Generator {
  routines = new Map();
  code = null;

  emit(name, operand = null) {
    const instruction = { name, operand };
    this.code.push(instruction);
    return instruction;
  }
  emitAll(nodes) {
    for (const each of nodes) each.accept(this);
  }

  visitConstant(node) { this.emit("push", node.value); }
  visitVariable(node) { this.emit("load", node.slotIndex); }
  visitBinary(node) {
    this.emitAll([node.left, node.right]);
    this.emit("apply", node.operator.action);
  }
  visitInvocation(node) {
    this.emitAll(node.arguments);
    this.emit("enter", node.name);
  }
  visitAssignment(node) {
    node.value.accept(this);
    this.emit("store", node.target.slotIndex);
  }
  visitLet(node) { this.visitAssignment(node); }
  visitBranch(node) {
    node.condition.accept(this);
    const toElse = this.emit("jumpUnless");
    this.emitAll(node.yes);
    const toEnd = this.emit("jump");
    toElse.operand = this.code.length;
    this.emitAll(node.no);
    toEnd.operand = this.code.length;
  }
  visitLoop(node) {
    const start = this.code.length;
    node.condition.accept(this);
    const toEnd = this.emit("jumpUnless");
    this.emitAll(node.body);
    this.emit("jump", start);
    toEnd.operand = this.code.length;
  }
  visitResult(node) {
    node.value.accept(this);
    this.emit("leave");
  }
  visitOutput(node) {
    node.value.accept(this);
    this.emit("show");
  }
  visitDefinition(node) {
    this.code = [];
    this.emitAll(node.body);
    this.emit("trap", node.name + " gave no result");
    this.routines.set(node.name, { code: this.code, arity: node.parameters.length, slotCount: node.slotCount });
  }
}

// Running

class Machine {
  stack = [];
  frame = null;
  constructor(routines, onOutput) {
    this.routines = routines;
    this.onOutput = onOutput;
  }
  run() {
    this.enter("main");
    while (this.frame) {
      const instruction = this.frame.code[this.frame.counter++];
      this[instruction.name](instruction.operand);
    }
    return this.stack.pop();
  }

  push(value) { this.stack.push(value); }
  load(index) { this.stack.push(this.frame.slots[index]); }
  store(index) { this.frame.slots[index] = this.stack.pop(); }
  apply(action) {
    const right = this.stack.pop();
    this.stack.push(action(this.stack.pop(), right));
  }
  jump(target) { this.frame.counter = target; }
  jumpUnless(target) {
    if (!this.stack.pop()) this.jump(target);
  }
  enter(name) {
    const routine = this.routines.get(name);
    const slots = new Array(routine.slotCount).fill(null);
    for (let i = routine.arity - 1; i >= 0; i--) slots[i] = this.stack.pop();
    this.frame = { code: routine.code, slots, caller: this.frame, counter: 0 };
  }
  leave() { this.frame = this.frame.caller; }
  show() { this.onOutput(this.stack.pop()); }
  trap(reason) { throw new Trap(reason); }
}

const library = `fun gcd(a: int, b: int): int {
  while 0 < b { let rest = a % b  a = b  b = rest }
  return a
}
fun isPrime(n: int): bool {
  let d = 2
  while d * d <= n { if n % d == 0 { return false } d = d + 1 }
  return 1 < n
}
fun fib(n: int): int { if n < 2 { return n } else { return fib(n - 1) + fib(n - 2) } }
`;

const mains = [
  round => `let n = ${round % 50} let last = n + 3 * 4\n while n < last { if isPrime(n) && 2 < n { print n } n = n + 1 } return n`,
  round => `print fib(${round % 4 + 4}) print isPrime(${round % 1000}) return gcd(${round % 977} * 6, (2 + 5) * 12)`,
  round => `let n = ${round % 20 + 1} let steps = 0\n while 1 < n { if n % 2 == 0 { n = n / 2 } else { n = 3 * n + 1 }\n` +
    "steps = steps + 1 } return 1000 / (steps % 4)",
  round => `let flag = isPrime(${round % 30})\n if flag { let inner = 1 print inner } ${endings[round % endings.length]}`,
];
const endings = ["return inner", "return flag", "return gcd(1)", "return lcm(2, 3)", "print 1", "return (1 + 2", "flag = 3", "return 7"];

let checksum = 0;
function record(value) {
  const text = String(value);
  for (let at = 0; at < text.length; at++) checksum = (checksum * 31 + text.charCodeAt(at)) % 1000003;
}

function execute(source) {
  const program = new Parser(scanner.tokensOf(source)).program();
  new Checker().check(program);
  const generator = new Generator();
  generator.emitAll(program);
  return new Machine(generator.routines, value => record(value)).run();
}

for (let round = 0, rounds = Number(process.argv[2]); round < rounds; round++) {
  for (const main of mains) {
    try {
      record(execute(library + "fun main(): int {\n" + main(round) + "\n}"));
    } catch (problem) {
      if (problem instanceof CompileError) record(problem.message);
      else if (problem instanceof Trap) record("trap: " + problem.message);
      else throw problem;
    }
  }
}
console.log(checksum);
