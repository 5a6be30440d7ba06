-- The dimension of harmonic measure on the middle-thirds set is less than that of the set, log 2 / log 3.
-- If the 2^n intervals of level n have the measures w, their entropy is H(n) = -sum of w log w. Each level
-- is 3 times finer than the last, and (H(n) - H(n - 1)) / log 3 tends to the dimension.
local LAST_LEVEL = 10

local D = domain.new({ outside = family.cantor(32, { from = 0, to = 1 }), base = { 0.5, 1 } })

---@param level integer
---@return number
local function entropy(level)
  local sum = 0
  for interval in family.cantor(level, { from = 0, to = 1 }):parts() do
    -- This disk holds the interval, and ends half-way across the narrowest gaps.
    local a, b = table.unpack(interval.points)
    local w = solve.measure(D, shape.disk((a + b) / 2, (b - a):abs()))
    sum = sum - w * math.log(w)
  end
  return sum
end

local levels, dimensions, of_set, last = {}, {}, {}, 0

print("level  entropy    dimension")
for level = 1, LAST_LEVEL do
  local H = entropy(level)
  levels[level], dimensions[level], of_set[level] = level, (H - last) / math.log(3), math.log(2, 3)
  print(("%5d  %.7f  %.6f"):format(level, H, dimensions[level]))
  last = H
end

plot.curves({ { x = levels, y = dimensions }, { x = levels, y = of_set } }, {
  file = "cantor_dimension.png",
  labels = { "harmonic measure", "the set" },
  legend = "below",
  marks = true,
  xlabel = "level",
  ylabel = "dimension",
})
