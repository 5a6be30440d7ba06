-- What the particle cannot reach is left out of g and capacity, and info.error covers that.
local support = require("support")
local near = support.near

---@param side integer even
---@param make fun(z: gfun.complex): gfun.shape
---@return gfun.shape # parts near the points of a lattice with the spacing 1, about 0
local function lattice(side, make)
  local parts = {}
  for k = 0, side * side - 1 do
    local x, y = k % side - (side - 1) / 2, k // side - (side - 1) / 2
    parts[k + 1] = make(gfun.complex(x + 0.1 * math.sin(7 * k), y + 0.1 * math.cos(5 * k)))
  end
  return shape.union(parts)
end

---@param z gfun.complex
---@return gfun.shape
local function disk(z)
  return shape.disk(z, 0.2)
end

---@param z gfun.complex
---@return gfun.shape
local function slit(z)
  return shape.slit(z - 0.35, z + 0.35)
end

---The field of g leaves nothing out.
---@param D gfun.domain
---@param r number
---@param tol number
---@return gfun.info
local function agrees_with_field(D, r, tol)
  local g, info = solve.g(D, r, { tol = tol })
  local u, field_info = solve.field(D, r, { tol = tol / 30 })
  assert.is_true(info.converged)
  near(g, u(D.base), info.error + field_info.error)
  return info
end

describe("a cloud seen from outside", function()
  for name, make in pairs({ disks = disk, slits = slit }) do
    it("of " .. name .. " has the g of its field, whether or not the circle cuts it", function()
      local D = domain.new({ outside = lattice(18, make), base = -10 })
      agrees_with_field(D, 15, 1e-5)
      agrees_with_field(D, 30, 1e-5)
    end)
  end

  it("takes fewer unknowns than it has parts, and agrees with walks", function()
    local D = domain.new({ outside = lattice(80, disk), base = -45 })
    local g, info = solve.g(D, 110, { tol = 1e-6 })
    assert.is_true(info.converged and info.unknowns < 80 * 80, info.unknowns)
    local walked, walk_info = solve.g(D, 110, { method = "walk", walks = 20000 })
    near(g, walked, walk_info.error)
  end)

  it("keeps the parts along a channel that leads into it", function()
    local E = lattice(20, function(z)
      return math.abs(z.im) < 1 and z.re < 5 and shape.disk(z, 1e-9) or disk(z)
    end)
    agrees_with_field(domain.new({ outside = E, base = { -11, 0 } }), 30, 1e-5)
  end)

  it("adds nothing to the capacity of a circle round it", function()
    local cage = shape.arc(0, 24, 0, 4) | shape.arc(0, 24, 3, 7)
    local capacity, info = solve.capacity(lattice(30, disk) | cage)
    assert.is_true(info.converged)
    near(capacity, 24, info.error)
  end)

  it("has the same digits on any number of threads", function()
    local function g(threads)
      local D = domain.new({ outside = lattice(40, disk), base = -25 })
      local value, info = solve.g(D, 45, { tol = 1e-6, threads = threads })
      return { value, info.error }
    end
    assert.same(g(1), g(2))
  end)
end)

describe("radii past the one where g is 1", function()
  it("share one solve, whose error covers the field's chance of escape", function()
    local D = domain.new({ outside = lattice(24, disk) })
    local info = agrees_with_field(D, 8, 1e-4)
    local g, far_info = solve.g(D, 1000, { tol = 1e-4 })
    assert.same({ 1, info.error, info.unknowns }, { g, far_info.error, far_info.unknowns })
  end)

  -- To reach |x| = r in the strip |y| < 1 has the chance 4 / pi sech(pi r / 2), less a term in its cube.
  it("claim no less than the chance of escape in a strip", function()
    local walls = {}
    for x = -40, 39 do
      walls[#walls + 1] = shape.slit({ x, 1 }, { x + 1, 1 }) | shape.slit({ x, -1 }, { x + 1, -1 })
    end
    local s = solve.sweep(domain.new({ outside = shape.union(walls) }), { from = 4, to = 30, n = 53 },
      { tol = 1e-6 })
    for k, r in ipairs(s.r) do
      assert.is_true(1 - s.g[k] + s.error[k] >= 0.99 * 8 / math.pi * math.exp(-math.pi * r / 2), r)
      assert.is_true(s.error[k] <= 1e-6)
    end
    assert.same({ 1, s.error[40] }, { s.g[53], s.error[53] })
  end)

  it("are not assumed behind a wall with a narrow gap", function()
    local walls = {}
    for k = 1, 70 do
      walls[k] = shape.arc(0, 1, (k - 1) * 6.28 / 70, k * 6.28 / 70)
    end
    local far = shape.disk(50, 1)
    local g, info = solve.g(domain.new({ outside = shape.union(walls) | far }), 20)
    local whole, whole_info = solve.g(domain.new({ outside = shape.arc(0, 1, 0, 6.28) }), 20)
    near(g, whole, info.error + whole_info.error)
    assert.is_true(1 - g > 1e-8)
  end)

  it("have the same digits alone, in a sweep, in any order and on any number of threads", function()
    local E, radii, options = lattice(24, disk), { 2, 3, 4, 5, 6, 7, 9, 30 }, { tol = 1e-4 }
    local s = solve.sweep(domain.new({ outside = E }), radii, { tol = 1e-4, threads = 2 })
    local kept = domain.new({ outside = E })
    for k = #radii, 1, -1 do
      for _, D in ipairs({ kept, domain.new({ outside = E }) }) do
        local g, info = solve.g(D, radii[k], options)
        assert.same({ s.g[k], s.error[k] }, { g, info.error })
      end
    end
  end)
end)
