// Code is data: this differentiates Io expressions by rewriting their messages, and then turns the
// result into a block that can be called.

// A formula is a number, a name, or an operation on two formulas.
Formula := Object clone do(
    isConstant := method(n, false)
)

Constant := Formula clone do(
    value ::= 0
    with := method(value, self clone setValue(value))
    isConstant := method(n, value == n)
    derivative := method(name, Constant with(0))
    asString := method(value asString)
)

Variable := Formula clone do(
    name ::= nil
    derivative := method(other, Constant with(if(other == name, 1, 0)))
    asString := method(name)
)

Operation := Formula clone do(
    operator ::= nil
    left ::= nil
    right ::= nil

    of := method(a, operator, b,
        if(a isKindOf(Constant) and b isKindOf(Constant),
            return Constant with(a value perform(operator, b value))
        )
        self clone setLeft(a) setOperator(operator) setRight(b)
    )

    derivative := method(name,
        dLeft := left derivative(name)
        dRight := right derivative(name)
        operator switch(
            "+", dLeft + dRight,
            "-", dLeft - dRight,
            "*", dLeft * right + left * dRight,
            "/", (dLeft * right - left * dRight) / (right * right),
            "**", right * left ** (right - Constant with(1)) * dLeft  // for a constant power
        )
    )

    asString := method("(#{left} #{operator} #{right})" interpolate)
)

// Operators are ordinary messages, so formulas can have their own. These simplify as they build.
Formula do(
    + := method(other,
        if(isConstant(0), other, if(other isConstant(0), self, Operation of(self, "+", other)))
    )
    - := method(other, if(other isConstant(0), self, Operation of(self, "-", other)))
    * := method(other,
        if(isConstant(0) or other isConstant(1), return self)
        if(isConstant(1) or other isConstant(0), return other)
        Operation of(self, "*", other)
    )
    / := method(other, Operation of(self, "/", other))
    ** := method(other, if(other isConstant(1), self, Operation of(self, "**", other)))
)

// `a + b * c` is the chain of messages `a +(b *(c))`, and a group in brackets has the name "".
Message asFormula := method(
    formula := if(hasCachedResult, Constant with(cachedResult),
        if(name == "", argAt(0) asFormula, Variable clone setName(name))
    )
    step := next
    while(step,
        formula = formula perform(step name, step argAt(0) asFormula)
        step = step next
    )
    formula
)

// Its argument is never evaluated, only read.
differentiate := method(
    formula := call argAt(0) asFormula
    slope := formula derivative("x")
    writeln("f(x)  = ", formula)
    writeln("f'(x) = ", slope)
    doString("block(x, #{slope})" interpolate)
)

slope := differentiate(x ** 3 + 2 * x)
writeln("f'(2) = ", slope call(2), "\n")
slope = differentiate((x - 1) / (x + 1))
writeln("f'(1) = ", slope call(1))
