-- g converges as the levels of the middle-thirds set of [1, 2] deepen: Example 2 of Green and Nasser.
-- Level 32 has 4,294,967,296 slits.
local r = 2.2
local levels, differences, last = {}, {}, nil

print("level       slits  g(2.2)          difference")
for level = 0, 32 do
  local E = family.cantor(level)
  local g = solve.g(domain.new({ outside = E }), r, { tol = 1e-12 })
  print(("%5d  %10d  %.12f  %s"):format(level, E:count(), g, last and ("%.2e"):format(last - g) or ""))
  if last then
    levels[level], differences[level] = level, last - g
  end
  last = g
end

plot.curves({ x = levels, y = differences }, {
  file = "cantor_levels.png",
  log = "y",
  marks = true,
  xlabel = "level",
  ylabel = "fall of g(2.2) from the level before",
})
