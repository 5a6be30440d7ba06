local support = require("support")
local near = support.near

local disk, slit, polygon, i = shape.disk, shape.slit, shape.polygon, gfun.i

local function solved(question, E, r, base)
  local value, info = solve[question](domain.new({ outside = E, base = base }), r)
  assert.is_true(info.converged)
  return value
end

local function alike(A, B, radii, tol)
  for _, r in ipairs(radii or { 1.7, 3.5 }) do
    near(solved("g", A, r), solved("g", B, r), tol or 2e-10, "g")
    near(solved("h", A, r), solved("h", B, r), tol or 2e-10, "h")
  end
end

local square = polygon({ { 1, -0.5 }, { 2, -0.5 }, { 2, 0.5 }, { 1, 0.5 } })

describe("the same set written differently", function()
  it("a triangle in both orientations", function()
    alike(polygon({ 1, 2, { 2, 1 } }), polygon({ { 2, 1 }, 2, 1 }))
  end)

  it("three squares in every order", function()
    local a, b, c = square, square + i, square * i + 0.9
    for _, order in ipairs({ { a, c, b }, { b, a, c }, { b, c, a }, { c, a, b }, { c, b, a } }) do
      alike(shape.union(order), a | b | c, { 1.9 })
    end
    alike(a | b, polygon({ { 1, -0.5 }, { 2, -0.5 }, { 2, 1.5 }, { 1, 1.5 } }))
  end)

  it("repeated vertices", function()
    alike(polygon({ { 1, -0.5 }, { 2, -0.5 }, { 2, -0.5 }, { 2, 0.5 }, { 1, 0.5 }, { 1, -0.5 } }), square)
  end)

  it("disks that are equal or nested", function()
    local one = disk(2, 0.7)
    alike(one | disk(2, 0.7) | disk(0, 0.7) * gfun.polar(1, 1) + 2, one)
    alike(one | disk(2.1, 0.3) | disk(2.4, 0.3) | slit(1.5, 2.5), one)
  end)

  it("slits that share an end or overlap along a line", function()
    local turn = gfun.complex(1, 1) / 2
    alike(slit(1, 1.5) | slit(2, 1.5), slit(1, 2))
    alike((slit(1, 1.8) | slit(1.2, 2) | slit(1.3, 1.4)) * turn + i, slit(1, 2) * turn + i)
    alike(slit(1, 2) | slit(2, { 2, 1 }), shape.polyline({ 1, 2, { 2, 1 } }))
  end)

  it("a disk as arcs, as a polygon, as an ellipse and as a curve", function()
    local one = disk(2, 0.7)
    alike(shape.arc(2, 0.7, 0, 4) | shape.arc(2, 0.7, 3, 7), one)
    alike(polygon({ 1.3, 2.7 }, { through = { { 2, 0.7 }, { 2, -0.7 } } }), one)
    alike(shape.ellipse(2, 0.7, 0.7, 1) | shape.ellipse(2, 0.7, 0.7, 2), one)
    alike(
      shape.curve(function(t)
        return 2 + gfun.polar(0.7, -2 * math.pi * (t + 0.1 * math.sin(2 * math.pi * t)))
      end, { closed = true }),
      one
    )
  end)

  it("an open curve that crosses itself, whole and in two", function()
    local function loop(from, to)
      return shape.curve(function(t)
        local s = from + (to - from) * t
        return { 2 + s * s - 1, (s * s - 1) * s }
      end)
    end
    alike(loop(-1.3, 1.3), loop(-1.3, 0.2) | loop(0.2, 1.3))
  end)

  it("a problem scaled by 1e9 or 1e-9, or moved by 1e6", function()
    local E = square | disk({ 0, 2 }, 0.5) | slit(-1, { -2, 1 })
    for _, question in ipairs({ "g", "h" }) do
      local value = solved(question, E, 1.8)
      near(solved(question, E * 1e9, 1.8e9), value, 2e-10)
      near(solved(question, E * 1e-9, 1.8e-9), value, 2e-10)
      near(solved(question, E + 1e6, 1.8, 1e6), value, 2e-10)
    end
  end)
end)

