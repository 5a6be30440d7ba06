-- Green and Nasser, Example 2: the steps towards the middle-thirds Cantor set of [1, 2]. The paper's
-- curves "k = 0, 2, 4, 8, 16, 32" are the levels 0 to 5, which have 1 to 32 slits.
local E = shape.slit(1, 2)
local sweeps, labels = {}, {}

for level = 0, 5 do
  local D = domain.new({ outside = E })
  local s = solve.sweep(D, { from = 1, to = 2.2 })
  s:save(("example_2_level%d.csv"):format(level))
  sweeps[level + 1], labels[level + 1] = s, "level " .. level

  -- The curves come from the faster default method; the paper's own checks the end of each.
  local g = solve.g(D, 2.2, { method = "neumann" })
  print(("level %d  g(2.2) = %.10f, green differs by %.0e"):format(level, g, math.abs(g - s.g[#s])))

  E = (E + 2) / 3 | (E + 4) / 3
end

plot.curves(sweeps, { file = "example_2.png", labels = labels, title = "Example 2" })
