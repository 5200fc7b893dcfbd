// Prices two options on a share by simulating 200,000 futures for it, all side by side.

spot := 100
strike := 105
interest := 0.03
volatility := 0.25
years := 1
steps := 52
paths := 200000
Random setSeed(42)

// The logarithm of the price takes a normally distributed step each week.
stepYears := years / steps
drift := (interest - volatility squared / 2) * stepYears
spread := volatility * stepYears sqrt

prices := Vector clone setSize(paths) setItemsToDouble(spot)
totals := Vector clone setSize(paths)
moves := Vector clone setSize(paths)
steps repeat(
    prices *= moves gaussianFill(drift, spread) exp
    totals += prices
)

// A call pays what the price exceeds the strike by, if anything.
report := method(name, finalPrices,
    payoffs := (finalPrices - strike) Max(0) * (interest * years) negate exp
    price := payoffs mean
    margin := 1.96 * (payoffs - price) rootMeanSquare / paths sqrt
    paying := payoffs greaterThan(0) mean * 100
    writeln(name, price asString(0, 2), " ± ", margin asString(0, 2), ", pays in ", paying round, "% of the paths")
)

report("European call: ", prices)
report("Asian call:    ", totals / steps)