describe("small parts and small gaps", function()
  -- A small part of capacity c at distance d has g = log(r / d) / log((r^2 - d^2) / (r c)).
  it("parts of size 1e-12", function()
    local side = 1e-12 * 0.5901702995080481
    for capacity, E in pairs({ [1e-12] = disk(1, 1e-12), [side] = (square - 1.5) * 1e-12 * i + 1 }) do
      near(solved("g", E, 2), math.log(2) / math.log(1.5 / capacity), 1e-10)
    end
  end)

  it("a disk of radius 1e-6 at 1e-6 from a unit disk", function()
    local gain = solved("g", disk(2, 1) | disk({ 2, 1 + 2e-6 }, 1e-6), 4) - solved("g", disk(2, 1), 4)
    near(gain, 0, 1e-10)
    -- Seen from close by, the large disk is a wall: the gain is that of a disk at a half-plane.
    local near_disk =
      solve.measure(domain.new({ outside = disk(-1, 1) | disk(2e-6, 1e-6), base = 5e-6 }), disk(2e-6, 1e-6))
    near(near_disk, math.log((5 + math.sqrt(3)) / (5 - math.sqrt(3))) / math.log(2 + math.sqrt(3)), 1e-5)
  end)

  it("two disks 1e-8 apart, touching, and overlapping by 1e-8", function()
    local function pair(gap)
      return disk({ 2, 0.5 }, 0.5) | disk({ 2, -0.5 - gap }, 0.5)
    end
    alike(pair(1e-8), pair(0), { 2, 3 }, 1e-8)
    alike(pair(-1e-8), pair(0), { 2, 3 }, 1e-8)
  end)

  it("a slit that touches a disk, at its end or along its side", function()
    alike(disk(2, 0.5) | slit(1, 1.5), disk(2, 0.5) | slit(1, 2))
    alike(disk(2, 0.5) | slit({ 1.5, -1 }, { 1.5, 1 }), disk(2, 0.5) | slit({ 1.5, -1 }, { 1.5, 1 }) - 1e-11)
  end)

  it("parallel slits a hair apart", function()
    alike(
      slit({ 1, 1 }, { 2, 1 }) | slit({ 1.4, 1 + 1e-10 }, { 2.5, 1 + 1e-10 }),
      slit({ 1, 1 }, { 2.5, 1 }),
      nil,
      1e-8
    )
  end)
end)

describe("awkward radii", function()
  it("0, first contact and 1e12", function()
    for _, E in ipairs({ disk(1, 0.4), disk(gfun.polar(3, 1), 0.4), square, slit({ 1, -1 }, { 2, 1 }) }) do
      local contact = domain.new({ outside = E }):distance()
      for _, question in ipairs({ "g", "h" }) do
        assert.equal(0, solved(question, E, 0))
        near(solved(question, E, contact), 0, 1e-13)
      end
    end
    near(solved("g", disk(1, 0.4), 1e12), 1 + math.log(0.4) / math.log(1e12 / 0.4), 1e-10)
  end)

  it("at and next to a tangency, and on a corner", function()
    for E, r in pairs({ [disk(1, 0.4)] = 1.4, [square] = math.sqrt(1.25), [square * i] = math.sqrt(4.25) }) do
      for _, step in ipairs({ -1e-9, -1e-13, 1e-13, 1e-9 }) do
        near(solved("g", E, r + step), solved("g", E, r), 2e-10 + 2 * math.abs(step))
      end
    end
  end)

  it("on a concentric arc, both take the upper value", function()
    local E = shape.arc(0, 1, 0, 2) | shape.arc(0, 2, 1, 5) | slit(-1.5, -3)
    for _, question in ipairs({ "g", "h" }) do
      near(solved(question, E, 2), solved(question, E, 2 + 1e-13), 2e-10)
      assert.is_true(solved(question, E, 2) > solved(question, E, 2 - 1e-13) + 0.05)
    end
  end)

  it("on the outer circle of a bounded domain", function()
    local D = domain.new({ outside = disk(1, 0.4), inside = disk(0, 3) })
    near(solve.g(D, 3 - 1e-12), solved("g", disk(1, 0.4), 3), 2e-10)
    assert.same({ 1, 1 }, { (solve.g(D, 3)), (solve.h(D, 3)) })
  end)
end)

describe("a solve that cannot be done", function()
  -- No method in doubles can give values of size 1e9 to within 1e-13.
  it("warns once and says that it has not converged", function()
    local script = "D = domain.new({ inside = shape.disk(0.1, 1) }) "
      .. "print(select(2, solve.dirichlet(D, function(z) return 1e9 * z.re end, { tol = 1e-13 })).converged)"
    local out, err = support.shell(support.gfun .. " -e " .. support.quote(script))
    assert.equal("false\n", out)
    assert.matches("^gfun: warning: [^\n]*tol = 1e%-13 was not met[^\n]*\n$", err)
  end)

  it("stays within its error where the value hangs on the last bits of the geometry", function()
    local function oval(a)
      return shape.curve(function(t)
        return { a * math.cos(2 * math.pi * t), math.sin(2 * math.pi * t) }
      end, { closed = true })
    end
    local cases = {
      { "g", domain.new({ outside = slit({ 1, -1e12 }, { 1, 1e12 }) }), 2 },
      { "h", domain.new({ outside = slit(-1e-12, 1e-12) * gfun.polar(1, 1) + 3 }), 3 },
      { "g", domain.new({ outside = oval(2), base = 2 + 2 ^ -30 }), 2 ^ -29 },
      { "h", domain.new({ inside = oval(1 + 2 ^ -29) }), 1 + 2 ^ -30 },
      { "h", domain.new({ inside = disk(1e-13, 1) }), 1 },
    }
    for _, case in ipairs(cases) do
      local value, info = solve[case[1]](case[2], case[3], { tol = 1e-5 })
      near(value, 0.5, info.error + 5e-10)
      assert.is_true(info.converged)
    end
  end)

  it("refuses 2^40 slits that touch, unless it gives the value of their union", function()
    local E = slit(1, 2)
    for _ = 1, 40 do
      E = (E + 1) / 2 | (E + 2) / 2
    end
    local ok, result = pcall(solve.g, domain.new({ outside = E }), 3)
    if ok then
      near(result, solved("g", slit(1, 2), 3), 2e-10)
    else
      assert.matches("too large", result)
    end
  end)
end)
