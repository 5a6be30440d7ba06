-- Green and Nasser, section 1: the four regimes of the captured region, for two disks and for two
-- slits. The disks touch, as they do in the paper.
local cases = {
  { name = "disks", set = shape.disk(0.8, 0.4) | shape.disk(1.6, 0.4), radii = { 0.8, 1.2, 1.6, 2.4 } },
  { name = "slits", set = shape.slit(0.4, 1.2) | shape.slit(1.4, 2.2), radii = { 0.8, 1.3, 1.8, 2.4 } },
}

for _, case in ipairs(cases) do
  local D = domain.new({ outside = case.set })
  local s = solve.sweep(D, case.radii, { method = "neumann" })
  s:save(("regimes_%s.csv"):format(case.name))
  for k, r in ipairs(case.radii) do
    local regime = D:regime(r)
    local title = ("r = %g: %d enclosed, %d crossed"):format(r, regime.enclosed, regime.crossed)
    print(("two %s, %s, g = %.10f"):format(case.name, title, s.g[k]))
    plot.domain(D, {
      r = r,
      file = ("regimes_%s_%s.png"):format(case.name, ("abcd"):sub(k, k)),
      title = title,
      xrange = { -2.6, 2.6 },
      yrange = { -2.6, 2.6 },
    })
  end
end
