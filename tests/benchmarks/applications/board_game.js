// A board game of buying, building and rent. Four players with different strategies play N games.

class Bankruptcy extends Error {}

const dice = {
  seed: 5,
  roll(limit) {
    this.seed = this.seed * 16807 % 2147483647;
    return this.seed % limit;
  },
  throw() { return this.roll(6) + 1; },
  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.roll(rest.length), 1)[0]);
  },
};

const remove = (items, item) => items.splice(items.indexOf(item), 1);

// Squares

class Square {
  constructor(name) { this.name = name; }
  get type() { return this.constructor.name; }
  receive(player, game) {}
}

class Tax extends Square {
  constructor(name, amount) { super(name); this.amount = amount; }
  receive(player, game) { player.pay(this.amount(player), game.bank, "tax"); }
}

class Chance extends Square {
  receive(player, game) {
    const card = game.deck.shift();
    game.deck.push(card);
    game.announce("drew", player, card.text);
    card.effect(player, game);
  }
}

class Arrest extends Square {
  receive(player, game) { game.imprison(player); }
}

class Property extends Square {
  owner = null;
  isMortgaged = false;
  constructor(name, group, price) {
    super(name);
    this.group = group;
    this.price = price;
  }
  worth() { return this.isMortgaged ? this.price / 2 : this.price; }
  siblingsOwned() { return this.owner.holdings.filter(each => each.group === this.group).length; }
  release() {
    this.owner = null;
    this.isMortgaged = false;
  }
  receive(player, game) {
    if (!this.owner) return game.offer(this, player);
    if (this.owner === player || this.isMortgaged) return;
    player.pay(this.rent(game), this.owner, "rent");
  }
}

class Street extends Property {
  static multipliers = [1, 5, 14, 32, 45];
  houses = 0;

  housePrice() { return Math.ceil(this.price / 100) * 40; }
  worth() { return super.worth() + this.houses * this.housePrice(); }
  isComplete() { return this.siblingsOwned() === 3; }
  canGrow() { return this.houses < 4 && !this.isMortgaged && this.isComplete(); }
  release() {
    this.houses = 0;
    super.release();
  }
  rent(game) {
    const base = this.price / 10;
    return this.houses === 0 && this.isComplete() ? base * 2 : base * Street.multipliers[this.houses];
  }
}

class Ferry extends Property {
  rent(game) { return 25 * 2 ** (this.siblingsOwned() - 1); }
}

class Utility extends Property {
  rent(game) { return game.lastThrow * (this.siblingsOwned() === 2 ? 10 : 4); }
}

class Board {
  squares = [];
  add(square) {
    this.squares.push(square);
    return this;
  }
  streets(group, price) {
    ["Lane", "Road", "Parade"].forEach((suffix, i) => this.add(new Street(group + " " + suffix, group, price + i * 20)));
    return this;
  }
  ferry(name) { return this.add(new Ferry(name + " Ferry", "ferries", 200)); }
  utility(name) { return this.add(new Utility(name, "utilities", 150)); }
  placeOf(name) { return this.squares.map(square => square.name).indexOf(name); }

  static standard() {
    return new Board()
      .add(new Square("Start")).streets("Ash", 60).add(new Chance("Chance")).ferry("North")
      .add(new Tax("Income Tax", player => Math.min(Math.floor(player.worth() / 10), 200)))
      .add(new Square("Prison")).streets("Birch", 120).utility("Waterworks").ferry("East")
      .add(new Chance("Chance")).streets("Cedar", 180).add(new Square("Park")).ferry("South")
      .streets("Elm", 240).utility("Windmill").add(new Arrest("Arrest")).add(new Chance("Chance"))
      .streets("Fir", 320).ferry("West")
      .add(new Tax("Luxury Tax", player => 100));
  }
}

// Cards

const card = (text, effect) => ({ text, effect });
const windfall = (text, amount) => card(text, (player, game) => game.bank.pay(amount, player, "luck"));
const fine = (text, amount) => card(text, (player, game) => player.pay(amount, game.bank, "fine"));
const journey = name => card("Go to " + name, (player, game) => game.moveTo(player, game.board.placeOf(name)));

