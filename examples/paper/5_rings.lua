-- Green and Nasser, section 5: rings of unit disks at distance 5, which the capture circle crosses all
-- at once.
local sweeps, labels = {}, {}

for k, count in ipairs({ 1, 2, 4, 6, 8, 10 }) do
  local D = domain.new({ outside = family.ring(count) })
  sweeps[k], labels[k] = solve.sweep(D, { from = 0, to = 12 }), "ring of " .. count
  sweeps[k]:save(("ring_%d.csv"):format(count))

  -- The curves come from the faster default method; the paper's own checks one point of each.
  local g = solve.g(D, 5, { method = "neumann" })
  print(("ring of %2d  g(5) = %.10f, green differs by %.0e"):format(count, g, math.abs(g - solve.g(D, 5))))
end

plot.curves(sweeps, { file = "rings.png", labels = labels, title = "Rings of disks" })
local ten = domain.new({ outside = family.ring(10) })
plot.domain(ten, { r = 5, file = "ring_10_domain.png", title = "r = 5" })
