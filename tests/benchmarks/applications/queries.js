// A small SQL engine. Each of N rounds changes a shop's tables, then parses, plans and runs its reports.

class QueryError extends Error {}
class ConstraintError extends Error {}

const dice = {
  seed: 11,
  roll(limit) {
    this.seed = this.seed * 16807 % 2147483647;
    return this.seed % limit;
  },
  pick(items) { return items[this.roll(items.length)]; },
};

function groupsOf(rows, key) {
  const groups = new Map();
  for (const row of rows) {
    const name = String(key.valueIn(row));
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(row);
  }
  return groups;
}

// Tables

class Table {
  constructor(name, columns) {
    this.name = name;
    this.columns = columns;
    this.rows = [];
    this.constraints = new Map();
    this.triggers = [];
  }
  require(title, test) { this.constraints.set(title, test); }
  afterInsert(action) { this.triggers.push(action); }
  insert(values) {
    const row = new Map();
    this.columns.forEach((title, i) => row.set(title, values[i]));
    for (const [title, test] of this.constraints) {
      if (!test(row)) throw new ConstraintError(`${this.name}: ${title}`);
    }
    this.rows.push(row);
    for (const action of this.triggers) action(row);
    return row;
  }
  keepLast(count) {
    while (this.rows.length > count) this.rows.shift();
  }
}

class Database {
  tables = new Map();
  create(name, columns) {
    const table = new Table(name, columns);
    this.tables.set(name, table);
    return table;
  }
  tableNamed(name) {
    const table = this.tables.get(name);
    if (!table) throw new QueryError("no table " + name);
    return table;
  }
  query(text) { return new Parser(text).statement().plan(this).rows(); }
}

// Expressions

class Expression {
  aggregates() { return []; }
}

class Literal extends Expression {
  constructor(value) { super(); this.value = value; }
  valueIn(row) { return this.value; }
  get title() { return String(this.value); }
}

class Column extends Expression {
  constructor(title) { super(); this.title = title; }
  valueIn(row) {
    if (!row.has(this.title)) throw new QueryError("no column " + this.title);
    return row.get(this.title);
  }
}

const arithmetic = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "%": (a, b) => a % b,
  "<": (a, b) => a < b, ">": (a, b) => a > b,
};

class Operation extends Expression {
  constructor(left, operator, right) {
    super();
    this.left = left;
    this.operator = operator;
    this.right = right;
  }
  get title() { return this.left.title + this.operator + this.right.title; }
  aggregates() { return this.left.aggregates().concat(this.right.aggregates()); }
  valueIn(row) {
    const a = this.left.valueIn(row);
    switch (this.operator) {
      case "and": return a && this.right.valueIn(row);
      case "or": return a || this.right.valueIn(row);
      case "=": return a === this.right.valueIn(row);
      case "like": return a.startsWith(this.right.valueIn(row));
      default: return arithmetic[this.operator](a, this.right.valueIn(row));
    }
  }
}

class Application extends Expression {
  constructor(name, argument) {
    super();
    this.name = name;
    this.argument = argument;
  }
  get title() { return `${this.name}(${this.argument.title})`; }
}

class ScalarFunction extends Application {
  static known = new Map([
    ["upper", text => text.toUpperCase()],
    ["length", text => text.length],
    ["tens", number => Math.floor(number / 10)],
  ]);
  aggregates() { return this.argument.aggregates(); }
  valueIn(row) { return ScalarFunction.known.get(this.name)(this.argument.valueIn(row)); }
}

class Aggregate extends Application {
  static names = ["count", "sum", "least", "most", "mean"];
  aggregates() { return [this]; }
  valueIn(row) { return row.get(this.title); }
  over(rows) { return this[this.name](rows.map(row => this.argument.valueIn(row))); }
  count(values) { return values.length; }
  sum(values) { return values.reduce((a, b) => a + b); }
  least(values) { return Math.min(...values); }
  most(values) { return Math.max(...values); }
  mean(values) { return Math.floor(this.sum(values) / values.length); }
}

