-- The logarithmic capacity of Koch's snowflake of radius 1, level by level. Each level adds about the
-- same share of what the last one added, so Aitken's extrapolation comes close to the limit early on.
local LAST_LEVEL, TOL = 10, 1e-8

local c, levels, rises = {}, {}, {}

print("level      sides  capacity    extrapolated")
for level = 0, LAST_LEVEL do
  c[level] = solve.capacity(family.koch(level), { tol = TOL })
  if level >= 1 then
    levels[level], rises[level] = level, c[level] - c[level - 1]
  end
  local limit = level >= 2 and c[level] - rises[level] ^ 2 / (rises[level] - rises[level - 1])
  local row = ("%5d  %9.4g  %.8f"):format(level, 3 * 4 ^ level, c[level])
  print(limit and ("%s  %.8f"):format(row, limit) or row)
end

-- The copies of a level share their work, so the true snowflake is no harder.
print(("%5d  %9.4g  %.8f"):format(30, 3 * 4 ^ 30, solve.capacity(family.koch(30), { tol = TOL })))

plot.curves({ x = levels, y = rises }, {
  file = "snowflake_capacity.png",
  log = "y",
  marks = true,
  xlabel = "level",
  ylabel = "rise of the capacity from the level before",
})
