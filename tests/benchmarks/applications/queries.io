// A small SQL engine. Each of N rounds changes a shop's tables, then parses, plans and runs its reports.

QueryError := Exception clone
ConstraintError := Exception clone

Dice := Object clone do(
    seed := 11
    roll := method(limit,
        seed = seed * 16807 % 2147483647
        seed % limit
    )
    pick := method(items, items at(roll(items size)))
)

// Tables

Table := Object clone do(
    name ::= nil
    init := method(
        self columns := list()
        self rows := list()
        self constraints := Map clone
        self triggers := list()
    )
    column := method(title, columns append(title))
    require := method(title, test, constraints atPut(title, test))
    afterInsert := method(action, triggers append(action))
    insert := method(values,
        row := Map clone
        columns foreach(i, title, row atPut(title, values at(i)))
        constraints foreach(title, test,
            test call(row) ifFalse(ConstraintError raise("#{name}: #{title}" interpolate))
        )
        rows append(row)
        triggers foreach(action, action call(row))
        row
    )
    keepLast := method(count,
        while(rows size > count, rows removeFirst)
    )
)

Database := Object clone do(
    init := method(self tables := Map clone)
    create := method(name,
        table := Table clone setName(name)
        tables atPut(name, table)
        table
    )
    tableNamed := method(name,
        tables at(name) ifNilEval(QueryError raise("no table " .. name))
    )
    query := method(text, Parser on(text) statement plan(self) rows)
)

// Expressions

Expression := Object clone do(
    aggregates := method(list())
)

Literal := Expression clone do(
    value ::= nil
    valueIn := method(row, value)
    title := method(value asString)
)

Column := Expression clone do(
    title ::= nil
    valueIn := method(row,
        row hasKey(title) ifFalse(QueryError raise("no column " .. title))
        row at(title)
    )
)

Operation := Expression clone do(
    operator ::= nil
    left ::= nil
    right ::= nil
    title := method(left title .. operator .. right title)
    aggregates := method(left aggregates appendSeq(right aggregates))
    valueIn := method(row,
        a := left valueIn(row)
        operator switch(
            "and", a and right valueIn(row),
            "or", a or right valueIn(row),
            "=", a == right valueIn(row),
            "like", a beginsWithSeq(right valueIn(row)),
            a perform(operator, right valueIn(row))
        )
    )
)

Application := Expression clone do(
    name ::= nil
    argument ::= nil
    title := method("#{name}(#{argument title})" interpolate)
)

Function := Application clone do(
    known := Map clone
    known atPut("upper", block(text, text asUppercase))
    known atPut("length", block(text, text size))
    known atPut("tens", block(number, (number / 10) floor))
    aggregates := method(argument aggregates)
    valueIn := method(row, known at(name) call(argument valueIn(row)))
)

Aggregate := Application clone do(
    names := list("count", "sum", "least", "most", "mean")
    aggregates := method(list(self))
    valueIn := method(row, row at(title))
    over := method(rows, self perform(name, rows map(row, argument valueIn(row))))
    count := method(values, values size)
    sum := method(values, values reduce(+))
    least := method(values, values min)
    most := method(values, values max)
    mean := method(values, (sum(values) / values size) floor)
)

// The steps of a plan

Step := Object clone do(
    source ::= nil
    then := method(step, step setSource(self))
)

Scan := Step clone do(
    rows := method(source rows)
)

Filter := Step clone do(
    condition ::= nil
    rows := method(source rows select(row, condition valueIn(row)))
)

Join := Step clone do(
    table ::= nil
    key ::= nil
    rows := method(
        index := Map clone
        table rows foreach(row, index atIfAbsentPut(key valueIn(row) asString, list()) append(row))
        joined := list()
        source rows foreach(row,
            matches := index at(key valueIn(row) asString)
            matches ifNil(continue)
            matches foreach(match, joined append(row merge(match)))
        )
        joined
    )
)

Group := Step clone do(
    key ::= nil
    aggregates ::= nil
    rows := method(
        groups := Map clone
        source rows foreach(row, groups atIfAbsentPut(key valueIn(row) asString, list()) append(row))
        groups values map(members,
            summary := members first clone
            aggregates foreach(each, summary atPut(each title, each over(members)))
            summary
        )
    )
)

Sort := Step clone do(
    key ::= nil
    isDescending ::= false
    rows := method(
        before := if(isDescending, block(a, b, a first > b first), block(a, b, a first < b first))
        source rows map(row, list(key valueIn(row), row)) sortBy(before) map(last)
    )
)

Limit := Step clone do(
    count ::= 0
    rows := method(source rows slice(0, count))
)

Projection := Step clone do(
    outputs ::= nil
    rows := method(source rows map(row, outputs map(valueIn(row))))
)

