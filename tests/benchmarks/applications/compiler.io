// A compiler for a small typed language, and its stack machine. Each of N rounds scans, parses, checks,
// compiles and runs some programs, of which a few are wrong.

CompileError := Exception clone
Trap := Exception clone

// Scanning

Token := Object clone do(
    kind ::= nil
    text ::= nil
    line ::= 0
)

Scanner := Object clone do(
    keywords := list("fun", "let", "if", "else", "while", "return", "print", "true", "false")
    pairs := list("==", "<=", "&&")

    tokensOf := method(source,
        tokens := list()
        source split("\n") foreach(index, line,
            at := 0
            while(at < line size,
                code := line at(at)
                if(code isSpace, at = at + 1; continue)
                token := tokenAt(line, at, code) setLine(index + 1)
                tokens append(token)
                at = at + token text size
            )
        )
        tokens append(Token clone setKind("end") setText("the end"))
    )
    tokenAt := method(line, at, code,
        if(code isDigit, return Token clone setKind("number") setText(span(line, at, block(c, c isDigit))))
        if(code isLetter,
            word := span(line, at, block(c, c isLetter))
            return Token clone setKind(if(keywords contains(word), word, "name")) setText(word)
        )
        mark := line exSlice(at, at + 2)
        pairs contains(mark) ifFalse(mark = code asCharacter)
        Token clone setKind(mark) setText(mark)
    )
    span := method(line, start, belongs,
        end := start
        while(end < line size and belongs call(line at(end)), end = end + 1)
        line exSlice(start, end)
    )
)

// The syntax tree

Node := Object clone do(
    line ::= 0
    isInteger := false
    accept := method(visitor, visitor perform("visit" .. self type, self))
    reject := method(reason, CompileError raise("line #{line}: #{reason}" interpolate))
)
Constant := Node clone do(value ::= nil; isInteger := method(value isKindOf(Number)))
Variable := Node clone do(name ::= nil; slotIndex ::= nil)
Binary := Node clone do(operator ::= nil; left ::= nil; right ::= nil)
Invocation := Node clone do(name ::= nil; arguments ::= nil)
Let := Node clone do(target ::= nil; value ::= nil)
Assignment := Node clone do(target ::= nil; value ::= nil)
Branch := Node clone do(condition ::= nil; yes ::= nil; no ::= nil)
Loop := Node clone do(condition ::= nil; body ::= nil)
Result := Node clone do(value ::= nil)
Output := Node clone do(value ::= nil)
Definition := Node clone do(name ::= nil; parameters ::= nil; resultType ::= nil; body ::= nil; slotCount ::= 0)

Operator := Object clone do(
    table := Map clone
    define := method(mark, power, operandType, resultType, action,
        operator := self clone
        operator power := power
        operator operandType := operandType
        operator resultType := resultType
        operator action := action
        table atPut(mark, operator)
    )
    nonzero := method(divisor, if(divisor == 0, Trap raise("division by zero"), divisor))

    define("&&", 1, "bool", "bool", block(a, b, a and b))
    define("==", 2, "int", "bool", block(a, b, a == b))
    define("<", 2, "int", "bool", block(a, b, a < b))
    define("<=", 2, "int", "bool", block(a, b, a <= b))
    define("+", 3, "int", "int", block(a, b, a + b))
    define("-", 3, "int", "int", block(a, b, a - b))
    define("*", 4, "int", "int", block(a, b, a * b))
    define("/", 4, "int", "int", block(a, b, (a / nonzero(b)) floor))
    define("%", 4, "int", "int", block(a, b, a % nonzero(b)))
)

// Parsing

