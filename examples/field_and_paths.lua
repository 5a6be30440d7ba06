-- g is the chance that a Brownian path meets the boundary before the capture circle. The field gives
-- that chance from every starting point, and random walks check it.
local E = shape.ellipse({ 2, 0.3 }, 1, 0.5, 0.6)
  | shape.arc(-1, 1.2, 1.5, 4.2)
  | shape.disk({ 0.5, -2.8 }, 0.7)
local D, r = domain.new({ outside = E }), 3

local u = solve.field(D, r, { tol = 1e-8 })
local share, info = solve.g(D, r, { method = "walk", walks = 100000 })
print(("field at the base  %.8f"):format(u(D.base)))
print(("share of walks     %.4f ± %.4f"):format(share, info.error))

plot.field(u, { file = "field.png", title = "The chance of meeting the boundary" })
plot.paths(solve.paths(D, r, { walks = 3, seed = 5 }), { file = "paths.png" })
