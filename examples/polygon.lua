-- Inside an L with one bent side. g has a kink wherever the circle touches a side or passes a corner.
local corners = { 0, 2, { 2, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 } }
local L = shape.polygon(corners, { through = { [2] = { 2.5, 0.5 } } })
local D = domain.new({ inside = L, base = { 0.6, 0.5 } })

print((solve.sweep(D, { 0.55, 0.7, 0.9, 1.45, 2 })))

local s = solve.sweep(D, { from = 0, to = 2 }, { tol = 1e-5 })
plot.curves({ s }, { file = "polygon.png", title = "Inside an L" })
plot.domain(D, { r = 0.9, file = "polygon_domain.png" })
