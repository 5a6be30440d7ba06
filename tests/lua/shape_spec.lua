local support = require("support")
local near, fails = support.near, support.fails

local i, pi = gfun.i, math.pi

local function bounds_are(E, expected)
  for k, bound in ipairs({ E:bounds() }) do
    if math.abs(expected[k]) == math.huge then
      assert.equal(expected[k], bound)
    else
      near(bound, expected[k], 1e-14, "bound " .. k)
    end
  end
end

describe("gfun.complex", function()
  it("has arithmetic with numbers and pairs", function()
    local z = gfun.complex(3, 4)
    assert.same({ 3, 4, 5 }, { z.re, z.im, z:abs() })
    assert.is_true(
      z + 1 == gfun.complex(4, 4) and 1 - z == gfun.complex(-2, -4) and z + { 1, 1 } == z + 1 + i
    )
    assert.is_true(
      z * z:conj() == gfun.complex(25, 0) and z / z == gfun.complex(1, 0) and i ^ 2 == -gfun.complex(1)
    )
    near((z:log():exp() - z):abs(), 0, 1e-14)
    near((z:sqrt() - z ^ 0.5):abs() + (z:sqrt() - 2 - i):abs(), 0, 1e-15)
    near((-gfun.complex(1, 0)):arg(), pi, 0)
    near((gfun.polar(2, pi / 2) - 2 * i):abs(), 0, 1e-15)
    assert.equal("3-4i", tostring(z:conj()))
  end)

  it("is immutable, and never a NaN", function()
    fails(function()
      gfun.complex(1, 2).re = 3
    end, "immutable")
    fails(function()
      return i / 0
    end, "not finite")
  end)
end)

describe("a shape", function()
  it("has exact bounds", function()
    bounds_are(shape.disk({ 1, 2 }, 3), { -2, -1, 4, 5 })
    bounds_are(shape.arc(0, 1, 0, pi / 2) * gfun.polar(1, pi / 4), { -0.5 ^ 0.5, 0.5 ^ 0.5, 0.5 ^ 0.5, 1 })
    bounds_are(shape.ellipse(0, 2, 1, pi / 4), { -2.5 ^ 0.5, -2.5 ^ 0.5, 2.5 ^ 0.5, 2.5 ^ 0.5 })
    bounds_are(shape.ray({ 1, 2 }, pi / 2), { 1, 2, 1, math.huge })
    bounds_are(shape.halfplane(0, 1), { -math.huge, 0, math.huge, math.huge })
    bounds_are(family.cantor(32) * (1 + i), { 1, 1, 2, 2 })
  end)

  it("is moved by arithmetic", function()
    local E = shape.slit(1, { 2, 1 })
    bounds_are(E + i, { 1, 1, 2, 2 })
    bounds_are(i + E - 1, { 0, 1, 1, 2 })
    bounds_are(i * E, { -1, 1, 0, 2 })
    bounds_are(1 - E / 2, { 0, -0.5, 0.5, 0 })
    bounds_are(-E:conj(), { -2, 0, -1, 1 })
  end)

  it("lists its parts in the order written", function()
    local seen = {}
    for part in ((shape.disk(1, 0.5) | shape.slit(0, 1) | shape.union({})) * 2 * i):parts() do
      seen[#seen + 1] = part
    end
    assert.same({ 2, "disk", 1, "slit" }, { #seen, seen[1].kind, seen[1].radius, seen[2].kind })
    assert.is_true(seen[1].center == 2 * i and seen[2].points[2] == 2 * i)
    assert.equal(4294967296, family.cantor(32):count())
    assert.equal("slit", family.cantor(32):parts()().kind)
  end)

  it("may be a chain of 100,000 unions", function()
    local E = shape.disk(1, 0.25)
    for k = 2, 100000 do
      E = E | shape.disk(k, 0.25)
    end
    assert.equal(100000, E:count())
    bounds_are(E, { 0.75, -0.25, 100000.25, 0.25 })
    near(
      solve.g(domain.new({ outside = E }), 3.5),
      solve.g(domain.new({ outside = family.spiral(3, { turn = 0, radius = 0.25 }) }), 3.5),
      2e-10
    )
  end)
end)

describe("a bad shape", function()
  local function circle(turn)
    return function(t)
      return gfun.polar(1, turn * t)
    end
  end
  local function kinked(at)
    return function(t)
      return { t, math.abs(t - at) }
    end
  end
  local function failing(value)
    return function(t)
      if t <= 0.5 then
        return t
      end
      return value
    end
  end
  local function eight(t)
    return { math.cos(2 * pi * t), math.sin(4 * pi * t) }
  end
  local E = shape.disk(0, 1)
  local times = getmetatable(E).__mul
  local cases = {
    { "the radius must be positive", shape.disk, 0, -1 },
    { "the radius must be finite", shape.disk, 0, 0 / 0 },
    { "the centre must be finite", shape.disk, { math.huge, 0 }, 1 },
    { "the centre must be a point", shape.disk, "1", 1 },
    { "the radius must be a number, not nil", shape.disk, 0 },
    { "too many arguments", shape.disk, 0, 0, 1 },
    { "no length", shape.slit, 1, { 1, 0 } },
    { "must differ", shape.arc, 0, 1, 2, 2 },
    { "at least 3 points", shape.polygon, { 0, 1 } },
    { "sides 1 and 3", shape.polygon, { 0, { 1, 1 }, 1, { 0, 1 } } },
    { "crosses itself", shape.polygon, { 0, 1, 2 } },
    { "names the side 4", shape.polygon, { 0, 1, i }, { through = { [4] = 1 } } },
    { "item 2 of the points", shape.polyline, { 0, "x" } },
    { "did you mean 'closed'", shape.curve, circle(1), { close = true } },
    { "gap of 0.00319", shape.curve, circle(6.28), { closed = true } },
    { "crosses itself", shape.curve, eight, { closed = true } },
    { "t = 0.3", shape.curve, kinked(0.3) },
    { "t = 0.5", shape.curve, kinked(0.5) },
    { "nil at t = 0.6", shape.curve, failing(nil) },
    { "at t = 0.6", shape.curve, failing(0 / 0) },
    { "f failed at t = 0", shape.curve, error },
    { "must be positive", shape.ellipse, 0, 1, 0 },
    { "item 2 of the list must be a shape", shape.union, { E, 1 } },
    { "item 2 is nil", shape.union, { E, nil, E } },
    { "scaled by zero", times, E, 0 },
  }
  for _, case in ipairs(cases) do
    it(case[1], function()
      fails(function()
        case[2](table.unpack(case, 3))
      end, "shape_spec.lua:", case[1])
    end)
  end
end)
