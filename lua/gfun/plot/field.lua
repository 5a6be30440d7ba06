-- The layers of plot.field: colours and level lines, from the values at the middles of pixels.
local check = require("gfun.check")
local core = require("gfun.core")
local plane = require("gfun.plot.plane")
local style = require("gfun.plot.style")

local function sample(u, panel, n)
  local width, height = panel.x[2] - panel.x[1], panel.y[2] - panel.y[1]
  local pixel = math.max(width, height) / n
  local grid = {}
  grid.columns, grid.rows = math.max(math.ceil(width / pixel), 2), math.max(math.ceil(height / pixel), 2)
  function grid.point(column, row)
    return panel.x[1] + (column - 0.5) / grid.columns * width, panel.y[1] + (row - 0.5) / grid.rows * height
  end
  local points = {}
  for row = 1, grid.rows do
    for column = 1, grid.columns do
      points[#points + 1] = core.complex.complex(grid.point(column, row))
    end
  end
  return u(points), grid
end

-- The least and the greatest value, but for the few near a pole.
local function usual_range(values)
  local sorted = {}
  for _, value in pairs(values) do
    sorted[#sorted + 1] = math.abs(value) < math.huge and value or nil
  end
  if not sorted[1] then
    check.fail("no point of the view is in the field's region")
  end
  table.sort(sorted)
  local low, high, most = sorted[1], sorted[#sorted], sorted[math.ceil(0.998 * #sorted)]
  high = high - most > 0.25 * (most - low) and most or high
  if high - low < 1e-8 * math.max(math.abs(high), 1e-100) then
    return low - math.max(math.abs(low), 1) / 2, high + math.max(math.abs(low), 1) / 2
  end
  return low, high
end

-- Marching squares: the level line crosses two sides of a square, or at a saddle all four.
local function add_square(lines, grid, column, row, corners, level)
  local found = 0
  for side = 1, 4 do
    local a, b = corners[side], corners[side % 4 + 1]
    if (a < level) ~= (b < level) then
      local t = (level - a) / (b - a)
      style.add(lines, grid.point(column + ({ t, 1, 1 - t, 0 })[side], row + ({ 0, t, 1, 1 - t })[side]))
      found = found + 1
      if found % 2 == 0 then
        style.lift(lines)
      end
    end
  end
end

local function level_lines(values, grid, count)
  local lines, step, n = {}, (grid.high - grid.low) / (count + 1), grid.columns
  for row = 1, grid.rows - 1 do
    for column = 1, n - 1 do
      local k = (row - 1) * n + column
      local a, b, c, d = values[k], values[k + 1], values[k + n + 1], values[k + n]
      if a and b and c and d and math.abs(a + b + c + d) < math.huge then
        local first = math.max((math.min(a, b, c, d) - grid.low) // step + 1, 1)
        for level = first, math.min((math.max(a, b, c, d) - grid.low) // step, count) do
          add_square(lines, grid, column, row, { a, b, c, d }, grid.low + level * step)
        end
      end
    end
  end
  return lines
end

-- A pixel that the boundary crosses may have no value. It takes a neighbour's, so that the colour
-- runs up to the boundary, which covers the rest.
local function spread(values, grid)
  local wider, n = {}, grid.columns
  for k = 1, n * grid.rows do
    local value = values[k] or values[k - n] or values[k + n]
    value = value or k % n ~= 0 and values[k + 1] or k % n ~= 1 and values[k - 1]
    wider[k] = value and math.min(math.max(value, grid.low), grid.high) or nil
  end
  return wider
end

---@param panel gfun.plot.panel
---@param u gfun.field
---@param o table the options of plot.field
return function(panel, u, o)
  local values, grid = sample(u, panel, o.n)
  if o.range or u.r then
    grid.low, grid.high = table.unpack(o.range or { 0, 1 })
  else
    grid.low, grid.high = usual_range(values)
  end
  local lines = level_lines(values, grid, o.levels)
  plane.add(panel, { style = "image", data = spread(values, grid), grid = grid })
  plane.add(panel, { style = "line", data = lines, colour = "#ffffff", width = 0.6, glyph = "." })
end
