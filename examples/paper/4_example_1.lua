-- Green and Nasser, Example 1: the slit [1, 8], and the first k of [1, 2], [3, 4], [5, 6], [7, 8].
local sets = { [0] = shape.slit(1, 8), shape.slit(1, 2) }
for k = 2, 4 do
  sets[k] = sets[k - 1] | shape.slit(2 * k - 1, 2 * k)
end

local sweeps, labels = {}, {}
for k = 0, 4 do
  local D = domain.new({ outside = sets[k] })
  local s = solve.sweep(D, { from = 0, to = 10 }, { method = "neumann" })
  s:save(("example_1_k%d.csv"):format(k))
  print(("k = %d  g(10) = %.10f"):format(k, s.g[#s]))
  sweeps[k + 1], labels[k + 1] = s, "k = " .. k
end

plot.curves(sweeps, { file = "example_1.png", labels = labels, title = "Example 1" })
plot.curves(sweeps, {
  file = "example_1_magnified.png",
  labels = labels,
  title = "Example 1, magnified",
  xrange = { 2, 6 },
  yrange = { 0.3, 0.5 },
})