const cards = [
  windfall("A dividend", 50),
  windfall("An inheritance", 100),
  fine("Speeding", 15),
  fine("School fees", 150),
  journey("Start"),
  journey("Fir Parade"),
  journey("South Ferry"),
  card("Caught", (player, game) => game.imprison(player)),
  card("A pardon", (player, game) => player.pardons++),
  card("Repairs", (player, game) => {
    player.pay(player.streets().map(street => street.houses).reduce((a, b) => a + b, 0) * 25, game.bank, "repairs");
  }),
  card("Elected", (player, game) => {
    for (const rival of game.rivalsOf(player)) player.pay(50, rival, "gift");
  }),
];

// Those who hold money

class Account {
  cash = 0;
  constructor(name, game) {
    this.name = name;
    this.game = game;
  }
  pay(amount, payee, reason) {
    this.cash -= amount;
    payee.cash += amount;
    this.game.announce("paid", reason, amount);
  }
}

class Player extends Account {
  reserve = 0;
  cash = 1200;
  place = 0;
  status = "free";
  turnsInPrison = 0;
  pardons = 0;
  holdings = [];

  worth() { return this.holdings.reduce((total, each) => total + each.worth(), this.cash); }
  streets() { return this.holdings.filter(each => each instanceof Street); }
  canSpare(amount) { return this.cash - amount >= this.reserve; }
  priceFor(property) { return property.price; }
  bidFor(property) { return Math.min(this.priceFor(property), this.cash - this.reserve); }
  acquire(property) {
    property.owner = this;
    this.holdings.push(property);
  }

  pay(amount, payee, reason) {
    if (this.cash < amount) this.raiseCash(amount);
    if (this.cash < amount) throw new Bankruptcy(`${this.name} owes ${payee.name} ${amount} in ${reason}`);
    super.pay(amount, payee, reason);
  }
  raiseCash(needed) {
    for (const street of this.streets()) {
      while (street.houses > 0 && this.cash < needed) {
        street.houses--;
        this.game.bank.pay(street.housePrice() / 2, this, "sale");
      }
    }
    for (const property of this.holdings.filter(each => !each.isMortgaged).sort((a, b) => a.price - b.price)) {
      if (this.cash >= needed) break;
      property.isMortgaged = true;
      this.game.bank.pay(property.price / 2, this, "mortgage");
    }
  }
  invest() {
    for (const property of this.holdings) {
      if (property.isMortgaged && this.canSpare(property.price)) {
        this.pay(property.price / 2 + 10, this.game.bank, "redemption");
        property.isMortgaged = false;
      }
    }
    for (const street of this.streets().filter(each => each.canGrow())) {
      if (!this.canSpare(street.housePrice())) continue;
      this.pay(street.housePrice(), this.game.bank, "building");
      street.houses++;
    }
  }
}

// Strategies

class Cautious extends Player {
  reserve = 300;
  priceFor(property) { return property.price - 10; }
}

class Hoarder extends Player {
  reserve = 100;
  priceFor(property) {
    return property.price + 60 * this.holdings.filter(each => each.group === property.group).length;
  }
}

class Shipper extends Player {
  reserve = 150;
  priceFor(property) {
    switch (property.type) {
      case "Ferry": return 320;
      case "Utility": return 180;
      default: return property.price - 40;
    }
  }
}

class Gambler extends Player {
  priceFor(property) { return property.price + dice.roll(120) - 40; }
}

// The game

class Game {
  board = Board.standard();
  deck = dice.shuffled(cards);
  bank = new Account("the bank", this);
  players = [];
  lastThrow = 0;
  constructor(observers) { this.observers = observers; }

  seat(name, Strategy) { this.players.push(new Strategy(name, this)); }
  rivalsOf(player) { return this.players.filter(each => each !== player); }
  announce(event, subject, detail) {
    for (const observer of this.observers) {
      if (event in observer) observer[event](subject, detail);
    }
  }

