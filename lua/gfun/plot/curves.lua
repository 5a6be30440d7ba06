-- The panel of plot.curves.
local check = require("gfun.check")
local style = require("gfun.plot.style")

local GLYPHS = { "*", "#", "o", "x", "%", "@", "=" }
local DASHES = { false, "dashed", "mixed" }

local number = check.rule("number", function(x, what)
  return check.expect(type(x) == "number", what, "a number", x)
end)

local function is_series(item)
  return type(item) == "table" and (item.r ~= nil or item.x ~= nil or item.y ~= nil)
end

local function curve_of(item, x_name, y_name, what)
  local x = check.list(number)(item[x_name], ("'%s' of %s"):format(x_name, what))
  local y = check.list(number)(item[y_name], ("'%s' of %s"):format(y_name, what))
  if #x ~= #y then
    check.fail("%s has %d values of %s, and %d of %s", what, #x, x_name, #y, y_name)
  end
  local curve = { x = x, y = y, name = y_name, order = {}, jumps = {}, marks = item.marks or #x == 1 }
  for k = 1, #x do
    curve.order[k] = k
  end
  for _, k in ipairs(item.jumps or {}) do
    curve.jumps[k] = true
  end
  if x_name == "r" then -- the rows of a sweep are in the order in which they were asked for
    table.sort(curve.order, function(j, k)
      return x[j] < x[k] or x[j] == x[k] and j < k
    end)
  end
  return curve
end

-- The curves of all the series, and the number of series.
local function read_curves(series)
  local what = "a sweep, { x =, y = }, or a list of them"
  check.expect(type(series) == "table", "the curves", what, series)
  local curves = {}
  series = is_series(series) and { series } or series
  check.list(check.rule("table", function(item, name)
    check.expect(is_series(item), name, "a sweep or { x =, y = }", item)
    local index = #curves > 0 and curves[#curves].series + 1 or 1
    for _, y_name in ipairs(item.r and { "g", item.h and "h" } or { "y" }) do
      curves[#curves + 1] = curve_of(item, item.r and "r" or "x", y_name, name)
      curves[#curves].series = index
    end
  end))(series, "the curves")
  return curves, #series
end

local function can_show(axis, value)
  return math.abs(value) <= 1e300 and (value > 0 or not axis.log)
end

-- The line, the dotted risers of its jumps, their lower and upper ends, and all the points.
local function trace(curve, x_axis, y_axis)
  local line, risers, before, after = {}, {}, {}, {}
  local last
  for _, k in ipairs(curve.order) do
    local x, y = curve.x[k], curve.y[k]
    local shown = can_show(x_axis, x) and can_show(y_axis, y)
    if shown and last and curve.jumps[k] then
      style.add(before, curve.x[last], curve.y[last])
      style.add(after, x, y)
      style.add(risers, curve.x[last], curve.y[last])
      style.add(risers, x, y)
      style.lift(risers)
    end
    if not shown or curve.jumps[k] then
      style.lift(line)
    end
    if shown then
      style.add(line, x, y)
    end
    last = shown and k
  end
  return { line = line, risers = risers, before = before, after = after }
end

local function scaled(axis, value)
  return axis.log and math.log(value, 10) or value
end

-- Visits the points of a line that lie in the range of x, and those at which it leaves that range.
local function each_in_range(line, x_axis, visit)
  local low, high = x_axis[1] or -math.huge, x_axis[2] or math.huge
  for k = 1, #line, 2 do
    local x, y, to_x, to_y = table.unpack(line, k, k + 3)
    if x >= low and x <= high then
      visit(x, y)
    end
    for _, side in ipairs(to_x and x_axis[1] and { low, high } or {}) do
      if (x - side) * (to_x - side) < 0 then
        visit(side, y + (to_y - y) * (side - x) / (to_x - x))
      end
    end
  end
end

-- Gives an axis the range of the points in view, and a margin, unless it has a range.
local function fit(axis, coordinate, traces, x_axis, margin)
  local low, high = math.huge, -math.huge
  for _, traced in ipairs(axis[1] and {} or traces) do
    each_in_range(traced.line, x_axis, function(...)
      local value = scaled(axis, (select(coordinate, ...)))
      low, high = math.min(low, value), math.max(high, value)
    end)
  end
  if not axis[1] then
    if low > high then
      check.fail("there is no point to draw%s", (axis.log or x_axis.log) and " on logarithmic axes" or "")
    end
    local flat = high - low <= 1e-12 * math.abs(high)
    margin = flat and (high == 0 and 1 or math.abs(high) / 10) or margin * (high - low)
    axis[1], axis[2] = low - margin, high + margin
    if axis.log then
      axis[1], axis[2] = 10 ^ axis[1], 10 ^ axis[2]
    end
  end
end

-- The corner of the panel with the least ink.
local function emptiest_corner(traces, x_axis, y_axis)
  local names, ink = { "bottom right", "top left", "top right", "bottom left" }, {}
  local function share(axis, value)
    return (scaled(axis, value) - scaled(axis, axis[1])) / (scaled(axis, axis[2]) - scaled(axis, axis[1]))
  end
  for _, traced in ipairs(traces) do
    each_in_range(traced.line, x_axis, function(x, y)
      x, y = share(x_axis, x), share(y_axis, y)
      local name = (y < 0.5 and "bottom" or "top") .. (x < 0.5 and " left" or " right")
      ink[name] = math.max(ink[name] or 0, math.min(math.abs(x - 0.5), math.abs(y - 0.5)))
    end)
  end
  local best = names[1]
  for _, name in ipairs(names) do
    best = (ink[name] or 0) < (ink[best] or 0) and name or best
  end
  return best
end

local function label_of(curves, k, count, labels, both)
  local curve = curves[k]
  if labels and #labels == #curves then
    return labels[k]
  end
  local name = labels and labels[curve.series] or count > 1 and tostring(curve.series)
  if both and curve.name ~= "y" then
    return name and ("%s: %s"):format(name, curve.name) or curve.name
  end
  return name or nil
end

local function add_layers(layers, traced, look)
  local colour = look.colour
  local function add_marks(data, shade, hollow)
    layers[#layers + 1] = { style = "marks", data = data, colour = shade, width = 0.6, hollow = hollow }
  end
  layers[#layers + 1] = { style = "line", data = traced.risers, colour = colour, width = 1, dash = "dotted" }
  layers[#layers + 1] = look
  add_marks(traced.before, "#ffffff")
  add_marks(traced.before, colour, true)
  add_marks(traced.after, colour)
  add_marks(look.marks and traced.line or {}, colour)
end

local function axis_of(name, o)
  local range = o[name .. "range"] or {}
  local axis = { range[1], range[2], label = o[name .. "label"], log = o.log and o.log:find(name) ~= nil }
  if axis.log and range[1] and range[1] <= 0 then
    check.fail("option '%srange' must be positive on a logarithmic axis", name)
  end
  return axis
end

---@param series table
---@param o table the options of plot.curves
---@return gfun.plot.panel
return function(series, o)
  local curves, count = read_curves(series)
  if o.labels and #o.labels ~= count and #o.labels ~= #curves then
    check.fail("option 'labels' has %d items, and there are %d curves", #o.labels, count)
  end
  local x, y, traces, layers, names = axis_of("x", o), axis_of("y", o), {}, {}, {}
  for k, curve in ipairs(curves) do
    traces[k], names[curve.name] = trace(curve, x, y), true
  end
  for k, curve in ipairs(curves) do
    local turn = (count > 1 and curve.series or k) - 1
    add_layers(layers, traces[k], {
      style = "line",
      data = traces[k].line,
      colour = style.colours[turn % #style.colours + 1],
      width = 1.8,
      dash = curve.name == "h" and "dashed" or DASHES[turn // #style.colours % #DASHES + 1],
      glyph = GLYPHS[(k - 1) % #GLYPHS + 1],
      label = label_of(curves, k, count, o.labels, names.h),
      marks = o.marks or curve.marks,
    })
  end
  fit(x, 1, traces, x, (o.marks or names.y) and 0.02 or 0)
  fit(y, 2, traces, x, 0.04)
  x.symbol, y.symbol = names.g and "r" or "x", names.h and "g(r), h(r)" or names.g and "g(r)" or "y"
  return { x = x, y = y, layers = layers, legend = o.legend or emptiest_corner(traces, x, y) }
end
