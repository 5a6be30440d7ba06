-- Recursions whose copies touch, against their flat expansions.
local support = require("support")
local files = require("files")
local near, fails = support.near, support.fails

local PEAK = gfun.complex(0.5, math.sqrt(3) / 6)

local function bounds_are(E, ...)
  for k, expected in ipairs({ ... }) do
    near(select(k, E:bounds()), expected, 1e-14, "bound " .. k)
  end
end

local function inside(E, base)
  return domain.new({ inside = E, base = base })
end

local function outside(E, base)
  return domain.new({ outside = E, base = base })
end

describe("the filled snowflake", function()
  local path = files.folder(before_each, after_each)

  it("is one polygon at any level", function()
    for _, level in ipairs({ 3, 30, 121 }) do
      local E = family.koch(level)
      assert.same({ "polygon", 1 }, { E.kind, E:count() })
      bounds_are(E, -math.sqrt(0.75), -1, math.sqrt(0.75), 1)
      bounds_are(family.koch(level, { filled = false }), -math.sqrt(0.75), -1, math.sqrt(0.75), 1)
      near(inside(E):distance(), math.sqrt(1 / 3), 1e-15)
      near(outside(E, { 0, 3 }):distance(), 2, 1e-15)
      near(inside(E):breakpoints()[2], 1, 1e-15)
      fails(function()
        return outside(E, { 0, 0.99 })
      end, "lies inside the polygon of")
      fails(function()
        return inside(E, 0.6)
      end, "lies outside the polygon of")
    end
  end)

  it("has the inside of its listed polygon, under similarities", function()
    math.randomseed(12)
    local shared = family.koch(4)
    local listed = shape.polygon(shared.points)
    for _ = 1, 300 do
      local a = gfun.polar(1 + math.random(), 7 * math.random())
      local z = gfun.polar(2 * math.random(), 7 * math.random())
      local is_inside, D = pcall(inside, shared:conj() * a, z)
      assert.equal(is_inside, (pcall(inside, listed:conj() * a, z)))
      D = is_inside and D or outside(shared:conj() * a, z)
      near(D:distance(), (is_inside and inside or outside)(listed:conj() * a, z):distance(), 1e-15)
    end
  end)

  it("has the measures and the images of its listed polygon", function()
    local shared, tol = family.koch(3), { tol = 1e-6 }
    local listed = shape.polygon(shared.points)
    near(solve.g(inside(shared, 0.5), 0.1, tol), solve.g(inside(listed, 0.5), 0.1, tol), 2e-6)
    local f = map.mobius(0, 1, 1, -3)
    assert.same({ f(listed):bounds() }, { f(shared):bounds() })
  end)

  it("closes up beside a base that is close to a joint", function()
    local base = math.sqrt(1 / 3) - 1e-7
    assert.is_false(outside(family.koch(3, { filled = false }), base):contains(2))
    local g, info = solve.g(inside(family.koch(3), base), 1e-6)
    near(g, solve.g(inside(shape.polygon(family.koch(3).points), base), 1e-6), 1e-8 + info.error)
  end)

  it("resumes the checkpoint of its listed polygon", function()
    local radii, opts = { 0.1, 0.2 }, { checkpoint = path("koch.csv") }
    solve.sweep(inside(shape.polygon(family.koch(3).points) * 1 + 0), radii, opts)
    assert.equal(2, #solve.sweep(inside(family.koch(3)), radii, opts))
    assert.is_false((pcall(solve.sweep, inside(family.koch(4)), radii, opts)))
  end)
end)

describe("family.ifs", function()
  it("applies each map, with its reflection", function()
    local maps = { { PEAK, 0, conj = true }, { 1 - PEAK, PEAK, conj = true } }
    local curve = family.ifs(shape.slit(0, 1), maps, 60)
    assert.equal(1 << 60, curve:count())
    bounds_are(curve, 0, 0, 1, PEAK.im)
    bounds_are(family.ifs(shape.disk(2, 1), maps, 0), 1, -1, 3, 1)
  end)

  it("keeps its hulls tight where the copies turn", function()
    local dragon = family.ifs(shape.slit(0, 1), { { { 0.5, 0.5 }, 0 }, { { -0.5, 0.5 }, 1 } }, 120)
    bounds_are(dragon, -1 / 3, -1 / 3, 7 / 6, 2 / 3)
    near(outside(dragon, { 2, 1 / 3 }):distance(), 0.9, 0.1)
  end)
end)

describe("family.sierpinski", function()
  it("fills the unit triangle or square, but for its holes", function()
    local gasket, carpet = family.sierpinski(30), family.sierpinski(20, { kind = "carpet" })
    assert.same({ 205891132094649, 1 << 60 }, { gasket:count(), carpet:count() })
    bounds_are(gasket, 0, 0, 1, math.sqrt(0.75))
    bounds_are(carpet, 0, 0, 1, 1)
    near(outside(gasket, { 0.5, 0.42 }):distance(), math.sqrt(3) / 4 - 0.42, 1e-15)
    near(outside(carpet, { 0.5, 0.5 }):distance(), 1 / 6, 1e-15)
  end)
end)

describe("a solid", function()
  local TRIANGLE = shape.polygon({ 0, 1, { 0.5, math.sqrt(0.75) } })
  local SQUARE = shape.polygon({ 0, 1, { 1, 1 }, { 0, 1 } })
  -- Polya and Szego: Gamma(1/3)^3 sqrt(3) / (8 pi^2), and Gamma(1/4)^2 / (4 pi^(3/2)).
  local TRIANGLE_CAPACITY = 2.678938534707747634 ^ 3 * math.sqrt(3) / (8 * math.pi ^ 2)
  local SQUARE_CAPACITY = 3.625609908221908312 ^ 2 / (4 * math.pi ^ 1.5)

  it("has the capacity of its silhouette, however it was written", function()
    local by_hand = shape.polyline({ 0, 1, { 0.5, math.sqrt(0.75) }, 0 })
    for _ = 1, 40 do
      local turned = by_hand * gfun.polar(0.5, 2 * math.pi / 3) + { 0.75, math.sqrt(3) / 4 }
      by_hand = by_hand / 2 | by_hand / 2 + 0.5 | turned
    end
    for name, case in pairs({
      gasket = { family.sierpinski(30), TRIANGLE_CAPACITY },
      by_hand = { by_hand, TRIANGLE_CAPACITY },
      carpet = { family.sierpinski(100, { kind = "carpet" }) * gfun.polar(2, 1) + 5, 2 * SQUARE_CAPACITY },
      dust = { family.dust(50, { ratio = 0.5, seed = SQUARE - { 0.5, 0.5 } }), SQUARE_CAPACITY },
      lattice = { family.lattice(1000, { part = SQUARE }), 1000 * SQUARE_CAPACITY },
      abutting = { family.cantor(40, { ratio = 0.5 }), 0.25 },
      overlapping = { family.ifs(shape.slit(0, 1), { { 0.6, 0 }, { 0.7, 0.3 } }, 60), 0.25 },
    }) do
      near(solve.capacity(case[1]) / case[2], 1, 1e-10, name)
    end
  end)

  it("is its silhouette to every method", function()
    local D, plain = outside(family.sierpinski(60), { 1, 0.6 }), outside(TRIANGLE, { 1, 0.6 })
    local g = solve.g(plain, 0.7)
    near(D:distance(), plain:distance(), 1e-15)
    near(solve.g(D, 0.7), g, 1e-10)
    near(solve.g(D, 0.7, { method = "neumann" }), g, 1e-9)
    near(solve.g(D, 0.7, { method = "walk" }), g, 0.01)
    near(solve.h(D, 0.7), solve.h(plain, 0.7), 1e-10)
    local disk = shape.disk(3, 1)
    local share = solve.measure(outside(TRIANGLE | disk, -1), TRIANGLE)
    near(solve.measure(outside(family.sierpinski(30) | disk, -1), family.sierpinski(30)), share, 1e-10)
  end)

  it("opens round a base in one of its holes", function()
    local carpet = family.sierpinski(30, { kind = "carpet" })
    local base = gfun.complex(7.4, 1.6) / 9
    local hole = inside((SQUARE + { 7, 1 }) / 9, base)
    near(solve.g(outside(carpet, base), 0.06), solve.g(hole, 0.06), 1e-10)
    assert.is_false(outside(carpet, base):contains({ 0.5, 0.5 }))
    fails(function()
      return outside(family.sierpinski(2), { 0.1, 0.05 })
    end, "lies inside the polygon of 3 sides from (0, 0)")
  end)

  it("keeps the regimes and breakpoints of its parts", function()
    local gasket = family.sierpinski(3)
    assert.same(outside(support.flattened(gasket), -1):regime(1.6), outside(gasket, -1):regime(1.6))
    assert.equal(#outside(support.flattened(gasket), -1):breakpoints(), #outside(gasket, -1):breakpoints())
  end)

  it("is not made of what sticks out, stands apart or leaves a gap", function()
    local maps = { { 0.5, 0 }, { 0.5, 0.5 } }
    for name, E in pairs({
      whisker = family.ifs(SQUARE | shape.slit({ 0.5, 1 }, { 0.5, 2 }), maps, 2),
      island = family.ifs(SQUARE | SQUARE / 4 + { 0.3, 1.5 }, maps, 2),
      corners = family.ifs(SQUARE, { { 0.5, 0 }, { 0.5, { 0.5, 0.5 } } }, 2),
      gap = family.cantor(3, { ratio = 0.4999 }),
    }) do
      near(solve.capacity(E), solve.capacity(support.flattened(E)), 2e-10, name)
    end
  end)
end)

describe("a recursion of tangent disks", function()
  local tol = { tol = 1e-7 }

  it("costs only its outermost disks, at any level", function()
    local dust = family.dust(3, { ratio = 0.5 }) * gfun.polar(1, 1)
    local capacity, info = solve.capacity(dust, tol)
    local flat_capacity, flat_info = solve.capacity(support.flattened(dust), tol)
    near(capacity, flat_capacity, 2e-7)
    assert.is_true(info.unknowns < 0.7 * flat_info.unknowns)
    local D = outside(family.dust(100, { ratio = 0.5 }))
    near(D:distance(), 1, 1e-15)
    assert.same({ true, false }, { D:contains(2 + 1e-9), D:contains(2 - 1e-9) })
  end)

  it("keeps the disks round a base in one of its gaps", function()
    local base, step = gfun.complex(1.25, 0.125), 2 ^ -10
    local four = family.dust(1, { ratio = 0.5, center = 0 }) * 2 * step + base
    local g = solve.g(outside(family.dust(10, { ratio = 0.5 }), base), 0.3 * step, tol)
    near(g, solve.g(outside(four, base), 0.3 * step, tol), 2e-7)
  end)

  it("keeps what a gap in the outer ring exposes", function()
    local maps = {}
    for k = 0, 8 do
      maps[#maps + 1] = k ~= 1 and { 1 / 3, gfun.complex(k % 3, k // 3) / 3 } or nil
    end
    local E = family.ifs(shape.disk({ 0.5, 0.5 }, 0.5), maps, 3)
    local D, flat = outside(E, -1), outside(support.flattened(E), -1)
    for j = 0, 27 do
      for k = 0, 27 do
        assert.equal(flat:contains({ j / 27, k / 27 }), D:contains({ j / 27, k / 27 }))
      end
    end
  end)
end)

describe("a domain among touching copies", function()
  local KOCH_MAPS = { { PEAK, 0, conj = true }, { 1 - PEAK, PEAK, conj = true } }

  it("contains what the filled snowflake does, when it is bounded by three curves", function()
    math.randomseed(7)
    for _, level in ipairs({ 5, 29, 31, 100 }) do
      local filled = family.koch(level)
      local within, without = outside(family.koch(level, { filled = false })), outside(filled, 2)
      for _ = 1, 200 do
        local z = gfun.polar(0.55 + 0.45 * math.random(), 7 * math.random())
        local is_inside = pcall(inside, filled, z)
        assert.same({ is_inside, not is_inside }, { within:contains(z), without:contains(z) })
      end
    end
  end)

  it("tells points apart to within 1e-12 of a tip", function()
    local D = outside(family.koch(60, { filled = false }))
    assert.is_true(D:contains({ 0, 1 - 1e-12 }))
    assert.is_false(D:contains({ 0, 1 + 1e-12 }))
    assert.is_boolean(D:contains({ 0, 1 }))
  end)

  it("leaks through the least gap, and not where a curve rests on a line", function()
    local curve, under_peak = family.ifs(shape.slit(0, 1), KOCH_MAPS, 60), { 0.5, 0.1 }
    assert.is_false(outside(curve | shape.slit(0, 1), -1):contains(under_peak))
    assert.is_false(outside(curve | shape.halfplane(1, 0), { 0, 1 }):contains(under_peak))
    assert.is_true(outside(curve | shape.slit(0, 1) - { 0, 1e-12 }, -1):contains(under_peak))
    assert.is_true(outside(curve | shape.slit(0, 0.66), -1):contains(under_peak))
  end)

  it("leaves out the gaps that tangent disks close off", function()
    for _, level in ipairs({ 1, 3, 25 }) do
      assert.is_false(outside(family.dust(level, { ratio = 0.5 })):contains(1.5))
      assert.is_true(outside(family.dust(level, { ratio = 0.499 })):contains(1.5))
    end
  end)
end)
