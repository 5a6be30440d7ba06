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
