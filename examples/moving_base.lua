-- The base moves out of a ring of disks, through the gap between two of them.
local D = domain.new({ outside = family.ring(6) })

local sweeps, labels = {}, {}
for k, distance in ipairs({ 0, 3, 5, 8 }) do
  local moved = D:with_base(gfun.polar(distance, math.pi / 6))
  sweeps[k], labels[k] = solve.sweep(moved, { from = 0, to = 15 }, { tol = 1e-5 }), "|base| = " .. distance
  print(("%s: contact at r = %.4f, g(10) = %.10f"):format(labels[k], moved:distance(), solve.g(moved, 10)))
end
plot.curves(sweeps, { file = "moving_base.png", labels = labels })