// The steps of a plan

class Step {
  source = null;
  then(step) {
    step.source = this;
    return step;
  }
}

class Scan extends Step {
  constructor(table) { super(); this.source = table; }
  rows() { return this.source.rows; }
}

class Filter extends Step {
  constructor(condition) { super(); this.condition = condition; }
  rows() { return this.source.rows().filter(row => this.condition.valueIn(row)); }
}

class Join extends Step {
  constructor(table, key) { super(); this.table = table; this.key = key; }
  rows() {
    const index = groupsOf(this.table.rows, this.key);
    const joined = [];
    for (const row of this.source.rows()) {
      const matches = index.get(String(this.key.valueIn(row)));
      if (!matches) continue;
      for (const match of matches) joined.push(new Map([...row, ...match]));
    }
    return joined;
  }
}

class Group extends Step {
  constructor(key, aggregates) { super(); this.key = key; this.aggregates = aggregates; }
  rows() {
    return [...groupsOf(this.source.rows(), this.key).values()].map(members => {
      const summary = new Map(members[0]);
      for (const each of this.aggregates) summary.set(each.title, each.over(members));
      return summary;
    });
  }
}

class Sort extends Step {
  constructor(key, isDescending) { super(); this.key = key; this.isDescending = isDescending; }
  rows() {
    const ascending = (a, b) => a[0] < b[0] ? -1 : a[0] > b[0] ? 1 : 0;
    const order = this.isDescending ? (a, b) => ascending(b, a) : ascending;
    return this.source.rows().map(row => [this.key.valueIn(row), row]).sort(order).map(pair => pair[1]);
  }
}

class Limit extends Step {
  constructor(count) { super(); this.count = count; }
  rows() { return this.source.rows().slice(0, this.count); }
}

class Projection extends Step {
  constructor(outputs) { super(); this.outputs = outputs; }
  rows() { return this.source.rows().map(row => this.outputs.map(output => output.valueIn(row))); }
}

class Select {
  from = null;
  condition = null;
  grouping = null;
  sort = null;
  limit = null;
  joins = new Map();
  constructor(outputs) { this.outputs = outputs; }
  plan(database) {
    let step = new Scan(database.tableNamed(this.from));
    for (const [name, key] of this.joins) step = step.then(new Join(database.tableNamed(name), key));
    if (this.condition) step = step.then(new Filter(this.condition));
    if (this.grouping) step = step.then(new Group(this.grouping, this.outputs.flatMap(each => each.aggregates())));
    if (this.sort) step = step.then(this.sort);
    if (this.limit) step = step.then(this.limit);
    return step.then(new Projection(this.outputs));
  }
}

// Parsing

class Parser {
  static levels = [["or"], ["and"], ["=", "<", ">", "like"], ["+", "-"], ["*", "%"]];

  constructor(text) {
    for (const mark of ["(", ")", ","]) text = text.replaceAll(mark, " " + mark + " ");
    this.words = text.split(" ").filter(word => word !== "");
  }
  take() {
    if (this.words.length === 0) throw new QueryError("the query ends early");
    return this.words.shift();
  }
  accept(word) {
    if (this.words[0] !== word) return false;
    this.take();
    return true;
  }
  expect(word) {
    if (!this.accept(word)) throw new QueryError("expected " + word);
  }
  statement() {
    this.expect("select");
    const query = new Select([this.expression()]);
    while (this.accept(",")) query.outputs.push(this.expression());
    this.expect("from");
    query.from = this.take();
    while (this.words.length > 0) {
      const clause = this.take();
      if (!(clause + "Clause" in this)) throw new QueryError("unexpected " + clause);
      this[clause + "Clause"](query);
    }
    return query;
  }
  joinClause(query) {
    const name = this.take();
    this.expect("using");
    query.joins.set(name, this.expression());
  }
  whereClause(query) { query.condition = this.expression(); }
  groupClause(query) {
    this.expect("by");
    query.grouping = this.expression();
  }
  orderClause(query) {
    this.expect("by");
    query.sort = new Sort(this.expression(), this.accept("desc"));
  }
  limitClause(query) { query.limit = new Limit(Number(this.take())); }