Parser := Object clone do(
    tokens ::= nil
    position := 0

    peek := method(tokens at(position))
    advance := method(
        position = position + 1
        tokens at(position - 1)
    )
    skip := method(kind,
        if(peek kind != kind, return false)
        advance
        true
    )
    expect := method(kind,
        if(peek kind != kind, make(Node) reject("expected #{kind}, not #{peek text}" interpolate))
        advance text
    )
    make := method(proto, proto clone setLine(peek line))
    // Parses the caller's argument again and again, between parentheses and commas.
    separated := method(
        items := list()
        expect("(")
        while(skip(")") not,
            if(items isNotEmpty, expect(","))
            items append(call evalArgAt(0))
        )
        items
    )

    program := method(
        functions := list()
        while(peek kind != "end", functions append(definition))
        functions
    )
    definition := method(
        expect("fun")
        make(Definition) setName(expect("name")) setParameters(separated(list(expect("name"), annotation))) \
            setResultType(annotation) setBody(statements)
    )
    annotation := method(
        expect(":")
        expect("name")
    )
    statements := method(
        body := list()
        expect("{")
        while(skip("}") not, body append(statement))
        body
    )
    statement := method(
        first := advance
        first kind switch(
            "let", make(Let) setTarget(variable(expect("name"))) setValue(assigned),
            "name", make(Assignment) setTarget(variable(first text)) setValue(assigned),
            "if", make(Branch) setCondition(expression(0)) setYes(statements) setNo(if(skip("else"), statements, list())),
            "while", make(Loop) setCondition(expression(0)) setBody(statements),
            "return", make(Result) setValue(expression(0)),
            "print", make(Output) setValue(expression(0)),
            make(Node) reject("no statement starts with " .. first text)
        )
    )
    variable := method(name, make(Variable) setName(name))
    assigned := method(
        expect("=")
        expression(0)
    )
    expression := method(least,
        left := operand
        loop(
            operator := Operator table at(peek kind)
            if(operator isNil or operator power <= least, return left)
            advance
            left = combine(left, operator, expression(operator power))
        )
    )
    combine := method(left, operator, right,
        isFoldable := operator operandType == "int" and left isInteger and right isInteger
        if(isFoldable, return make(Constant) setValue(operator action call(left value, right value)))
        make(Binary) setLeft(left) setOperator(operator) setRight(right)
    )
    operand := method(
        token := advance
        token kind switch(
            "number", make(Constant) setValue(token text asNumber),
            "true", make(Constant) setValue(true),
            "false", make(Constant) setValue(false),
            "(",
                inner := expression(0)
                expect(")")
                inner,
            "name",
                if(peek kind != "(", return variable(token text))
                make(Invocation) setName(token text) setArguments(separated(expression(0))),
            make(Node) reject("no value starts with " .. token text)
        )
    )
)

// Checking types, and giving each variable a slot

Checker := Object clone do(
    init := method(
        self functions := Map clone
        self scopes := list()
        self current := nil
    )
    check := method(program,
        program foreach(each, functions atPut(each name, each))
        program foreach(each, each accept(self))
    )
    demand := method(node, wanted,
        found := node accept(self)
        if(found != wanted, node reject("expected #{wanted}, found #{found}" interpolate))
    )
    declare := method(name, kind,
        scopes last atPut(name, list(current slotCount, kind))
        current setSlotCount(current slotCount + 1)
    )
    inScope := method(body,
        scopes push(Map clone)
        body foreach(each, each accept(self))
        scopes pop
    )

    visitConstant := method(node, if(node isInteger, "int", "bool"))
    visitVariable := method(node,
        scopes reverseForeach(scope,
            if(entry := scope at(node name),
                node setSlotIndex(entry first)
                return entry last
            )
        )
        node reject("unknown variable " .. node name)
    )
    visitBinary := method(node,
        demand(node left, node operator operandType)
        demand(node right, node operator operandType)
        node operator resultType
    )
    visitInvocation := method(node,
        callee := functions at(node name) ifNilEval(node reject("unknown function " .. node name))
        if(callee parameters size != node arguments size, node reject("wrong number of arguments"))
        node arguments foreach(i, argument, demand(argument, callee parameters at(i) last))
        callee resultType
    )
    visitLet := method(node,
        declare(node target name, node value accept(self))
        node target accept(self)
    )
    visitAssignment := method(node, demand(node value, node target accept(self)))
    visitBranch := method(node,
        demand(node condition, "bool")
        inScope(node yes)
        inScope(node no)
    )
    visitLoop := method(node,
        demand(node condition, "bool")
        inScope(node body)
    )
    visitResult := method(node, demand(node value, current resultType))
    visitOutput := method(node, node value accept(self))
    visitDefinition := method(node,
        current = node
        scopes = list(Map clone)
        node parameters foreach(each, declare(each first, each last))
        inScope(node body)
    )
)

// Generating code

Instruction := Object clone do(name ::= nil; operand ::= nil)
Routine := Object clone do(code ::= nil; arity ::= 0; slotCount ::= 0)

