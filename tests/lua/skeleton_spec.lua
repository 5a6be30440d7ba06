-- Groups that touch their neighbours, reduced to skeletons: large polygons and deep recursions.
local support = require("support")
local near, flattened = support.near, support.flattened

local i = gfun.i

local function flower(sides)
  local points = {}
  for k = 1, sides do
    local t = 2 * math.pi * k / sides
    points[k] = gfun.polar(1 + 0.3 * math.cos(5 * t) + 0.05 * math.sin(37 * t), t)
  end
  return shape.polygon(points)
end

local function koch_curve(level)
  local peak = gfun.complex(0.5, math.sqrt(3) / 6)
  return family.ifs(shape.slit(0, 1), { { peak, 0, conj = true }, { 1 - peak, peak, conj = true } }, level)
end

-- A sweep takes skeletons where a single radius still takes every edge.
local function assert_sweep_agrees(D, flat, radii, tol)
  local sweep, info = solve.sweep(D, radii, { tol = tol })
  assert.is_true(info.converged)
  for k, r in ipairs(radii) do
    local g, single = solve.g(flat, r, { tol = tol / 10 })
    near(sweep.g[k], g, info.error + single.error, ("g(%g)"):format(r))
  end
end

describe("a deep recursion whose copies touch", function()
  -- The limits are those of an independent prototype, with point masses in NumPy.
  it("has the capacities of Koch's snowflake and curve, within its errors", function()
    for _, tol in ipairs({ 1e-3, 1e-5, 1e-7 }) do
      for E, truth in pairs({ [family.koch(30)] = 0.9050540054, [koch_curve(60)] = 0.2851841976 }) do
        local capacity, info = solve.capacity(E, { tol = tol })
        assert.is_true(info.converged)
        near(capacity, truth, info.error + 1e-10)
      end
    end
  end)

  it("has g inside the snowflake, however fine that is", function()
    for _, level in ipairs({ 30, 100 }) do
      local g, info = solve.g(domain.new({ inside = family.koch(level) }), 0.8, { tol = 1e-5 })
      assert.is_true(info.converged)
      near(g, 0.823930, info.error + 2e-6)
    end
  end)

  -- Its gaps are so narrow that the capacity is within 1e-9 of the whole interval's.
  it("has the capacity of a fat Cantor set", function()
    local capacity, info = solve.capacity(family.cantor(30, { ratio = 0.5 - 1e-6 }), { tol = 1e-6 })
    near(capacity, 0.25, info.error + 1e-9)
  end)

  it("agrees with its edges one by one, where other parts touch and cross it", function()
    local E = koch_curve(9) | shape.slit(1, 1 + i) | shape.slit(0.3 - 0.2 * i, 0.45 + 0.4 * i)
    local base = 0.7 + 0.6 * i
    local flat = domain.new({ outside = flattened(E), base = base })
    assert_sweep_agrees(domain.new({ outside = E, base = base }), flat, { 0.6, 1.2 }, 1e-7)
  end)

  it("is refused by name where nothing can be shared", function()
    local maps = { { (1 + i) / 2, 0 }, { (1 - i) / 2, (1 + i) / 2 } } -- Levy's curve overlaps itself
    support.fails(function()
      solve.capacity(family.ifs(shape.slit(0, 1), maps, 24))
    end, "too large")
  end)
end)

describe("a polygon of many sides", function()
  it("gives in a sweep what it gives at one radius", function()
    local D = domain.new({ inside = flower(500) })
    assert_sweep_agrees(D, D, { 0.8, 1.1 }, 1e-8)
  end)

  it("gives the same digits on any number of threads, and in any order", function()
    local function swept(radii, threads)
      return solve.sweep(domain.new({ inside = flower(500) }), radii, { tol = 1e-5, threads = threads }).g
    end
    local all = swept({ 0.8, 1, 1.2 }, 1)
    assert.are.same(all, swept({ 0.8, 1, 1.2 }, 3))
    assert.are.equal(all[3], swept({ 1.2 }, 2)[1])
  end)

  it("is right where its sides lie on those of another part", function()
    local P = flower(450)
    local D = domain.new({ outside = P | shape.polyline(table.move(P.points, 20, 90, 1, {})), base = 2 })
    assert_sweep_agrees(D, domain.new({ outside = P, base = 2 }), { 3 }, 1e-6)
  end)
end)
