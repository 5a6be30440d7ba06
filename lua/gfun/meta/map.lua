---@meta

---Conformal maps, as values that can be called, inverted, differentiated and composed.
---@class gfun.map_module
map = {}

---The map z -> a z + b. It also takes any shape or domain to its image.
---```lua
---print(map.affine(2, 1)(shape.slit(0, 1)):bounds()) --> 1.0 0.0 3.0 0.0
---```
---@param a gfun.point not 0
---@param b? gfun.point default 0
---@return gfun.map f
function map.affine(a, b) end

---The map z -> (a z + b) / (c z + d). It also takes a shape or a domain of lines and circles to its
---image: a pole on a part gives rays or a half-plane, and a pole inside a part of a domain an `inside`.
---```lua
---local D = map.mobius(0, 1, 1, -2)(domain.new({ outside = shape.disk(2, 1) }))
---print(D:distance()) --> 0.5
---```
---@param a gfun.point
---@param b gfun.point
---@param c gfun.point
---@param d gfun.point
---@return gfun.map f
function map.mobius(a, b, c, d) end

---The disk |z| < r less a disk that crosses its circle, onto the upper half-plane. The arc of |z| = r
---goes to the positive numbers, and `f.measure` is the harmonic measure U_r of the other arc.
---```lua
---print(map.lens(1, 0.4, 1.2).measure(0)) --> 0.3545527651...
---```
---@param c gfun.point the centre of the disk that is taken away
---@param R number its radius
---@param r number
---@return gfun.map f
function map.lens(c, R, r) end

---The disk |z| < r less the slit [a, r], onto the upper half-plane: the map psi of Green and Nasser.
---`f.measure` is the harmonic measure V_r of the slit.
---```lua
---print(map.slit_disk(0.4, 0.8).measure(0)) --> 0.2163468959...
---```
---@param a number between -r and r
---@param r number
---@return gfun.map f
function map.slit_disk(a, r) end

---The inside of a Jordan curve onto the unit disk, with the base at 0 and a positive derivative there.
---`info.error` holds for the values all over the domain and its boundary.
---```lua
---local f = map.riemann(domain.new({ inside = shape.polygon({ 1, { 0, 1 }, -1, { 0, -1 } }) }))
---print(f:derivative(0):abs()) --> 1.3110287771...
---```
---@param D gfun.domain bounded and simply connected
---@param opts? gfun.options.map.riemann
---@return gfun.map f
---@return gfun.info info
function map.riemann(D, opts) end

---The plane less straight slits onto the plane less disks, like z + O(1/z); or a half-plane less slits
---onto the unit disk less disks, with the base at 0 and a positive derivative there.
---```lua
---local f, G = map.circular(domain.new({ outside = shape.slit(1, 2) | shape.slit({ 0, 1 }, { -1, 2 }) }))
---print(G.outside:count(), G:contains(f(3))) --> 2 true
---```
---@param D gfun.domain
---@param opts? gfun.options.map.circular
---@return gfun.map f
---@return gfun.domain G the circular domain, whose base is the image of that of D
---@return gfun.info info
function map.circular(D, opts) end

---A map is called on a point or a list of points, and `f * g` is f after g. A point outside its domain,
---or at a pole, is an error.
---```lua
---local f = map.mobius(1, -1, 1, 1) * map.affine(2)
---print(f(1.5).re, #f({ 1, 2, 3 })) --> 0.5 3
---```
---@class gfun.map
---@field domain? gfun.domain where it is defined; nil if an affine or Mobius map acts first
---@field measure? fun(z: gfun.point|gfun.point[]): number|number[] of `lens` and `slit_disk`
---@operator mul(gfun.map): gfun.map
---@overload fun(z: gfun.point): gfun.complex
---@overload fun(points: gfun.point[]): gfun.complex[]
---@overload fun(E: gfun.shape): gfun.shape
---@overload fun(D: gfun.domain): gfun.domain
local Map = {}

---The inverse map.
---```lua
---print(map.affine(2, 1):inverse()(5).re) --> 2.0
---```
---@return gfun.map g
function Map:inverse() end

---The derivative at a point, or at each of a list of points.
---```lua
---print(map.mobius(0, 1, 1, 0):derivative(2).re) --> -0.25
---```
---@param z gfun.point|gfun.point[]
---@return gfun.complex|gfun.complex[] slope
function Map:derivative(z) end