  expression() { return this.operation(0); }
  operation(level) {
    if (level === Parser.levels.length) return this.operand();
    let left = this.operation(level + 1);
    while (Parser.levels[level].includes(this.words[0])) {
      left = new Operation(left, this.take(), this.operation(level + 1));
    }
    return left;
  }
  parenthesized() {
    const inner = this.expression();
    this.expect(")");
    return inner;
  }
  operand() {
    const word = this.take();
    if (word === "(") return this.parenthesized();
    if (word[0] >= "0" && word[0] <= "9") return new Literal(Number(word));
    if (word.startsWith("'")) return new Literal(word.slice(1, -1));
    if (!this.accept("(")) return new Column(word);
    const Kind = Aggregate.names.includes(word) ? Aggregate : ScalarFunction;
    return new Kind(word, this.parenthesized());
  }
}

// The shop

const shop = new Database();
const cities = ["Oslo", "Lima", "Lagos", "Perth", "Pune", "Quito"];

const customers = shop.create("customers", ["customer", "name", "city"]);
const products = shop.create("products", ["product", "kind", "price", "sold"]);
const orders = shop.create("orders", ["day", "customer", "product", "quantity"]);
orders.require("an order needs a quantity", row => row.get("quantity") > 0);
orders.require("no such product", row => row.get("product") < products.rows.length);
orders.afterInsert(row => {
  const product = products.rows[row.get("product")];
  product.set("sold", (product.get("sold") + row.get("quantity")) % 500);
});

for (let i = 0; i < 30; i++) customers.insert([i, dice.pick(["Ada", "Bo", "Cyrus", "Dee"]) + i, dice.pick(cities)]);
for (let i = 0; i < 20; i++) products.insert([i, dice.pick(["tea", "tools", "toys", "books"]), dice.roll(90) + 5, 0]);

const reports = [
  day => "select city, count(day), sum(quantity * price) from orders join customers using customer " +
    "join products using product group by city order by sum(quantity * price) desc",
  day => `select upper(name), length(city) from customers where city like 'L' or customer % 7 = ${day % 7} order by name`,
  day => "select kind, least(price), most(sold), mean(sold + price) from products group by kind",
  day => "select day, product, quantity from orders where quantity > 3 and (day + product) % 3 = 0 order by quantity limit 8",
  day => "select tens(price), sum(quantity) from orders join products using product where kind like 't' group by tens(price)",
  day => `select name, most(quantity) from orders join customers using customer where city = '${dice.pick(cities)}' group by name`,
  day => `select ${dice.pick(["price", "weight"])} from ${dice.pick(["products", "stock"])} limit 2`,
  day => `select kind from products ${dice.pick(["order kind", "having sold", "where"])}`,
];

let checksum = 0;
function record(text) {
  for (let at = 0; at < text.length; at++) checksum = (checksum * 31 + text.charCodeAt(at)) % 1000003;
}

for (let day = 0, days = Number(process.argv[2]); day < days; day++) {
  for (let i = 0; i < 12; i++) {
    try {
      orders.insert([day, dice.roll(32), dice.roll(21), dice.roll(9)]);
    } catch (problem) {
      if (!(problem instanceof ConstraintError)) throw problem;
      record(problem.message);
    }
  }
  orders.keepLast(80);
  for (const report of reports) {
    try {
      record(shop.query(report(day)).map(row => row.join("|")).join("\n"));
    } catch (problem) {
      if (!(problem instanceof QueryError)) throw problem;
      record(problem.message);
    }
  }
}
console.log(checksum);
