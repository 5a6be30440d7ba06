local support = require("support")
local near, fails = support.near, support.fails

local function bounds_are(E, ...)
  for k, expected in ipairs({ ... }) do
    near(select(k, E:bounds()), expected, 1e-14, "bound " .. k)
  end
end

local function parts_of(E)
  local parts = {}
  for part in E:parts() do
    parts[#parts + 1] = part
  end
  return parts
end

describe("family", function()
  it("gives the reference sets by default", function()
    local sets = {
      ["five disks in a row (case I)"] = family.spiral(5, { turn = 0 }),
      ["ten disks on a spiral (case II)"] = family.spiral(10),
      ["Cantor level 5"] = family.cantor(5),
      ["ring of four disks"] = family.ring(4),
      ["dust level 3"] = family.dust(3),
    }
    for _, case in ipairs(require("values")) do
      if sets[case.name] then
        local r, g = table.unpack(case.g[#case.g])
        near(solve.g(domain.new({ outside = sets[case.name] }), r), g, 1e-10, case.name)
        sets[case.name] = nil
      end
    end
    assert.is_nil(next(sets))
  end)

  it("shares the nodes of recursions", function()
    assert.equal(1 << 32, family.cantor(32):count())
    assert.equal(1 << 40, family.dust(20):count())
    assert.equal(999999 * 999999, family.lattice(999999):count())
    assert.equal(3 << 40, family.koch(20, { filled = false }):count())
  end)

  it("takes Cantor ratios that are unequal or depend on the level", function()
    local parts = parts_of(family.cantor(2, {
      from = 0,
      to = 1,
      ratio = function(level)
        return level == 1 and { 0.25, 0.5 } or 0.1
      end,
    }))
    for k, ends in ipairs({ { 0, 0.025 }, { 0.225, 0.25 }, { 0.5, 0.55 }, { 0.95, 1 } }) do
      bounds_are(parts[k], ends[1], 0, ends[2], 0)
    end
  end)

  it("lays out lattices, combs and circle domains", function()
    bounds_are(family.lattice(3), 0.75, -1.25, 3.25, 1.25)
    bounds_are(family.lattice(5, { rows = 2, spacing = 2, center = 0, radius = 0.1 }), -4.1, -1.1, 4.1, 1.1)
    bounds_are(family.comb(7, { length = 3 }), 1, 0, 2, 3)
    assert.equal(8, family.comb(7):count())
    bounds_are(family.circle_domain({ 2 }, { angles = { math.pi / 2 } }), 0, -2, 2, 2)
    assert.is_false(domain.new({ outside = family.circle_domain(3) }):contains(-3.1))
  end)

  it("makes the same snowflake as a polygon and as slits", function()
    local filled = domain.new({ inside = family.koch(2), base = { 0.1, 0.2 } })
    local curve = domain.new({ outside = family.koch(2, { filled = false }), base = { 0.1, 0.2 } })
    assert.equal(48, #family.koch(2).points)
    bounds_are(family.koch(2), -math.sqrt(0.75), -1, math.sqrt(0.75), 1)
    near(solve.g(curve, 0.5, { tol = 1e-6 }), solve.g(filled, 0.5, { tol = 1e-6 }), 2e-6)
  end)

  it("scatters parts apart, by the seed alone", function()
    math.randomseed(5)
    local expected = math.random(0)
    math.randomseed(5)
    local disks = parts_of(family.random(60, { seed = 3, side = 7 }))
    assert.equal(expected, math.random(0))
    assert.equal(disks[60].center, parts_of(family.random(60, { seed = 3, side = 7 }))[60].center)
    assert.not_equal(disks[1].center, parts_of(family.random(60, { seed = 4, side = 7 }))[1].center)
    for j, a in ipairs(disks) do
      assert.is_true(a.center:abs() > 0.375)
      for k = 1, j - 1 do
        assert.is_true((a.center - disks[k].center):abs() >= 0.625)
      end
    end
  end)

  it("names what is wrong, at the caller's line", function()
    for _, case in ipairs({
      { "ring", { 4, { raduis = 1 } }, "unknown option 'raduis'; did you mean 'radius'?" },
      { "ring", { 4, { radius = "1" } }, "option 'radius' must be a number, not \"1\"" },
      { "ring", { 2.5 }, "must be an integer, not 2.5" },
      { "ring", { 4, 1 }, "the options must be a table, not 1" },
      { "ring", { 4, {}, 1 }, "too many arguments" },
      { "ring", { 4, { radius = 1e-70 } }, "below the least size" },
      { "spiral", { 1e12 }, "must be from 1 to 1000000" },
      { "cantor", {}, "the level must be a number, not nil" },
      { "cantor", { 300 }, "too deep" },
      { "cantor", { 3, { ratio = 0.6 } }, "option 'ratio' must be at most 1/2" },
      { "cantor", { 3, { to = 0 / 0 } }, "option 'to' must be finite" },
      { "koch", { 122 }, "too deep" },
      { "sierpinski", { 200 }, "too deep" },
      { "sierpinski", { 2, { kind = "carpets" } }, 'did you mean "carpet"?' },
      { "ifs", { 1, {}, 2 }, "the seed must be a shape, not 1" },
      { "ifs", { shape.disk(0, 1), {}, 2 }, "the list of maps is empty" },
      { "ifs", { shape.disk(0, 1), { 0.5, 1 }, 2 }, "item 1 of the maps must be a table { a, b }" },
      { "ifs", { shape.disk(0, 1), { { 0.5 } }, 2 }, "b in item 1 of the maps must be a point" },
      { "ifs", { shape.disk(0, 1), { { 0, 1 } }, 2 }, "a in item 1 of the maps is 0" },
      { "ifs", { shape.disk(0, 1), { { 0.5, 1, cong = true } }, 2 }, 'has the key "cong"' },
      { "ifs", { shape.disk(0, 1), { { 0.5, 1, conj = 1 } }, 2 }, "must be true or false" },
      { "ifs", { shape.disk(0, 1), { { 0.1, 1 } }, 60 }, "too deep" },
      { "random", { 1000, { side = 2 } }, "do not fit" },
      { "random", { 3, { kind = "slits" } }, 'did you mean "slit"?' },
      { "circle_domain", { 2, { angles = { 1 } } }, "one item for each of the 2 arcs" },
    }) do
      fails(function()
        return family[case[1]](table.unpack(case[2]))
      end, "family_spec.lua:", "family." .. case[1] .. ": ", case[3])
    end
  end)
end)