Select := Object clone do(
    outputs ::= nil
    from ::= nil
    condition ::= nil
    grouping ::= nil
    sort ::= nil
    limit ::= nil
    init := method(self joins := Map clone)
    plan := method(database,
        step := Scan clone setSource(database tableNamed(from))
        joins foreach(name, key, step = step then(Join clone setTable(database tableNamed(name)) setKey(key)))
        if(condition, step = step then(Filter clone setCondition(condition)))
        if(grouping, step = step then(Group clone setKey(grouping) setAggregates(outputs map(aggregates) flatten)))
        if(sort, step = step then(sort))
        if(limit, step = step then(limit))
        step then(Projection clone setOutputs(outputs))
    )
)

// Parsing

Parser := Object clone do(
    levels := list(list("or"), list("and"), list("=", "<", ">", "like"), list("+", "-"), list("*", "%"))

    on := method(text,
        spaced := text asMutable
        list("(", ")", ",") foreach(mark, spaced replaceSeq(mark, " " .. mark .. " "))
        parser := self clone
        parser words := spaced splitNoEmpties
        parser
    )
    take := method(words removeFirst ifNilEval(QueryError raise("the query ends early")))
    accept := method(word,
        if(words first != word, return false)
        take
        true
    )
    expect := method(word,
        accept(word) ifFalse(QueryError raise("expected " .. word))
    )
    statement := method(
        expect("select")
        query := Select clone setOutputs(list(expression))
        while(accept(","), query outputs append(expression))
        expect("from")
        query setFrom(take)
        while(words isNotEmpty,
            clause := take
            self hasSlot(clause .. "Clause") ifFalse(QueryError raise("unexpected " .. clause))
            self perform(clause .. "Clause", query)
        )
        query
    )
    joinClause := method(query,
        name := take
        expect("using")
        query joins atPut(name, expression)
    )
    whereClause := method(query, query setCondition(expression))
    groupClause := method(query,
        expect("by")
        query setGrouping(expression)
    )
    orderClause := method(query,
        expect("by")
        query setSort(Sort clone setKey(expression) setIsDescending(accept("desc")))
    )
    limitClause := method(query, query setLimit(Limit clone setCount(take asNumber)))

    expression := method(operation(0))
    operation := method(level,
        if(level == levels size, return operand)
        left := operation(level + 1)
        while(levels at(level) contains(words first),
            left = Operation clone setLeft(left) setOperator(take) setRight(operation(level + 1))
        )
        left
    )
    parenthesized := method(
        inner := expression
        expect(")")
        inner
    )
    operand := method(
        word := take
        if(word == "(", return parenthesized)
        if(word at(0) isDigit, return Literal clone setValue(word asNumber))
        if(word beginsWithSeq("'"), return Literal clone setValue(word exSlice(1, -1)))
        accept("(") ifFalse(return Column clone setTitle(word))
        kind := if(Aggregate names contains(word), Aggregate, Function)
        kind clone setName(word) setArgument(parenthesized)
    )
)

// The shop

shop := Database clone
cities := list("Oslo", "Lima", "Lagos", "Perth", "Pune", "Quito")

customers := shop create("customers") do(
    column("customer"); column("name"); column("city")
)
products := shop create("products") do(
    column("product"); column("kind"); column("price"); column("sold")
)
orders := shop create("orders") do(
    column("day"); column("customer"); column("product"); column("quantity")
    require("an order needs a quantity", block(row, row at("quantity") > 0))
    require("no such product", block(row, row at("product") < products rows size))
    afterInsert(block(row,
        product := products rows at(row at("product"))
        product atPut("sold", (product at("sold") + row at("quantity")) % 500)
    ))
)

30 repeat(i, customers insert(list(i, Dice pick(list("Ada", "Bo", "Cyrus", "Dee")) .. i, Dice pick(cities))))
20 repeat(i, products insert(list(i, Dice pick(list("tea", "tools", "toys", "books")), Dice roll(90) + 5, 0)))

reports := list(
    "select city, count(day), sum(quantity * price) from orders join customers using customer " ..
        "join products using product group by city order by sum(quantity * price) desc",
    "select upper(name), length(city) from customers where city like 'L' or customer % 7 = #{day % 7} order by name",
    "select kind, least(price), most(sold), mean(sold + price) from products group by kind",
    "select day, product, quantity from orders where quantity > 3 and (day + product) % 3 = 0 order by quantity limit 8",
    "select tens(price), sum(quantity) from orders join products using product where kind like 't' group by tens(price)",
    "select name, most(quantity) from orders join customers using customer where city = '#{Dice pick(cities)}' group by name",
    "select #{Dice pick(list(\"price\", \"weight\"))} from #{Dice pick(list(\"products\", \"stock\"))} limit 2",
    "select kind from products #{Dice pick(list(\"order kind\", \"having sold\", \"where\"))}"
)

checksum := 0
record := method(text, text foreach(code, checksum = (checksum * 31 + code) % 1000003))

System args at(1) asNumber repeat(day,
    12 repeat(
        problem := try(orders insert(list(day, Dice roll(32), Dice roll(21), Dice roll(9))))
        problem catch(ConstraintError, record(problem error)) pass
    )
    orders keepLast(80)
    reports foreach(report,
        problem := try(record(shop query(report interpolate) map(join("|")) join("\n")))
        problem catch(QueryError, record(problem error)) pass
    )
)
checksum println
