---@meta

---Questions about a Brownian particle released at a domain's base. A solve returns its value and then
---an `info`. Where `tol` cannot be met, it returns its best value, sets `info.converged` to false and
---writes a warning to standard error.
---@class gfun.solve_module
solve = {}

---The probability g(r) that the particle meets the boundary before the circle of radius r. It is
---right-continuous in r.
---```lua
---local g, info = solve.g(domain.new({ outside = shape.disk(2, 1) }), 2)
---print(g, info.converged) --> 0.383396061...
---```
---@param D gfun.domain
---@param r number the capture radius
---@param opts? gfun.options.solve.g
---@return number g
---@return gfun.info info
function solve.g(D, r, opts) end

---The probability h(r) that the particle first meets the boundary within distance r of the base. No
---circle stops it. It is right-continuous in r.
---```lua
---print(solve.h(domain.new({ outside = shape.disk(2, 1) }), 2))
---```
---@param D gfun.domain
---@param r number
---@param opts? gfun.options.solve.h
---@return number h
---@return gfun.info info
function solve.h(D, r, opts) end

---Computes g, and h if asked, at many radii, on all cores. Given `{ from =, to = }` without `n`, it
---chooses radii that draw kinks and jumps right.
---```lua
---local D = domain.new({ outside = shape.disk(2, 1) })
---local s = solve.sweep(D, { from = 1, to = 4, n = 7 }, { h = true })
---print(s.r[3], s.g[3], s.h[3]) --> 2.0 0.383396061...
---```
---@param D gfun.domain
---@param radii number[]|gfun.options.radii a list, or a range
---@param opts? gfun.options.solve.sweep
---@return gfun.sweep s
---@return gfun.info info for the worst radius
function solve.sweep(D, radii, opts) end

---The probability u(z) of meeting the boundary before the circle of radius r, from any start z. So
---`u(D.base)` is g(r).
---```lua
---local u = solve.field(domain.new({ outside = shape.disk(2, 1) }), 2)
---print(u(0), u({ 0.5, 0.5 })) --> 0.383396061...
---```
---@param D gfun.domain
---@param r number the capture radius
---@param opts? gfun.options.solve.field
---@return gfun.field u
---@return gfun.info info
function solve.field(D, r, opts) end

---The bounded harmonic function with the boundary values f(z), which may have jumps and kinks. f is
---read at some 30,000 points, and on every part of a set of up to two million; a feature that falls
---between those points is not seen. On a larger set it is only sampled: a warning says so, and
---`info.unread` counts the edges concerned.
---```lua
---local u = solve.dirichlet(domain.new({ inside = shape.disk(0, 1) }), function(z)
---  return z.re ^ 2
---end)
---print(("%.9f"):format(u(0.5))) --> 0.625000000
---```
---@param D gfun.domain
---@param f fun(z: gfun.complex): number
---@param opts? gfun.options.solve.dirichlet
---@return gfun.field u
---@return gfun.info info
function solve.dirichlet(D, f, opts) end

---Green's function with its pole at the base. It is positive, and near the pole like -log|z - base|.
---```lua
---local G = solve.green(domain.new({ inside = shape.disk(0, 1) }))
---print(G(0.5)) --> 0.693147180...
---```
---@param D gfun.domain
---@param opts? gfun.options.solve.green
---@return gfun.field G
---@return gfun.info info
function solve.green(D, opts) end

---The harmonic measure, at the base, of the boundary that lies in a shape.
---```lua
---local near, far = shape.disk(2, 1), shape.disk(-4, 1)
---print(solve.measure(domain.new({ outside = near | far }), near))
---```
---@param D gfun.domain
---@param part gfun.shape
---@param opts? gfun.options.solve.measure
---@return number measure
---@return gfun.info info
function solve.measure(D, part, opts) end

---The logarithmic capacity of a bounded set. Here `tol` is relative.
---```lua
---print(("%.9f"):format((solve.capacity(shape.slit(0, 1))))) --> 0.250000000
---```
---@param E gfun.shape
---@param opts? gfun.options.solve.capacity
---@return number capacity
---@return gfun.info info
function solve.capacity(E, opts) end

---Sample Brownian paths from the base, for `plot.paths`. Each is a list of points that ends on the
---boundary, and then has `hit` true, or on the circle of radius r.
---```lua
---local paths = solve.paths(domain.new({ outside = shape.disk(2, 1) }), 3, { walks = 5 })
---print(#paths, paths[1][1], paths[1].hit) --> 5 0+0i
---```
---@param D gfun.domain
---@param r number the capture radius
---@param opts? gfun.options.solve.paths
---@return table paths a list of them, with the fields `domain` and `r`
function solve.paths(D, r, opts) end

---What a solve says of its own result.
---```lua
---local _, info = solve.g(domain.new({ outside = shape.slit(1, 2) }), 3, { tol = 1e-6 })
---print(info.method, info.error <= 1e-6) --> green true
---```
---@class gfun.info
---@field error number an estimate that the true error does not exceed; for "walk", four standard errors
---@field converged boolean whether `tol` was met
---@field method string
---@field unknowns integer the size of the linear system
---@field seconds number the time taken
---@field resumed? integer of a sweep: the radii taken from its checkpoint

---The result of `solve.sweep`: arrays with an item for each radius. `#s` is their length, and `print(s)`
---shows them as a table.
---@class gfun.sweep
---@field r number[]
---@field g number[]
---@field h? number[] if the option `h` was set
---@field error number[] for each radius, as `info.error`
---@field jumps integer[] the rows that follow a jump
---@field missed? integer[] the rows that did not meet `tol`; CSV keeps neither this nor the next three
---@field converged? boolean whether all rows met `tol`
---@field options? table the options with which it was computed
---@field version? string of the gfun that computed it
---@operator len: integer
local Sweep = {}

---Writes the sweep as CSV or JSON, with every digit. A failure leaves any old file whole.
---```lua
---solve.sweep(domain.new({ outside = shape.slit(1, 2) }), { from = 1, to = 3, n = 5 }):save("slit.csv")
---print(io.lines("slit.csv")()) --> r,g,error
---```
---@param path string ends in .csv or .json
---@param opts? gfun.options.sweep.save
function Sweep:save(path, opts) end

---A harmonic function, from `solve.field`, `solve.dirichlet` or `solve.green`. Call it on a point, or on
---a list of points for a table of values. It is accurate up to the boundary, and nil outside.
---```lua
---local u = solve.field(domain.new({ outside = shape.disk(2, 1) }), 4)
---local values = u({ { 0, 0 }, { 2, 0 }, { 0, 3 } })
---print(values[2], values[1] > values[3]) --> nil true
---```
---@class gfun.field
---@field domain gfun.domain
---@field r? number the capture radius, if it has one
---@overload fun(z: gfun.point): number?
---@overload fun(points: gfun.point[]): table<integer, number>
