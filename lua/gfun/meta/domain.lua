---@meta

---Where the Brownian particle moves: a connected open set with a basepoint.
---@class gfun.domain_module
domain = {}

---The component, round the base, of what lies inside one shape and outside another. Either may be left
---out.
---```lua
---local D = domain.new({ inside = shape.disk(0, 5), outside = shape.slit(1, 2), base = { 0, 1 } })
---print(D:distance()) --> 1.4142135623...
---```
---@param description gfun.options.domain.new
---@return gfun.domain D
function domain.new(description) end

---A domain is immutable. Every radius is measured from its base.
---@class gfun.domain
---@field base gfun.complex the basepoint
---@field outside? gfun.shape as it was given
---@field inside? gfun.shape as it was given
local Domain = {}

---Whether a point lies in the domain.
---```lua
---local D = domain.new({ outside = shape.disk(2, 1) })
---print(D:contains(0.5), D:contains(2)) --> true false
---```
---@param z gfun.point
---@return boolean inside
function Domain:contains(z) end

---The distance from the base to the boundary. Below this radius g and h are 0.
---```lua
---print(domain.new({ outside = shape.disk(2, 1) }):distance()) --> 1.0
---```
---@return number r
function Domain:distance() end

---Counts the parts that the circle of radius r encloses, and those that it crosses.
---```lua
---local regime = domain.new({ outside = family.spiral(10) }):regime(5.1)
---print(regime.enclosed, regime.crossed) --> 4 1
---```
---@param r number
---@return { enclosed: integer, crossed: integer } regime
function Domain:regime(r) end

---The radii at which the regime changes, in rising order.
---```lua
---print(table.unpack(domain.new({ outside = shape.disk(2, 1) }):breakpoints())) --> 1.0 3.0
---```
---@return number[] radii
function Domain:breakpoints() end

---The domain of the same shapes round another base.
---```lua
---print(domain.new({ outside = shape.disk(2, 1) }):with_base(-1):distance()) --> 2.0
---```
---@param z gfun.point
---@return gfun.domain D
function Domain:with_base(z) end
