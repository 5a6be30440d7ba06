local support = require("support")
local near, fails = support.near, support.fails
local complex, polar = gfun.complex, gfun.polar

local function neumann(D, r, options)
  options = options or {}
  options.method = "neumann"
  return solve.g(D, r, options)
end

-- The two methods share no discretisation, so each checks the other's value and its estimate.
local function agrees(D, r, what, tol)
  local g, info = neumann(D, r, { tol = tol })
  local expected, reference = solve.g(D, r, { tol = 1e-12 })
  what = ("%s at r = %.17g"):format(what, r)
  assert.is_true(info.converged, what)
  near(g, expected, info.error + reference.error, what)
end

local function outside(E, base)
  return domain.new({ outside = E, base = base })
end

-- Parts at increasing distances, in a plane that is turned, scaled and moved.
local function random_row(part)
  local parts, x = {}, 0.2 + math.random()
  for k = 1, math.random(2, 4) do
    local size = 0.2 + math.random()
    parts[k] = part(x, size)
    x = x + size + 0.1 + math.random()
  end
  local scale = polar(10 ^ (8 * math.random() - 4), 7 * math.random())
  local base = scale * complex(math.random(), math.random())
  return outside(shape.union(parts) * scale + base, base), x * scale:abs()
end

describe("the neumann method", function()
  for _, case in ipairs(require("values")) do
    if case.group == "paper" or case.group == "mixed" then
      it("meets " .. case.group .. ": " .. case.name, function()
        local D = case.domain()
        for _, pair in ipairs(case.g) do
          local g, info = neumann(D, pair[1])
          assert.is_true(info.converged and info.method == "neumann")
          near(g, pair[2], math.min(1e-10, info.error + 1e-11), "g at " .. pair[1])
        end
      end)
    end
  end

  it("agrees with green on random rows of disks and of slits", function()
    math.randomseed(3)
    for k = 1, 12 do
      local D, reach = random_row(function(x, size)
        return k % 2 == 0 and shape.slit(x, x + size)
          or shape.disk(polar(x + size / 2, k % 3 * math.random()), size / 2)
      end)
      agrees(D, reach * (0.3 + 0.7 * math.random()), "row " .. k, k % 3 == 0 and 1e-5 or 1e-10)
    end
  end)

  it("is right at and next to tangencies", function()
    local disks = outside(shape.disk(1, 0.4) | shape.disk({ 0, 2 }, 0.4))
    local slits = outside(shape.slit(0.5, 1) | shape.slit(1.6, 2.4))
    for _, step in ipairs({ -1e-9, 0, 1e-13, 1e-5 }) do
      for _, r in ipairs({ 1.4, 1.6, 2.4 }) do
        agrees(disks, r + step, "two disks")
        agrees(slits, r + step, "two slits")
      end
    end
    agrees(outside(family.ring(2)), 6, "a ring that touches the circle")
  end)

  it("covers crossed and enclosed parts together", function()
    local crossed = shape.disk(2, 0.5) | shape.disk({ -1.2, 1.5 }, 0.4)
    agrees(outside(crossed | shape.disk({ 0, -1 }, 0.3) | shape.slit({ 0, 1 }, { 0.5, 0.7 })), 2, "a mix")
    agrees(outside(shape.slit(1, 3) | shape.slit(-1, -0.5) | shape.disk({ 0, 1 }, 0.3)), 2, "a radial slit")
    agrees(outside(shape.disk(1, 0.3) | shape.slit({ 1.2, 0 }, { 3, 0.5 })), 2, "a bridged disk")
    agrees(outside(shape.polygon({ { 1, -0.5 }, 2, { 1, 0.5 } })), 2, "a corner on the circle")
    agrees(outside(shape.ellipse(1.5, 0.5, 0.3, 0)), 2 + 1e-9, "an ellipse all but on the circle")
    agrees(outside(shape.slit({ -1, 1e-6 }, { 1, 1e-6 })), 2, "a slit next to the base")
    agrees(outside(family.ring(6, { distance = 2.002 })), 4, "a cage with narrow gaps")
    agrees(outside(shape.slit(1, 2) | shape.slit(1.5, 2.5)), 3, "slits that overlap")
  end)

  describe("next to a contact", function()
    ---A triangle with a corner of the given angle at z, and its body in the direction `heading`.
    ---@param z gfun.complex|number
    ---@param heading number
    ---@param angle number
    ---@return gfun.shape
    local function corner(z, heading, angle)
      return shape.polygon({ z, z + polar(0.8, heading - angle / 2), z + polar(0.7, heading + angle / 2) })
    end

    local pi, i, disk = math.pi, gfun.i, shape.disk({ -0.8, 0.6 }, 0.3)
    -- Each is d inside the circle of radius 2, or d from the other part.
    for name, layout in pairs({
      ["a corner that points at the circle"] = function(d)
        return corner(2 - d, pi, 0.9)
      end,
      ["a thin spike that points at the circle"] = function(d)
        return corner(2 - d, pi, 0.1)
      end,
      ["a corner that enters from outside"] = function(d)
        return corner(2 - d, 0, 1) | disk
      end,
      ["the tip of a slit"] = function(d)
        return shape.slit(1 + 0.7 * i, 2 - d) | disk
      end,
      ["a corner by a disk"] = function(d)
        return corner(1 + d * i, pi / 2 + 0.3, 1) | shape.disk(1 - 0.4 * i, 0.4)
      end,
      ["two corners, with a slit elsewhere"] = function(d)
        return corner(1 + d * i, pi / 2, 1) | corner(1, -pi / 2, 1.4) | shape.slit(-1, -1 + i)
      end,
    }) do
      it("is right for " .. name, function()
        for _, d in ipairs({ 1e-3, -1e-5, 1e-7, -1e-10, 1e-13 }) do
          agrees(outside(layout(d)), 2, ("d = %g"):format(d))
        end
      end)
    end

    it("is right for the tips of two slits", function()
      agrees(outside(shape.slit(1 + 1e-7 * i, 1.2 + i) | shape.slit(1, 1 - i)), 2, "a gap of 1e-7")
    end)
  end)

  it("takes the cusp of an airfoil, enclosed or crossed", function()
    local centre = complex(-0.08, 0.2)
    local airfoil = shape.curve(function(t)
      local z = centre + (1 - centre) * polar(1, 2 * math.pi * t)
      return z + 1 / z
    end, { closed = true })
    agrees(outside(airfoil, { 2.5, 1.9 }), 2.15, "crossed")
    agrees(outside(airfoil, { 2.5, 1.9 }), 7, "enclosed")
    agrees(outside(airfoil | shape.slit(4, 5), { 2.5, 1.9 }), 7, "enclosed with a slit")
  end)

  it("gives the user's coordinates when it refuses", function()
    for cause, E in pairs({ bent = shape.polyline({ 1, 2, { 2, 1 } }), circle = shape.arc(0, 3, 0, 1) }) do
      local _, message = pcall(neumann, outside(E + { 100, 200 }, { 100, 200 }), 3)
      local x, y = message:match(cause .. ".*at %((%S+), (%S+)%)")
      near(complex(tonumber(x) - 100, tonumber(y) - 200):abs(), 2, 1.001, message)
    end
  end)

  it("gives 0 before first contact, and 1 once the base is shut in", function()
    assert.equal(0, (neumann(outside(family.spiral(5)), 0.5)))
    local ring = {}
    for k = 1, 5 do
      ring[k] = shape.disk(polar(1.5, 2 * math.pi * k / 5), 1)
    end
    assert.equal(1, (neumann(outside(shape.union(ring)), 2)))
  end)

  it("uses the n that is given, and says how far that is off", function()
    local D = outside(family.spiral(5))
    local exact, reference = solve.g(D, 3.1, { tol = 1e-13 })
    local g, info = neumann(D, 3.1, { n = 512 })
    assert.equal(3 * 512, info.unknowns)
    assert.is_true(info.converged)
    near(g, exact, info.error + reference.error)
    local out, err = support.shell(support.gfun .. " -e " .. support.quote([[
      local D = domain.new({ outside = family.spiral(5) })
      local g, info = solve.g(D, 3.1, { method = "neumann", n = 32 })
      print(("%.17g %.17g"):format(g, info.error), info.converged)]]))
    local coarse, estimate, converged = out:match("(%S+) (%S+)\t(%a+)")
    near(math.abs(coarse - exact), tonumber(estimate), 1e-10)
    assert.equal(tonumber(estimate) <= 1e-10, converged == "true")
    assert.equal(converged == "false", err:find("was not met") ~= nil)
  end)

  it("gives the same digits for any threads, alone or in a sweep", function()
    local function fresh() -- a domain keeps its solvers
      return outside(family.cantor(2))
    end
    local radii = { 1.5, 1.55, 1.9, 2.2, 2.5 }
    local one = solve.sweep(fresh(), radii, { method = "neumann", threads = 1 })
    assert.same(one.g, solve.sweep(fresh(), radii, { method = "neumann", threads = 3 }).g)
    assert.equal(one.g[4], (neumann(fresh(), 2.2, { threads = 2 })))
  end)

  it("names green for what it does not cover", function()
    local function refuses(E, r, cause)
      fails(function()
        neumann(outside(E), r)
      end, '"green"', cause)
    end
    refuses(shape.arc(2, 0.5, 0, 2), 4, "bent")
    refuses(shape.slit(1, 2) | shape.disk(2, 0.3), 4, "meets another part")
    refuses(shape.arc(0, 1, 0, 2), 1, "on the capture circle")
    refuses(family.cantor(32), 2.2, "at most")
    fails(function()
      solve.h(outside(shape.disk(2, 1)), 2, { method = "neumann" })
    end, '"green"')
  end)

  it("refuses an n that is too small or too large", function()
    fails(function()
      neumann(outside(family.ring(10)), 5, { n = 8 })
    end, "n = 8 is too few")
    fails(function()
      neumann(outside(family.lattice(30)), 1e3, { n = 1 << 24 })
    end, "memory")
  end)
end)
