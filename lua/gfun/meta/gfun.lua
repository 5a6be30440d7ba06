---@meta gfun

---A number, a complex, or `{ x, y }`.
---@alias gfun.point number|gfun.complex|number[]

---Harmonic measure in the plane. Build a set from `shape` or `family`, make a `domain` of it, and
---`solve` there. A point is a number, a `gfun.complex` or `{ x, y }`; angles are radians; options come
---last, in a table.
---```lua
---local D = domain.new({ outside = shape.disk(2, 1) | shape.slit(-3, -1) })
---print(solve.g(D, 2.5))
---print((solve.sweep(D, { from = 1, to = 4, n = 7 })))
---```
---@class gfun
---@field version string
---@field i gfun.complex the imaginary unit
gfun = { shape = shape, domain = domain, solve = solve, map = map }

family = require("gfun.family")
plot = require("gfun.plot")
gfun.family, gfun.plot = family, plot

---The complex number x + iy. With one argument, that point as a complex.
---```lua
---print(gfun.complex(3, 4):abs()) --> 5.0
---```
---@param x gfun.point
---@param y? number
---@return gfun.complex z
function gfun.complex(x, y) end

---The complex number of modulus r at an angle.
---```lua
---print(gfun.polar(2, math.pi / 3).im) --> 1.7320508075...
---```
---@param r number
---@param angle number
---@return gfun.complex z
function gfun.polar(r, angle) end

---Reads a saved sweep back, from CSV or JSON. The numbers are restored exactly.
---```lua
---local s = solve.sweep(domain.new({ outside = shape.disk(2, 1) }), { 2, 3 })
---s:save("disk.json")
---print(gfun.load("disk.json").g[1] == s.g[1]) --> true
---```
---@param path string
---@param opts? gfun.options.gfun.load
---@return gfun.sweep s
function gfun.load(path, opts) end

---Prints help on a function, a module, a value of gfun, or the name of one.
---```lua
---help("shape.disk")
---help(domain)
---```
---@param topic? any
function gfun.help(topic) end

help = gfun.help

return gfun
