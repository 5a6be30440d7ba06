---@meta

---Closed sets of the plane, from which domains are made.
---```lua
---local E = shape.slit(1, 2)
---for _ = 1, 32 do
---  E = (E + 2) / 3 | (E + 4) / 3
---end
---print(E:count()) --> 4294967296
---```
---@class gfun.shape_module
shape = {}

---A filled disk.
---```lua
---print(shape.disk({ 2, 1 }, 0.5):bounds()) --> 1.5 0.5 2.5 1.5
---```
---@param c gfun.point the centre
---@param R number the radius
---@return gfun.shape E
function shape.disk(c, R) end

---A segment, in any direction.
---```lua
---print(shape.slit(1, { 2, 1 }))
---```
---@param a gfun.point one end
---@param b gfun.point the other
---@return gfun.shape E
function shape.slit(a, b) end

---A circular slit, counter-clockwise from one angle to another.
---```lua
---print((solve.h(domain.new({ outside = shape.arc(0, 1, 0, math.pi) | shape.disk(4, 1) }), 1)))
---```
---@param c gfun.point the centre
---@param R number the radius
---@param from number
---@param to number
---@return gfun.shape E
function shape.arc(c, R, from, to) end

---An open chain of segments or arcs.
---```lua
---print(shape.polyline({ 1, { 2, 1 }, 3 }):bounds())
---```
---@param points gfun.point[]
---@param opts? gfun.options.shape.polyline
---@return gfun.shape E
function shape.polyline(points, opts) end

---A filled polygon with straight or circular sides, in either orientation. Side k starts at point k.
---```lua
---local square = shape.polygon({ { 1, -1 }, { 3, -1 }, { 3, 1 }, { 1, 1 } })
---local half_disk = shape.polygon({ 1, 3 }, { through = { [1] = { 2, 1 } } })
---print(square, half_disk)
---```
---@param points gfun.point[]
---@param opts? gfun.options.shape.polygon
---@return gfun.shape E
function shape.polygon(points, opts) end

---A filled ellipse.
---```lua
---print(shape.ellipse(3, 2, 1, math.pi / 4):bounds())
---```
---@param c gfun.point the centre
---@param a number the semi-axis in the direction of the angle
---@param b number the other semi-axis
---@param angle? number by default 0
---@return gfun.shape E
function shape.ellipse(c, a, b, angle) end

---The curve f(t), for t from 0 to 1; filled if it is closed. It must be smooth between its `breaks`.
---At those and at its ends it may have a corner or a cusp, or come to rest as t^2 does.
---It is sampled once, here, at about 12,000 values of t. A feature narrower than 1e-4 in t, such as a
---spike, may fall between them: give it a break on each side.
---```lua
---local flower = shape.curve(function(t)
---  return gfun.polar(1 + 0.2 * math.cos(10 * math.pi * t), 2 * math.pi * t)
---end, { closed = true })
---print(domain.new({ inside = flower }):distance())
---local astroid = shape.curve(function(t)
---  return { math.cos(2 * math.pi * t) ^ 3, math.sin(2 * math.pi * t) ^ 3 }
---end, { closed = true, breaks = { 0.25, 0.5, 0.75 } })
---print(("%.9f"):format((solve.capacity(astroid)))) --> 0.750000000
---```
---@param f fun(t: number): gfun.point
---@param opts? gfun.options.shape.curve
---@return gfun.shape E
function shape.curve(f, opts) end

---A half-line.
---```lua
---print((solve.g(domain.new({ outside = shape.ray(1, 0) }), 4)))
---```
---@param a gfun.point its end
---@param angle number its direction
---@return gfun.shape E
function shape.ray(a, angle) end

---The half-plane to the left of the line from a to b.
---```lua
---local above = shape.halfplane({ 0, 1 }, { 1, 1 })
---print(domain.new({ outside = above }):distance()) --> 1.0
---```
---@param a gfun.point
---@param b gfun.point
---@return gfun.shape E
function shape.halfplane(a, b) end

---An infinite sector, counter-clockwise from one angle to another.
---```lua
---print((solve.g(domain.new({ outside = shape.wedge(1, -0.5, 0.5) }), 2)))
---```
---@param apex gfun.point
---@param from number
---@param to number
---@return gfun.shape E
function shape.wedge(apex, from, to) end

---The union of a list of shapes, which may touch or overlap. For two, write `A | B`.
---```lua
---local disks = {}
---for k = 1, 5 do
---  disks[k] = shape.disk(k, 0.4)
---end
---print(shape.union(disks):count()) --> 5
---```
---@param list gfun.shape[]
---@return gfun.shape E
function shape.union(list) end

---Reads a table of disks (`x,y,r`), of slits (`x1,y1,x2,y2`) or of one polygon's vertices (`x,y`).
---```lua
---io.open("disks.csv", "w"):write("x,y,r\n2,0,0.5\n0,3,1\n"):close()
---print(shape.read("disks.csv"):count()) --> 2
---```
---@param path string
---@param opts? gfun.options.shape.read
---@return gfun.shape E
function shape.read(path, opts) end

---A shape is immutable. `A | B` is a union. For a point z, `E + z`, `E - z`, `E * z`, `E / z` and `-E`
---are similar copies, which share E and cost nothing to make.
---@class gfun.shape
---@field kind string "union"; or for a single part its kind, such as "disk"
---@field center? gfun.complex of a single disk or arc
---@field radius? number of a single disk or arc
---@field points? gfun.complex[] the vertices of a single slit, arc, polyline or polygon
---@operator bor(gfun.shape): gfun.shape
---@operator add(gfun.point): gfun.shape
---@operator sub(gfun.point): gfun.shape
---@operator mul(gfun.point): gfun.shape
---@operator div(gfun.point): gfun.shape
---@operator unm: gfun.shape
local Shape = {}

---The number of parts, with each copy counted.
---```lua
---local E = shape.disk(2, 1) | shape.slit(4, 5)
---print((E | -E):count()) --> 4
---```
---@return integer count
function Shape:count() end

---The least box that holds the shape.
---```lua
---print((shape.disk(2, 1) | shape.slit(4, 5)):bounds()) --> 1.0 -1.0 5.0 1.0
---```
---@return number xmin
---@return number ymin
---@return number xmax
---@return number ymax
function Shape:bounds() end

---Iterates over the parts, each as a shape of its own.
---```lua
---for disk in family.ring(3):parts() do
---  print(disk.center, disk.radius)
---end
---```
---@return fun(): gfun.shape? iterator
function Shape:parts() end

---The mirror image in the real axis.
---```lua
---print(shape.disk({ 1, 2 }, 1):conj().center) --> 1-2i
---```
---@return gfun.shape E
function Shape:conj() end
