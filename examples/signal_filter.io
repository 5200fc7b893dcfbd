// Recovers a low tone from under a whistle and noise, with a windowed-sinc low-pass filter.

rate := 8000
pi := Number constants pi
Random setSeed(1)

ramp := method(size, Vector clone setSize(size) rangeFill)
tone := method(hertz, size, (ramp(size) * (2 * pi * hertz / rate)) sin)

// An odd number of weights that keep what lies below the cutoff.
lowPass := method(cutoff, size,
    middle := (size - 1) / 2
    angles := (ramp(size) - middle) * (2 * pi * cutoff / rate)
    sinc := (angles clone sin / angles) atPut(middle, 1)
    hamming := (ramp(size) * (2 * pi / (size - 1))) cos * -0.46 + 0.54
    weights := sinc * hamming
    weights / weights sum
)

// One pass over the whole signal for each weight. The result is shorter by all weights but one.
convolve := method(signal, weights,
    size := signal size - weights size + 1
    result := Vector clone setSize(size)
    weights foreach(i, weight, result += signal exSlice(i, i + size) * weight)
    result
)

decibels := method(wanted, actual,
    (10 * (wanted meanSquare / (actual - wanted) meanSquare) log10) asString(0, 1)
)

samples := 2 * rate
clean := tone(110, samples)
noisy := clean + tone(2500, samples) + Vector clone setSize(samples) gaussianFill(0, 0.5)

weights := lowPass(250, 201)
delay := (weights size - 1) / 2
filtered := convolve(noisy, weights)

writeln("signal to noise before: ", decibels(clean, noisy), " dB")
writeln("signal to noise after:  ", decibels(clean exSlice(delay, -delay), filtered), " dB")

plot := method(level, "*" alignRight((level * 6 + 19) round max(1)) alignLeft(38))
writeln("\n", "noisy" alignCenter(38), "filtered" alignCenter(38) rstrip)
for(i, 0, 72, 3, writeln(plot(noisy at(i + delay)), plot(filtered at(i)) rstrip))
