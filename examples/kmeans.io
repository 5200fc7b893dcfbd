// Finds the clusters among 60,000 points. The points are two Vectors, one for each coordinate, so
// every step handles all of them at once.

Random setSeed(1)

xs := Vector clone
ys := Vector clone
list(list(-4, -3), list(0, 4), list(5, -1)) foreach(centre,
    xs appendSeq(Vector clone setSize(20000) gaussianFill(centre first, 1.2))
    ys appendSeq(Vector clone setSize(20000) gaussianFill(centre last, 1.2))
)

pointAt := method(i, vector(xs at(i), ys at(i)))
squaredDistancesTo := method(centre, (xs - centre x) square + (ys - centre y) square)

// For each point, the index of the nearest centre and the squared distance to it.
assign := method(centres,
    labels := Vector clone setSize(xs size)
    nearest := labels + Number constants inf
    centres foreach(i, centre,
        distances := squaredDistancesTo(centre)
        labels replaceByMask(distances lessThan(nearest), i)
        nearest Min(distances)
    )
    list(labels, nearest)
)

// Each further centre starts at the point that is farthest from the earlier ones.
centres := list(pointAt(0))
2 repeat(centres append(pointAt(assign(centres) last indexOfMax)))

rounds := 0
labels := nil
loop(
    previous := labels
    labels = assign(centres) first
    if(labels == previous, break)
    rounds = rounds + 1
    centres = centres map(i, centre,
        members := labels equalTo(i)
        vector(xs selectByMask(members) mean, ys selectByMask(members) mean)
    )
)

writeln("settled after ", rounds, " rounds")
centres foreach(i, centre,
    writeln(labels equalTo(i) sum, " points around ", centre x asString(5, 2), ", ", centre y asString(5, 2))
)
