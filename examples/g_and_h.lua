-- g beside h. The capture circle stops paths that would have come back, so g never exceeds h.
-- The arc lies on the circle r = 2, where both jump.
local E = shape.disk(1, 0.4) | shape.arc(0, 2, 1.5, 3.5) | shape.slit({ 0, -3 }, { 3, -1 })
local D = domain.new({ outside = E })

print((solve.sweep(D, { 1, 1.999, 2, 3, 5 }, { h = true })))

local s = solve.sweep(D, { from = 0, to = 5 }, { h = true, tol = 1e-6 })
s:save("g_and_h.csv")
plot.curves({ s }, { file = "g_and_h.png", title = "A disk, an arc and a slit" })
plot.domain(D, { r = 2.8, file = "g_and_h_domain.png" })
