// A board game of buying, building and rent. Four players with different strategies play N games.

Bankruptcy := Exception clone

Dice := Object clone do(
    seed := 5
    roll := method(limit,
        seed = seed * 16807 % 2147483647
        seed % limit
    )
    throw := method(roll(6) + 1)
    shuffled := method(items,
        rest := items clone
        items map(item, rest removeAt(roll(rest size)))
    )
)

// Squares

Square := Object clone do(
    name ::= nil
    receive := method(player, game, nil)
)

Tax := Square clone do(
    amount ::= nil
    receive := method(player, game, player pay(amount call(player), game bank, "tax"))
)

Chance := Square clone do(
    receive := method(player, game,
        card := game deck removeFirst
        game deck append(card)
        game announce("drew", player, card text)
        card effect call(player, game)
    )
)

Arrest := Square clone do(
    receive := method(player, game, game imprison(player))
)

Property := Square clone do(
    price ::= 0
    group ::= nil
    owner ::= nil
    isMortgaged ::= false

    worth := method(if(isMortgaged, price / 2, price))
    siblingsOwned := method(owner holdings select(each, each group == group) size)
    release := method(setOwner(nil) setIsMortgaged(false))
    receive := method(player, game,
        if(owner isNil, return game offer(self, player))
        if(owner == player or isMortgaged, return nil)
        player pay(rent(game), owner, "rent")
    )
)

Street := Property clone do(
    houses ::= 0
    multipliers := list(1, 5, 14, 32, 45)

    housePrice := method((price / 100) ceil * 40)
    worth := method(resend + houses * housePrice)
    isComplete := method(siblingsOwned == 3)
    canGrow := method(houses < 4 and isMortgaged not and isComplete)
    release := method(
        houses = 0
        resend
    )
    rent := method(game,
        base := price / 10
        if(houses == 0 and isComplete, base * 2, base * multipliers at(houses))
    )
)

Ferry := Property clone do(
    rent := method(game, 25 * 2 ** (siblingsOwned - 1))
)

Utility := Property clone do(
    rent := method(game, game lastThrow * if(siblingsOwned == 2, 10, 4))
)

Board := Object clone do(
    init := method(self squares := list())
    add := method(proto, name, squares append(proto clone setName(name)) last)
    streets := method(group, price,
        list("Lane", "Road", "Parade") foreach(i, suffix,
            add(Street, group .. " " .. suffix) setGroup(group) setPrice(price + i * 20)
        )
    )
    ferry := method(name, add(Ferry, name .. " Ferry") setGroup("ferries") setPrice(200))
    utility := method(name, add(Utility, name) setGroup("utilities") setPrice(150))
    placeOf := method(name, squares map(square, square name) indexOf(name))

    standard := method(
        Board clone do(
            add(Square, "Start"); streets("Ash", 60); add(Chance, "Chance"); ferry("North")
            add(Tax, "Income Tax") setAmount(block(player, (player worth / 10) floor min(200)))
            add(Square, "Prison"); streets("Birch", 120); utility("Waterworks"); ferry("East")
            add(Chance, "Chance"); streets("Cedar", 180); add(Square, "Park"); ferry("South")
            streets("Elm", 240); utility("Windmill"); add(Arrest, "Arrest"); add(Chance, "Chance")
            streets("Fir", 320); ferry("West")
            add(Tax, "Luxury Tax") setAmount(block(player, 100))
        )
    )
)

// Cards

Card := Object clone do(
    text ::= nil
    effect ::= nil
    all := list()

    define := method(text, effect, all append(self clone setText(text) setEffect(effect)))
    windfall := method(text, amount, define(text, block(player, game, game bank pay(amount, player, "luck"))))
    fine := method(text, amount, define(text, block(player, game, player pay(amount, game bank, "fine"))))
    journey := method(name,
        define("Go to " .. name, block(player, game, game moveTo(player, game board placeOf(name))))
    )

    windfall("A dividend", 50)
    windfall("An inheritance", 100)
    fine("Speeding", 15)
    fine("School fees", 150)
    journey("Start")
    journey("Fir Parade")
    journey("South Ferry")
    define("Caught", block(player, game, game imprison(player)))
    define("A pardon", block(player, game, player pardons = player pardons + 1))
    define("Repairs", block(player, game,
        player pay(player streets map(houses) reduce(+, 0) * 25, game bank, "repairs")
    ))
    define("Elected", block(player, game,
        game rivalsOf(player) foreach(rival, player pay(50, rival, "gift"))
    ))
)

// Those who hold money

Account := Object clone do(
    name ::= nil
    game ::= nil
    cash ::= 0
    pay := method(amount, payee, reason,
        cash = cash - amount
        payee cash = payee cash + amount
        game announce("paid", reason, amount)
    )
)

