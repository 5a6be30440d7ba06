-- The logarithmic capacity of Koch's snowflake of radius 1, level by level. Each level adds about the
-- same share of what the last one added, so Aitken's extrapolation gains digits.
local LAST_LEVEL = 4

local c, levels, rises = {}, {}, {}

print("level      sides  capacity     extrapolated")
for level = 0, LAST_LEVEL do
  c[level] = solve.capacity(family.koch(level), { tol = 1e-9 })
  if level >= 1 then
    levels[level], rises[level] = level, c[level] - c[level - 1]
  end
  local limit = level >= 2 and c[level] - rises[level] ^ 2 / (rises[level] - rises[level - 1])
  local row = ("%5d  %9.4g  %.9f"):format(level, 3 * 4 ^ level, c[level])
  print(limit and ("%s  %.9f"):format(row, limit) or row)
end

plot.curves({ x = levels, y = rises }, {
  file = "snowflake_capacity.png",
  log = "y",
  marks = true,
  xlabel = "level",
  ylabel = "rise of the capacity from the level before",
})
