-- Pictures, drawn by gnuplot.
local check = require("gfun.check")
local curves_panel = require("gfun.plot.curves")
local add_field = require("gfun.plot.field")
local gnuplot = require("gfun.plot.gnuplot")
local map_panels = require("gfun.plot.grid")
local plane = require("gfun.plot.plane")
local style = require("gfun.plot.style")

---Pictures, in a file or in the terminal. Each function returns true; or false, after a warning,
---if gnuplot is not installed.
---@class gfun.plot
local plot = {}

local check_domain, check_radius = check.object("domain"), check.between(0, 1e60)

local curves_options = check.options("plot.curves", style.options, {
  { "log", check.choice("x", "y", "xy"), "the axes that are logarithmic" },
  { "marks", check.boolean, "whether to mark each point", false },
})

---Draws g, and h where a sweep has it, with jumps as jumps; or any lists `{ x =, y = }`.
---```lua
---local s = solve.sweep(domain.new({ outside = family.spiral(3) }), { from = 0, to = 5, n = 40 })
---plot.curves({ s }, { file = "g.svg", labels = { "three disks" } })
---```
---@param sweeps table a sweep, `{ x = list, y = list }`, or a list of them
---@param opts? gfun.options.plot.curves
---@return boolean drawn
function plot.curves(sweeps, opts)
  local o = curves_options(opts)
  o.size = o.size or { 6, 4 }
  return gnuplot.draw({ curves_panel(sweeps, o) }, o)
end

-- The entries of a legend: the user's, then the usual ones.
local function legend_labels(o, ...)
  local labels = { ... }
  if o.labels and #o.labels > #labels then
    check.fail("option 'labels' has %d items, and the legend has %d entries", #o.labels, #labels)
  end
  return table.move(o.labels or {}, 1, #(o.labels or {}), 1, labels)
end

local domain_options = check.options("plot.domain", style.options, {
  { "r", check_radius, "the capture radius" },
})

---Draws a domain and its base. With `r` it adds the capture circle, and gives the two kinds of
---boundary of the captured region two colours.
---```lua
---plot.domain(domain.new({ outside = family.ring(4) }), { r = 5, file = "ring.svg" })
---```
---@param D gfun.domain
---@param opts? gfun.options.plot.domain
---@return boolean drawn
function plot.domain(D, opts)
  check_domain(D, "D")
  local o = domain_options(opts)
  local panel = plane.panel(plane.extent(D, o.r), o)
  local labels = o.r and legend_labels(o, "boundary", "capture circle", "base") or legend_labels(o, "base")
  plane.add_domain(panel, D, o.r, labels)
  plane.add_point(panel, D.base, labels[#labels])
  o.size = o.size or plane.size({ panel }, o, 1, 1.1)
  return gnuplot.draw({ panel }, o)
end

local field_options = check.options("plot.field", style.options, {
  { "n", check.integer(10, 2000), "the pixels along the longer side", 400 },
  { "levels", check.integer(0, 200), "the number of level lines", 9 },
  { "range", style.range, "`{ low, high }` of the colours (default: that of the values)" },
})

---Draws a field in colours, with level lines.
---```lua
---local u = solve.field(domain.new({ outside = family.spiral(3) }), 4)
---plot.field(u, { file = "field.png", n = 100 })
---```
---@param u gfun.field
---@param opts? gfun.options.plot.field
---@return boolean drawn
function plot.field(u, opts)
  local D, o = check.object("field")(u, "u").domain, field_options(opts)
  local panel = plane.panel(plane.extent(D, u.r, true), o, not (u.r or plane.is_bounded(D)) and 0.3)
  add_field(panel, u, o)
  plane.add_circle(panel, D.base, u.r, true)
  plane.add_domain(panel, D)
  plane.add_point(panel, D.base, legend_labels(o, false)[1])
  o.size = o.size or plane.size({ panel }, o, 1.7, o.labels and 1.1 or 0.8)
  return gnuplot.draw({ panel }, o)
end

local map_options = check.options("plot.map", style.options, {
  { "grid", check.choice("square", "polar"), "the grid; a polar one is about the base", "square" },
  { "lines", check.integer(2, 200), "the number of lines in each direction", 24 },
  { "urange", style.range, "`{ low, high }` of the image's horizontal axis" },
  { "vrange", style.range, "`{ low, high }` of its vertical axis" },
})

---Draws a grid in the domain of a map, and beside it the image of that grid.
---```lua
---plot.map(map.mobius(1, -1, 1, 3), { file = "map.svg", lines = 12 })
---```
---@param f gfun.map
---@param opts? gfun.options.plot.map
---@return boolean drawn
function plot.map(f, opts)
  check.object("map")(f, "f")
  local o = map_options(opts)
  local source, image = map_panels(f, o)
  local labels = legend_labels(o, false, false)
  source.layers[1].label, image.layers[1].label = labels[1], labels[2]
  o.size = o.size or plane.size({ source, image }, o, 0.9, o.labels and 1.1 or 0.8)
  return gnuplot.draw({ source, image }, o)
end

local paths_options = check.options("plot.paths", style.options)

local function add_paths(panel, paths, hit, colour, label)
  local lines, ends = {}, {}
  for k, path in ipairs(paths) do
    local points = check.list(check.point)(table.move(path, 1, #path, 1, {}), "path " .. k)
    if points[1] and (path.hit or false) == hit then
      for _, z in ipairs(points) do
        style.add(lines, z.re, z.im)
      end
      style.lift(lines)
      style.add(ends, points[#points].re, points[#points].im)
    end
  end
  local glyph = hit and "+" or "."
  plane.add(panel, { style = "line", data = lines, colour = colour, width = 0.5, glyph = glyph })
  return { style = "marks", data = ends, colour = colour, width = 0.7, glyph = glyph, label = label }
end

---Draws Brownian paths in their domain: those that meet the boundary in one colour, and those that
---reach the capture circle in another.
---```lua
---local paths = solve.paths(domain.new({ outside = family.ring(4) }), 7, { walks = 3, step = 0.3 })
---plot.paths(paths, { file = "paths.png" })
---```
---@param paths table the result of `solve.paths`
---@param opts? gfun.options.plot.paths
---@return boolean drawn
function plot.paths(paths, opts)
  local ok = type(paths) == "table" and check.kind(paths.domain) == "domain"
  local D = check.expect(ok, "the paths", "a result of solve.paths", paths).domain
  local r, o = check_radius(paths.r, "their radius"), paths_options(opts)
  local panel, labels = plane.panel(plane.extent(D, r, true), o), legend_labels(o, "hit", "captured", "base")
  local captured = add_paths(panel, paths, false, style.blue, labels[2])
  local hit = add_paths(panel, paths, true, style.vermilion, labels[1])
  plane.add_circle(panel, D.base, r)
  plane.add_domain(panel, D)
  plane.add(panel, hit)
  plane.add(panel, captured)
  plane.add_point(panel, D.base, labels[3])
  o.size = o.size or plane.size({ panel }, o, 1, 1.1)
  return gnuplot.draw({ panel }, o)
end

return check.export("plot.", plot)
