local support = require("support")
local near, fails = support.near, support.fails

local disk, slit = shape.disk, shape.slit

describe("a domain", function()
  local D = domain.new({ outside = disk(2, 0.5) | slit(3, 4), inside = disk(0, 6) })

  it("knows its distance, regimes and breakpoints", function()
    assert.equal(1.5, D:distance())
    assert.same({ 1.5, 2.5, 3, 4, 6 }, D:breakpoints())
    assert.same({ enclosed = 0, crossed = 0 }, D:regime(1))
    assert.same({ enclosed = 1, crossed = 1 }, D:regime(3.5))
    assert.same({ enclosed = 3, crossed = 0 }, D:regime(6))
  end)

  it("moves its base", function()
    local moved = D:with_base({ 3.5, 1 })
    assert.is_true(moved.base == gfun.complex(3.5, 1) and D.base == gfun.complex(0, 0))
    assert.equal(1, moved:distance())
  end)

  it("is open", function()
    for z, inside in pairs({
      [0] = true,
      [2.7] = true,
      [1.5] = false,
      [2] = false,
      [3.3] = false,
      [6] = false,
      [7] = false,
    }) do
      assert.equal(inside, D:contains(z))
    end
  end)

  it("is the component of the base alone", function()
    local ring = domain.new({ outside = family.ring(6, { radius = 2.6 }) })
    assert.same({ true, false }, { ring:contains(2), ring:contains(9) })
    assert.same({ false, true }, { ring:with_base(9):contains(2), ring:with_base(9):contains({ 0, -20 }) })
    local halves = domain.new({ outside = shape.ray(1, 1) | shape.ray(1, -2) | shape.ray(-3, 3) })
    assert.same(
      { true, true, false },
      { halves:contains({ -9, 5 }), halves:contains({ -9, -5 }), halves:contains(2) }
    )
    local cut = domain.new({ inside = shape.ellipse(0, 3, 1, 0), outside = slit({ 1, -2 }, { 1, 2 }) })
    assert.same({ true, false }, { cut:contains(-2.9), cut:contains(2) })
  end)

  it("tells the inside of a polygon at its corners", function()
    local L =
      domain.new({ outside = shape.polygon({ 0, 2, { 2, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 } }), base = -1 })
    assert.same(
      { false, true, true },
      { L:contains({ 0.9, 0.95 }), L:contains({ 1.1, 1.1 }), L:contains({ 2.1, -0.3 }) }
    )
  end)

  it("answers on 2^32 parts, or says at once that it cannot", function()
    local C = domain.new({ outside = family.cantor(32) })
    assert.equal(1, C:distance())
    assert.same({ enclosed = 2 ^ 31, crossed = 0 }, C:regime(1.5))
    assert.same({ true, true, false }, { C:contains(1.5), C:contains({ 1.25, 1e-12 }), C:contains(2) })
    near(C:with_base({ 1.5, 1 }):distance(), math.sqrt(1 + 1 / 36), 1e-15)
    fails(function()
      C:breakpoints()
    end, "too large")
  end)

  it("finds the pockets inside a group of many parts", function()
    local box = shape.polyline({ { -0.5, -0.5 }, { 0.5, -0.5 }, { 0.5, 0.5 }, { -0.5, 0.5 }, { -0.5, -0.5 } })
    local boxes = domain.new({ outside = family.dust(10, { seed = box }) })
    local x = 2 - 0.5 / 3 ^ 10
    assert.same(
      { false, true },
      { boxes:contains({ x, x - 1.5 }), boxes:contains({ x - 1 / 3 ^ 10, x - 1.5 }) }
    )
  end)
end)

describe("bad input", function()
  local D = domain.new({ outside = disk(2, 1) })
  local cases = {
    {
      "inside the disk with centre (0.1, 0) and radius 1",
      domain.new,
      { outside = slit(3, 4) | disk(0.1, 1) },
    },
    {
      "on the slit from (-1, -1) to (2, 2)",
      domain.new,
      { outside = slit({ -1, -1 }, { 2, 2 }), base = { 0.1, 0.1 } },
    },
    { "outside the disk with centre (5, 0)", domain.new, { inside = disk(5, 1) } },
    { "lies on the slit", domain.new, { outside = family.cantor(32), base = 1 } },
    { "this slit has no inside", domain.new, { inside = slit(1, 2) } },
    { "needs a boundary", domain.new, {} },
    { "unknown option 'outsde'; did you mean 'outside'?", domain.new, { outsde = disk(2, 1) } },
    { "must be a domain, not a shape", solve.g, disk(2, 1), 1 },
    { "the radius r must not be negative", solve.g, D, -1 },
    { "the radius r must be finite", solve.h, D, math.huge },
    { "did you mean 'tol'", solve.g, D, 1, { tolerance = 1e-3 } },
    { "option 'tol' must be a number", solve.g, D, 1, { tol = "1e-3" } },
    { "option 'tol' must be from 1e-13 to 0.01", solve.g, D, 1, { tol = 1e-16 } },
    { 'did you mean "green"', solve.g, D, 1, { method = "gren" } },
    { 'needs method = "walk"', solve.g, D, 1, { walks = 10 } },
    { 'can only be "green"', solve.green, D, { method = "walk" } },
    { "'h' belongs in the third argument", solve.sweep, D, { to = 2, h = true } },
    { "must be an integer", solve.g, D, 1, { threads = 1.5 } },
  }
  for _, case in ipairs(cases) do
    it(case[1], function()
      fails(function()
        case[2](table.unpack(case, 3))
      end, "domain_spec.lua:", case[1])
    end)
  end
end)