  offer(property, player) {
    if (player.bidFor(property) >= property.price) return this.sell(property, player, property.price);
    const bids = this.players.map(each => [each, each.bidFor(property)]).sort((a, b) => b[1] - a[1]);
    if (bids[0][1] > 0) this.sell(property, bids[0][0], Math.min(Math.max(bids[1][1], 10), bids[0][1]));
  }
  sell(property, buyer, price) {
    buyer.pay(price, this.bank, "purchase");
    buyer.acquire(property);
  }
  // A player who lacks one street of a group offers its owner three times the price.
  trade(player) {
    const wanted = this.board.squares.find(square =>
      square instanceof Street && square.owner && square.owner !== player &&
        player.holdings.filter(each => each.group === square.group).length === 2);
    if (!wanted || !player.canSpare(wanted.price * 3)) return;
    player.pay(wanted.price * 3, wanted.owner, "trade");
    remove(wanted.owner.holdings, wanted);
    player.acquire(wanted);
  }

  imprison(player) {
    player.place = this.board.placeOf("Prison");
    player.status = "imprisoned";
    player.turnsInPrison = 0;
  }
  moveTo(player, place) {
    if (place < player.place) this.bank.pay(150, player, "salary");
    player.place = place;
    const square = this.board.squares[place];
    this.announce("landed", player, square);
    square.receive(player, this);
  }
  // Answers whether the throw was a double.
  advance(player) {
    const first = dice.throw();
    const second = dice.throw();
    this.lastThrow = first + second;
    this.moveTo(player, (player.place + this.lastThrow) % this.board.squares.length);
    return first === second;
  }
  freeTurn(player) {
    for (let i = 0; i < 3; i++) {
      if (!this.advance(player) || player.status !== "free") return;
    }
    this.imprison(player);
  }
  imprisonedTurn(player) {
    player.turnsInPrison++;
    if (player.pardons > 0) {
      player.pardons--;
    } else if (player.turnsInPrison === 3) {
      player.pay(50, this.bank, "fine");
    } else if (dice.throw() !== dice.throw()) {
      return;
    }
    player.status = "free";
    this.advance(player);
  }
  takeTurn(player) {
    try {
      this[player.status + "Turn"](player);
      this.trade(player);
      player.invest();
    } catch (problem) {
      if (!(problem instanceof Bankruptcy)) throw problem;
      for (const property of player.holdings) property.release();
      remove(this.players, player);
      this.announce("failed", player, problem.message);
    }
  }
  play() {
    for (let round = 1; round <= 60; round++) {
      for (const player of [...this.players]) {
        if (this.players.length > 1) this.takeTurn(player);
      }
      if (this.players.length === 1) break;
    }
    const winner = this.players.reduce((best, each) => each.worth() > best.worth() ? each : best);
    this.announce("won", winner, winner.worth());
  }
}

// Observers, each of which knows only some events

class Tally {
  counts = new Map();
  add(key, amount) { this.counts.set(key, (this.counts.get(key) ?? 0) + amount); }
  report() { return [...this.counts.keys()].sort().map(key => `${key}=${this.counts.get(key)}`).join(" "); }
}

class Ledger extends Tally {
  paid(reason, amount) { this.add(reason, amount); }
}

class Footfall extends Tally {
  landed(player, square) { this.add(square.type, 1); }
  drew(player, text) { this.add(text, 1); }
}

class Chronicle {
  lines = [];
  failed(player, reason) { this.lines.push(reason); }
  won(player, worth) { this.lines.push(`${player.name} wins with ${worth}`); }
  report() { return this.lines.join("; "); }
}

const strategies = new Map([["Ann", Cautious], ["Ben", Hoarder], ["Cat", Shipper], ["Dev", Gambler]]);
let checksum = 0;

for (let played = 0, games = Number(process.argv[2]); played < games; played++) {
  const game = new Game([new Ledger(), new Footfall(), new Chronicle()]);
  for (const name of dice.shuffled([...strategies.keys()])) game.seat(name, strategies.get(name));
  game.play();
  const text = game.observers.map(observer => observer.report()).join("\n");
  for (let at = 0; at < text.length; at++) checksum = (checksum * 31 + text.charCodeAt(at)) % 1000003;
}
console.log(checksum);