Generator := Object clone do(
    init := method(
        self routines := Map clone
        self code := nil
    )
    emit := method(name, operand,
        code append(Instruction clone setName(name) setOperand(operand)) last
    )
    emitAll := method(nodes, nodes foreach(each, each accept(self)))

    visitConstant := method(node, emit("push", node value))
    visitVariable := method(node, emit("load", node slotIndex))
    visitBinary := method(node,
        emitAll(list(node left, node right))
        emit("apply", node operator action)
    )
    visitInvocation := method(node,
        emitAll(node arguments)
        emit("enter", node name)
    )
    visitAssignment := method(node,
        node value accept(self)
        emit("store", node target slotIndex)
    )
    visitLet := getSlot("visitAssignment")
    visitBranch := method(node,
        node condition accept(self)
        toElse := emit("jumpUnless")
        emitAll(node yes)
        toEnd := emit("jump")
        toElse setOperand(code size)
        emitAll(node no)
        toEnd setOperand(code size)
    )
    visitLoop := method(node,
        start := code size
        node condition accept(self)
        toEnd := emit("jumpUnless")
        emitAll(node body)
        emit("jump", start)
        toEnd setOperand(code size)
    )
    visitResult := method(node,
        node value accept(self)
        emit("leave")
    )
    visitOutput := method(node,
        node value accept(self)
        emit("show")
    )
    visitDefinition := method(node,
        code = list()
        emitAll(node body)
        emit("trap", node name .. " gave no result")
        routines atPut(node name, Routine clone setCode(code) setArity(node parameters size) setSlotCount(node slotCount))
    )
)

// Running

Frame := Object clone do(code ::= nil; slots ::= nil; caller ::= nil; counter ::= 0)

Machine := Object clone do(
    routines ::= nil
    onOutput ::= nil
    init := method(
        self stack := list()
        self frame := nil
    )
    run := method(
        enter("main")
        while(frame,
            instruction := frame code at(frame counter)
            frame counter = frame counter + 1
            self perform(instruction name, instruction operand)
        )
        stack pop
    )

    push := method(value, stack push(value))
    load := method(index, stack push(frame slots at(index)))
    store := method(index, frame slots atPut(index, stack pop))
    apply := method(action,
        right := stack pop
        stack push(action call(stack pop, right))
    )
    jump := method(target, frame setCounter(target))
    jumpUnless := method(target, stack pop ifFalse(jump(target)))
    enter := method(name,
        routine := routines at(name)
        slots := List clone setSize(routine slotCount)
        for(i, routine arity - 1, 0, -1, slots atPut(i, stack pop))
        frame = Frame clone setCode(routine code) setSlots(slots) setCaller(frame)
    )
    leave := method(frame = frame caller)
    show := method(onOutput call(stack pop))
    trap := method(reason, Trap raise(reason))
)

library := """fun gcd(a: int, b: int): int {
  while 0 < b { let rest = a % b  a = b  b = rest }
  return a
}
fun isPrime(n: int): bool {
  let d = 2
  while d * d <= n { if n % d == 0 { return false } d = d + 1 }
  return 1 < n
}
fun fib(n: int): int { if n < 2 { return n } else { return fib(n - 1) + fib(n - 2) } }
"""

mains := list(
    "let n = #{round % 50} let last = n + 3 * 4\n while n < last { if isPrime(n) && 2 < n { print n } n = n + 1 } return n",
    "print fib(#{round % 4 + 4}) print isPrime(#{round % 1000}) return gcd(#{round % 977} * 6, (2 + 5) * 12)",
    "let n = #{round % 20 + 1} let steps = 0\n while 1 < n { if n % 2 == 0 { n = n / 2 } else { n = 3 * n + 1 }\n" ..
        "steps = steps + 1 } return 1000 / (steps % 4)",
    "let flag = isPrime(#{round % 30})\n if flag { let inner = 1 print inner } #{endings at(round % endings size)}"
)
endings := list("return inner", "return flag", "return gcd(1)", "return lcm(2, 3)", "print 1", "return (1 + 2", "flag = 3", "return 7")

checksum := 0
record := method(value, value asString foreach(code, checksum = (checksum * 31 + code) % 1000003))

execute := method(source,
    program := Parser clone setTokens(Scanner tokensOf(source)) program
    Checker clone check(program)
    generator := Generator clone
    generator emitAll(program)
    Machine clone setRoutines(generator routines) setOnOutput(block(value, record(value))) run
)

System args at(1) asNumber repeat(round,
    mains foreach(main,
        problem := try(record(execute(library .. "fun main(): int {\n" .. main interpolate .. "\n}")))
        problem catch(CompileError, record(problem error)) catch(Trap, record("trap: " .. problem error)) pass
    )
)
checksum println
