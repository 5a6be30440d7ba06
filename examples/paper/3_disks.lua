-- Green and Nasser, section 3.3: disks of radius 0.4 at the distances 1, 2, 3, ... from the base, in a
-- row (case I), on a spiral (case II) and at random angles (case III).
local names, layouts = { "I", "II", "III" }, { { turn = 0 }, {}, { seed = 1 } }

for _, count in ipairs({ 5, 10 }) do
  local sweeps, labels = {}, {}
  for k, name in ipairs(names) do
    local D = domain.new({ outside = family.spiral(count, layouts[k]) })
    sweeps[k], labels[k] = solve.sweep(D, { from = 0, to = count + 3 }), "case " .. name
    sweeps[k]:save(("disks_%d_%s.csv"):format(count, name))

    -- The curves come from the faster default method; the paper's own checks one point of each.
    local r = count + 0.1
    local g = solve.g(D, r, { method = "neumann" })
    print(("%2d disks, case %-3s  g(%g) = %.10f, green differs by %.0e"):format(
      count, name, r, g, math.abs(g - solve.g(D, r))))

    plot.domain(D, { r = count + 1, file = ("disks_%d_%s_domain.png"):format(count, name),
      title = labels[k] })
  end
  plot.curves(sweeps, { file = ("disks_%d.png"):format(count), labels = labels, title = count .. " disks" })
end
