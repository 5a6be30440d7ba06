-- Pictures, drawn by gnuplot.
local check = require("gfun.check")
local curves_panel = require("gfun.plot.curves")
local gnuplot = require("gfun.plot.gnuplot")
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
---@param opts? table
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
---@param opts? table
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

return check.export("plot.", plot)
