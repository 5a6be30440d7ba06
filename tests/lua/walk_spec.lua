local support = require("support")
local near, fails = support.near, support.fails

local pi = math.pi

local function outside(E, base)
  return domain.new({ outside = E, base = base })
end

local function walks_to(name, D, r, expected, walks)
  local value, info = solve[name](D, r, { method = "walk", walks = walks or 20000 })
  near(value, expected, info.error, ("%s(%.17g)"):format(name, r))
end

describe("the walk", function()
  it("meets the closed forms", function()
    local halfplane, phi = outside(shape.halfplane({ 1, 1 }, 1)), math.acos(1 / 3)
    walks_to("g", halfplane, 3, phi / (pi - phi))
    walks_to("h", halfplane, 3, 2 * phi / pi)
    walks_to("h", outside(shape.ray(1, 0)), 5, 2 / pi * math.atan(2))
    for _, a in ipairs({ 0.5, 1 - 1e-6, 3, 1e6 }) do
      local r = math.abs(1 - a) + math.min(0.7, math.abs(1 - a))
      local tangent = (1 + a) / math.abs(1 - a) * math.sqrt((r * r - (1 - a) ^ 2) / ((1 + a) ^ 2 - r * r))
      local D = domain.new({ [a < 1 and "inside" or "outside"] = shape.disk(0, 1), base = a })
      walks_to("h", D, r, 2 / pi * math.atan(tangent))
    end
  end)

  it("resolves parts of any size, however far the circle is", function()
    -- A small set of capacity c at 1 has g = log(r) / log((r^2 - 1) / (r c)).
    local function small(E, capacity, r, walks)
      walks_to("g", outside(E), r, math.log(r) / math.log((r * r - 1) / (r * capacity)), walks)
    end
    small(shape.disk(1, 1e-12), 1e-12, 10)
    small(shape.disk(1, 1e-40), 1e-40, 100)
    small(shape.ellipse(1, 3e-30, 1e-30), 2e-30, 100)
    small(family.cantor(32, { from = 0, to = 1 }) * 1e-25 + 1, 0.2209491022e-25, 100)
    small(shape.disk(1, 1e-3), 1e-3, 1e12, 5000)
    walks_to("h", outside(shape.disk(1, 1e-12)), 1, 0.5)
  end)

  it("meets the reference values of deep recursions", function()
    for _, case in ipairs(require("values")) do
      if case.name == "Cantor level 32" or case.name == "dust level 4" then
        walks_to("g", case.domain(), table.unpack(case.g[2]))
      end
    end
  end)

  it("is unchanged by scale and place, and right-continuous on a rim", function()
    local arc = shape.arc(0, 1, 0, 2)
    local curve = shape.curve(function(t)
      return gfun.polar(1, 2 * t)
    end)
    for _, place in ipairs({ { 1, 0 }, { 1e9, 0 }, { 1e-9, 0 }, { 1, 1e6 } }) do
      local scale, base = table.unpack(place)
      for _, rim in ipairs({ arc, curve, arc | shape.arc(0, 1, 1, 2) }) do
        local D = outside((rim | shape.arc(0, 2, 1, 5)) * scale + base, base)
        walks_to("g", D, scale, 1 / pi, 2000)
        walks_to("h", D, scale, 0.579836393710742, 2000)
        walks_to("g", D, scale * (1 - 1e-7), 0, 500)
        walks_to("h", D, scale * (1 - 1e-7), 0, 500)
      end
    end
  end)

  it("counts nothing at first contact with a tip", function()
    assert.equal(0, (solve.h(outside(shape.slit(1, 2)), 1, { method = "walk" })))
  end)

  it("agrees with green on random scenes of every shape", function()
    local scenes = require("scenes")
    for seed = 1, 16 do
      local D, r = scenes.random(seed)
      for _, name in ipairs({ "g", "h" }) do
        local value, info = solve[name](D, r, { method = "walk", walks = 10000, seed = seed })
        near(value, solve[name](D, r, { tol = 1e-4 }), info.error, ("%s of scene %d"):format(name, seed))
      end
    end
  end)

  it("gives digits that depend on the seed and not on the threads", function()
    local D = outside(family.spiral(4))
    for _, f in ipairs({ solve.g, solve.h }) do
      local function run(seed, threads)
        return (f(outside(D.outside), 3, { method = "walk", walks = 5000, seed = seed, threads = threads }))
      end
      assert.equal(run(1, 1), run(1, 3))
      assert.not_equal(run(1, 1), run(2, 1))
    end
    local s = solve.sweep(D, { 2, 3 }, { method = "walk", walks = 5000, h = true })
    assert.equal(solve.h(outside(D.outside), 3, { method = "walk", walks = 5000 }), s.h[2])
  end)

  it("reports four standard errors, and misses only a tol that was given", function()
    local D = outside(shape.slit(1, 2))
    local g, info = solve.g(D, 3, { method = "walk", walks = 10000 })
    near(info.error, 4 * math.sqrt(g * (1 - g) / 10000), 1e-4)
    assert.is_true(info.converged)
    assert.is_true(select(2, solve.g(D, 0.9, { method = "walk", walks = 1000 })).error > 0.01)
    info = select(2, solve.g(D, 3, { method = "walk", tol = 0.01 }))
    assert.is_true(info.converged and info.error <= 0.01 and info.error > 0.008)
    local script = "print(select(2, solve.g(domain.new({ outside = shape.slit(1, 2) }), 3, "
      .. "{ method = 'walk', walks = 100, tol = 1e-3 })).converged)"
    local out, err = support.shell(support.gfun .. " -e " .. support.quote(script))
    assert.equal("false\n", out)
    assert.matches("was not met", err)
  end)
end)

describe("solve.paths", function()
  local D = outside(shape.disk(3, 0.5), 2)

  it("runs from the base to the boundary or the circle, in short steps", function()
    local paths, hits = solve.paths(D, 2, { walks = 400, step = 0.2 }), 0
    for _, path in ipairs(paths) do
      assert.equal(D.base, path[1])
      near((path[#path] - (path.hit and 3 or 2)):abs(), path.hit and 0.5 or 2, 1e-4)
      for k = 2, #path do
        assert((path[k] - path[k - 1]):abs() < 0.3)
      end
      hits = hits + (path.hit and 1 or 0)
    end
    near(hits / #paths, solve.g(D, 2), 0.1)
  end)

  it("refuses what is too long", function()
    fails(function()
      solve.paths(D, 2, { step = 1e-9 })
    end, "longer step")
  end)
end)
