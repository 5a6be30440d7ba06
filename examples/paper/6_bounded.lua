-- Green and Nasser, section 6: the three layouts of ten disks, inside the circle of radius 12. There g
-- jumps to 1.
local names, layouts = { "I", "II", "III" }, { { turn = 0 }, {}, { seed = 1 } }
local sweeps, labels = {}, {}

for k, name in ipairs(names) do
  local D = domain.new({ outside = family.spiral(10, layouts[k]), inside = shape.disk(0, 12) })
  sweeps[k], labels[k] = solve.sweep(D, { from = 0, to = 14 }), "case " .. name
  sweeps[k]:save(("bounded_%s.csv"):format(name))

  -- The curves come from the faster default method; the paper's own gives the jump.
  local jump = solve.sweep(D, { 12 - 1e-9, 12 }, { method = "neumann" })
  print(("case %-3s  g jumps from %.8f to %g"):format(name, jump.g[1], jump.g[2]))
end

plot.curves(sweeps, { file = "bounded.png", labels = labels, title = "Ten disks inside a circle" })