Player := Account clone do(
    reserve := 0
    init := method(
        self cash := 1200
        self place := 0
        self status := "free"
        self turnsInPrison := 0
        self pardons := 0
        self holdings := list()
    )

    worth := method(holdings reduce(total, each, total + each worth, cash))
    streets := method(holdings select(isKindOf(Street)))
    canSpare := method(amount, cash - amount >= reserve)
    priceFor := method(property, property price)
    bidFor := method(property, priceFor(property) min(cash - reserve))
    acquire := method(property, holdings append(property setOwner(self)))

    pay := method(amount, payee, reason,
        if(cash < amount, raiseCash(amount))
        if(cash < amount, Bankruptcy raise("#{name} owes #{payee name} #{amount} in #{reason}" interpolate))
        super(pay(amount, payee, reason))
    )
    raiseCash := method(needed,
        streets foreach(street,
            while(street houses > 0 and cash < needed,
                street houses = street houses - 1
                game bank pay(street housePrice / 2, self, "sale")
            )
        )
        holdings select(isMortgaged not) sortBy(block(a, b, a price < b price)) foreach(property,
            if(cash >= needed, break)
            property setIsMortgaged(true)
            game bank pay(property price / 2, self, "mortgage")
        )
    )
    invest := method(
        holdings foreach(property,
            if(property isMortgaged and canSpare(property price),
                pay(property price / 2 + 10, game bank, "redemption")
                property setIsMortgaged(false)
            )
        )
        streets select(canGrow) foreach(street,
            canSpare(street housePrice) ifFalse(continue)
            pay(street housePrice, game bank, "building")
            street houses = street houses + 1
        )
    )
)

// Strategies

Cautious := Player clone do(
    reserve := 300
    priceFor := method(property, property price - 10)
)

Hoarder := Player clone do(
    reserve := 100
    priceFor := method(property,
        property price + 60 * holdings select(each, each group == property group) size
    )
)

Shipper := Player clone do(
    reserve := 150
    priceFor := method(property, property type switch("Ferry", 320, "Utility", 180, property price - 40))
)

Gambler := Player clone do(
    priceFor := method(property, property price + Dice roll(120) - 40)
)

// The game

Game := Object clone do(
    observers ::= nil
    init := method(
        self board := Board standard
        self deck := Dice shuffled(Card all)
        self bank := Account clone setName("the bank") setGame(self)
        self players := list()
        self lastThrow := 0
    )

    seat := method(name, strategy,
        players append(strategy clone setName(name) setGame(self))
    )
    rivalsOf := method(player, players select(!= player))
    announce := method(event, subject, detail,
        observers foreach(observer, if(observer hasSlot(event), observer perform(event, subject, detail)))
    )

    offer := method(property, player,
        if(player bidFor(property) >= property price, return sell(property, player, property price))
        bids := players map(each, list(each, each bidFor(property))) sortBy(block(a, b, a last > b last))
        if(bids first last > 0, sell(property, bids first first, bids second last max(10) min(bids first last)))
    )
    sell := method(property, buyer, price,
        buyer pay(price, bank, "purchase")
        buyer acquire(property)
    )
    // A player who lacks one street of a group offers its owner three times the price.
    trade := method(player,
        wanted := board squares detect(square,
            square isKindOf(Street) and square owner and square owner != player and \
                player holdings select(each, each group == square group) size == 2
        )
        if(wanted isNil or player canSpare(wanted price * 3) not, return nil)
        player pay(wanted price * 3, wanted owner, "trade")
        wanted owner holdings remove(wanted)
        player acquire(wanted)
    )

    imprison := method(player,
        player place = board placeOf("Prison")
        player status = "imprisoned"
        player turnsInPrison = 0
    )
    moveTo := method(player, place,
        if(place < player place, bank pay(150, player, "salary"))
        player place = place
        square := board squares at(place)
        announce("landed", player, square)
        square receive(player, self)
    )
    // Answers whether the throw was a double.
    advance := method(player,
        first := Dice throw
        second := Dice throw
        lastThrow = first + second
        moveTo(player, (player place + lastThrow) % board squares size)
        first == second
    )
    freeTurn := method(player,
        3 repeat(
            if(advance(player) not or player status != "free", return nil)
        )
        imprison(player)
    )
    imprisonedTurn := method(player,
        player turnsInPrison = player turnsInPrison + 1
        if(player pardons > 0) then(
            player pardons = player pardons - 1
        ) elseif(player turnsInPrison == 3) then(
            player pay(50, bank, "fine")
        ) elseif(Dice throw != Dice throw) then(
            return nil
        )
        player status = "free"
        advance(player)
    )
    takeTurn := method(player,
        problem := try(
            self perform(player status .. "Turn", player)
            trade(player)
            player invest
        )
        problem catch(Bankruptcy,
            player holdings foreach(release)
            players remove(player)
            announce("failed", player, problem error)
        ) pass
    )
    play := method(
        for(round, 1, 60,
            players clone foreach(player, if(players size > 1, takeTurn(player)))
            if(players size == 1, break)
        )
        winner := players max(worth)
        announce("won", winner, winner worth)
    )
)

// Observers, each of which knows only some events

Tally := Object clone do(
    init := method(self counts := Map clone)
    add := method(key, amount, counts atPut(key, counts at(key, 0) + amount))
    report := method(counts keys sort map(key, "#{key}=#{counts at(key)}" interpolate) join(" "))
)

Ledger := Tally clone do(
    paid := method(reason, amount, add(reason, amount))
)

Footfall := Tally clone do(
    landed := method(player, square, add(square type, 1))
    drew := method(player, text, add(text, 1))
)

Chronicle := Object clone do(
    init := method(self lines := list())
    failed := method(player, reason, lines append(reason))
    won := method(player, worth, lines append("#{player name} wins with #{worth}" interpolate))
    report := method(lines join("; "))
)

strategies := Map with("Ann", Cautious, "Ben", Hoarder, "Cat", Shipper, "Dev", Gambler)
checksum := 0

System args at(1) asNumber repeat(
    game := Game clone setObservers(list(Ledger clone, Footfall clone, Chronicle clone))
    Dice shuffled(strategies keys) foreach(name, game seat(name, strategies at(name)))
    game play
    game observers map(report) join("\n") foreach(code, checksum = (checksum * 31 + code) % 1000003)
)
checksum println
