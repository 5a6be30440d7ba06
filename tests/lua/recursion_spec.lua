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
      local a, z = gfun.polar(1 + math.random(), 7 * math.random()), gfun.polar(2 * math.random(), 7 * math.random())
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
