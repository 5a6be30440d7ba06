-- The rows of `make bench`, in order.

---@class BenchRow
---@field name string
---@field threads integer
---@field most number? the target, in LU
---@field megabytes number? the target for peak memory
---@field work (fun(threads: integer): fun())? prepares, and returns what is timed
---@field program string? a program under the build folder that prints seconds, error and MB instead
---@field warns boolean? its solve is meant to miss tol, so the warnings are not shown
---@field against string? the name of an earlier row, whose time this one's is divided by
---@field ratio number? the target for that quotient
---@field memory_ratio number? and for that of their peak memories

---@param n integer
---@return gfun.shape # n by n small disks, each a little off its lattice point
local function cloud(n)
  local disks = {}
  for k = 0, n * n - 1 do
    local i, j = k // n, k % n
    local x, y = 2 + i + 0.2 * math.sin(7 * i + 3 * j), j - n / 2 + 0.2 * math.cos(5 * i + 11 * j)
    disks[k + 1] = shape.disk({ x, y }, 0.15)
  end
  return shape.union(disks)
end

---@param level integer
---@return gfun.shape # the Cantor set as unrelated slits
local function flat_cantor(level)
  local slits = {}
  for part in family.cantor(level):parts() do
    slits[#slits + 1] = shape.slit(table.unpack(part.points))
  end
  return shape.union(slits)
end

---@return gfun.shape
local function square()
  return shape.polygon({ { 1, -0.5 }, { 2, -0.5 }, { 2, 0.5 }, { 1, 0.5 } })
end

---@param sides integer
---@return gfun.shape # a polygon with five large petals, and 37 ripples along them
local function flower(sides)
  local vertices = {}
  for k = 1, sides do
    local t = 2 * math.pi * (k - 1) / sides
    local radius = 1 + 0.3 * math.cos(5 * t) + 0.05 * math.sin(37 * t)
    vertices[k] = { radius * math.cos(t), radius * math.sin(t) }
  end
  return shape.polygon(vertices)
end

---Times one call of solve[question], with the making of its domain; the shape is made beforehand.
---@param side "outside"|"inside" where the domain lies
---@param question string
---@param make fun(size: integer): gfun.shape
---@param size integer?
---@param argument number|table|function the radii, or the boundary values
---@param options table?
---@return fun(threads: integer): fun()
local function solving_on(side, question, make, size, argument, options)
  return function(threads)
    local E, all = make(size), { threads = threads }
    for name, value in pairs(options or {}) do
      all[name] = value
    end
    return function()
      local _, info = solve[question](domain.new({ [side] = E + 0 }), argument, all)
      assert(info.converged or all.n, "the solve did not converge")
    end
  end
end

---@return fun(threads: integer): fun()
local function solving(...)
  return solving_on("outside", ...)
end

---@return fun(threads: integer): fun()
local function solving_inside(...)
  return solving_on("inside", ...)
end

---@param threads integer
---@return fun()
local function snowflake_capacity(threads)
  local E = family.koch(30)
  return function()
    local _, info = solve.capacity(E + 0, { tol = 1e-9, threads = threads })
    assert(info.converged, "the solve did not converge")
  end
end

---@return fun(z: gfun.complex): number # a table of 360 values by angle, interpolated linearly
local function tabulated()
  local values = {}
  for k = 0, 360 do
    values[k] = math.sin(3 * math.rad(k)) + 0.1 * math.cos((k % 360) ^ 2)
  end
  return function(z)
    local degrees = math.deg(math.atan(z.im, z.re)) % 360
    local k = math.min(math.floor(degrees), 359)
    return values[k] + (degrees - k) * (values[k + 1] - values[k])
  end
end

---No mesh resolves these values, so the solve is not expected to converge.
---@param threads integer
---@return fun()
local function cosine_on_line(threads)
  return function()
    local D = domain.new({ outside = shape.halfplane({ 0, 1 }, { 1, 1 }) })
    solve.dirichlet(D, function(z) return math.cos(z.re) end, { threads = threads })
  end
end

---@param threads integer
---@return fun()
local function spiral_field(threads)
  local D, grid = domain.new({ outside = family.spiral(10) }), {}
  for k = 0, 500 * 500 - 1 do
    grid[k + 1] = gfun.complex(k % 500 - 249.5, k // 500 - 249.5) * (10.1 / 250)
  end
  return function()
    solve.field(D, 10.1, { threads = threads })(grid)
  end
end

---@param threads integer
---@return fun()
local function spiral_h(threads)
  local E = family.spiral(10)
  return function()
    local D = domain.new({ outside = E })
    for k = 1, 1000 do
      solve.h(D, 0.0105 * k, { threads = threads })
    end
  end
end

---@param between boolean whether solve.g on another domain follows each solve.h
---@return fun(threads: integer): fun()
local function ten_h(between)
  return function(threads)
    local E, other = family.koch(2) + 3, domain.new({ outside = shape.disk(2, 1) })
    return function()
      local D = domain.new({ outside = E })
      for k = 1, 10 do
        solve.h(D, 2 + 0.2 * k, { threads = threads })
        if between then
          solve.g(other, 2, { threads = threads })
        end
      end
    end
  end
end

local spiral, cantor, dust = family.spiral, family.cantor, family.dust
local spiral_sweep = solving("sweep", spiral, 10, { from = 0.07, to = 14, n = 200 })
local steps, loose = { from = 1, to = 2.2, n = 200 }, { tol = 1e-8 }
local neumann = { method = "neumann" }
local petals = { from = 0.65, to = 1.35, n = 200 }
local flower_sweep = solving_inside("sweep", flower, 2000, petals)

---@type BenchRow[]
return {
  { name = "spiral of ten, 200 radii", threads = 1, most = 2, megabytes = 100, work = spiral_sweep },
  { name = "the same on two threads", threads = 2, work = spiral_sweep,
    against = "spiral of ten, 200 radii", ratio = 0.6 },
  { name = "spiral of ten, r = 12", threads = 1, most = 0.1, work = solving("g", spiral, 10, 12) },
  { name = "Cantor level 5, 200 radii", threads = 1, most = 8, work = solving("sweep", cantor, 5, steps) },
  { name = "ring of ten, r = 5", threads = 1, most = 3, work = solving("g", family.ring, 10, 5) },
  { name = "start-up", threads = 1, most = 1, work = function()
    return function() assert(os.execute("exec " .. arg[-1] .. " -e ''")) end
  end },
  { name = "square, r = 3", threads = 1, most = 1.5, work = solving("g", square, nil, 3) },
  { name = "h on the spiral, 1000 radii", threads = 1, most = 1, work = spiral_h },
  { name = "ten h on a snowflake", threads = 1, work = ten_h(false) },
  { name = "ten h, another domain between", threads = 1, work = ten_h(true),
    against = "ten h on a snowflake", ratio = 1.5 },
  { name = "field of the spiral, 500 x 500", threads = 1, most = 25, work = spiral_field },
  { name = "walk, spiral, 10^6 walks", threads = 1, most = 100,
    work = solving("g", spiral, 10, 12, { method = "walk", walks = 1000000 }) },
  { name = "neumann, spiral, n = 4096", threads = 1, most = 500,
    work = solving("g", spiral, 10, 10.1, { method = "neumann", n = 4096 }) },
  { name = "neumann, spiral, by tol", threads = 1, most = 15,
    work = solving("g", spiral, 10, 10.1, neumann) },
  { name = "neumann, Cantor level 5", threads = 1, most = 50, work = solving("g", cantor, 5, 2.2, neumann) },
  { name = "Cauchy sum, 10^5 on circles", threads = 1, program = "cauchy circles 100000 1" },
  { name = "Cauchy sum, 10^6 on circles", threads = 1, most = 50, megabytes = 500,
    program = "cauchy circles 1000000 1", against = "Cauchy sum, 10^5 on circles", ratio = 12 },
  { name = "Cauchy sum, the same on two threads", threads = 2, program = "cauchy circles 1000000 2",
    against = "Cauchy sum, 10^6 on circles", ratio = 0.6 },
  { name = "Cauchy sum, 10^6 in a square", threads = 1, most = 100, program = "cauchy square 1000000 1" },
  { name = "Cantor level 32, 200 radii", threads = 2, most = 50, megabytes = 200,
    work = solving("sweep", cantor, 32, steps) },
  { name = "flat Cantor level 16, 200 radii", threads = 2, most = 500, megabytes = 1000,
    work = solving("sweep", flat_cantor, 16, steps) },
  { name = "dust(12), r = 2.5", threads = 2, most = 100, work = solving("g", dust, 12, 2.5, loose) },
  { name = "dust(12), r = 1.9", threads = 2, most = 100, work = solving("g", dust, 12, 1.9, loose) },
  { name = "cloud(32), r = 150", threads = 2, work = solving("g", cloud, 32, 150, loose) },
  { name = "cloud(100), r = 150", threads = 2, most = 1000, megabytes = 2000,
    work = solving("g", cloud, 100, 150, loose),
    against = "cloud(32), r = 150", ratio = 20, memory_ratio = 12 },
  { name = "cloud(100), r = 60", threads = 2, most = 1000, megabytes = 2000,
    work = solving("g", cloud, 100, 60, loose) },
  { name = "cloud(316), r = 450", threads = 1, most = 1500, work = solving("g", cloud, 316, 450, loose) },
  { name = "random(1000), 200 radii", threads = 1, most = 600,
    work = solving("sweep", family.random, 1000, { from = 1, to = 25, n = 200 }) },
  { name = "flower(2000), r = 1.1", threads = 1, most = 60, work = solving_inside("g", flower, 2000, 1.1) },
  { name = "flower(2000), 200 radii", threads = 1, most = 1200, megabytes = 500, work = flower_sweep },
  { name = "flower(2000), the same on two threads", threads = 2, work = flower_sweep,
    against = "flower(2000), 200 radii", ratio = 0.6 },
  { name = "flower(20000), 200 radii", threads = 1, work = solving_inside("sweep", flower, 20000, petals),
    against = "flower(2000), 200 radii", ratio = 5, memory_ratio = 12 },
  { name = "flower(2000), h", threads = 1, most = 100, work = solving_inside("h", flower, 2000, 1.1) },
  { name = "flower(2000), dirichlet", threads = 1, most = 150,
    work = solving_inside("dirichlet", flower, 2000, function(z) return math.log(z:abs()) end) },
  { name = "koch(30), capacity", threads = 1, most = 300, work = snowflake_capacity },
  { name = "inside koch(30), r = 0.8", threads = 1, most = 500,
    work = solving_inside("g", family.koch, 30, 0.8, { tol = 1e-6 }) },
  { name = "dirichlet, a table on a circle", threads = 1, most = 25,
    work = solving_inside("dirichlet", function() return shape.disk(0, 1) end, nil, tabulated()) },
  { name = "dirichlet, cos x on a line", threads = 1, most = 200, warns = true, work = cosine_on_line },
}
