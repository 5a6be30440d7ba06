local near = require("support").near

local pi, atan, sqrt = math.pi, math.atan, math.sqrt

local function sinh(x)
  return (math.exp(x) - math.exp(-x)) / 2
end

-- Green and Nasser's formulas for one crossed disk and one crossed radial slit.
local function g_of_disk(c, R, r)
  local x, d = (r * r + c * c - R * R) / (2 * c), r - (c - R)
  local root = sqrt(d * (R + c - r) / (2 * c) / (r + x))
  return atan(root) / atan((2 * r - d) / d * root)
end

local function g_of_slit(a, r)
  return 2 / pi * atan((r - a) / (2 * sqrt(r * a)))
end

local function h_of_circle(a, r)
  local near_side, far_side = math.abs(1 - a), 1 + a
  return 2
    / pi
    * atan(far_side / near_side * sqrt((r - near_side) * (r + near_side) / (far_side ^ 2 - r * r)))
end

local function check(question, D, radii, formula, tol)
  for _, r in ipairs(radii) do
    local value, info = solve[question](D, r, { tol = tol or 1e-12 })
    assert.is_true(info.converged)
    near(value, formula(r), 1e-12, ("%s(%.17g)"):format(question, r))
  end
end

describe("closed forms", function()
  it("one disk, from first contact to the last", function()
    local radii = { 0.5 + 2 ^ -48, 0.5 + 2 ^ -30, 0.5001, 0.7, 1, 1.3, 1.4999, 1.5 - 2 ^ -30 }
    check("g", domain.new({ outside = shape.disk({ 0, -1 }, 0.5) }), radii, function(r)
      return g_of_disk(1, 0.5, r)
    end)
  end)

  it("a disk given as an ellipse, next to first contact", function()
    local D = domain.new({ outside = shape.ellipse(1, 0.5, 0.5, 1) })
    check("g", D, { 0.5 + 2 ^ -36, 0.5 + 2 ^ -20, 1 }, function(r)
      return g_of_disk(1, 0.5, r)
    end)
  end)

  it("one slit, and a ray", function()
    local function formula(r)
      return g_of_slit(1, r)
    end
    check(
      "g",
      domain.new({ outside = shape.slit(1, 2) * gfun.polar(1, 2) }),
      { 1 + 1e-9, 1.5, 2 - 1e-9, 2 },
      formula
    )
    local D = domain.new({ outside = shape.ray(1, 0) })
    check("g", D, { 1, 1.01, 3, 1e6, 1e12 }, formula)
    check("h", D, { 1, 1.01, 3, 1e6, 1e12 }, function(r)
      return 2 / pi * atan(sqrt(r - 1))
    end)
  end)

  it("a half-plane, from outside and from inside", function()
    local radii = { 1, 1.001, 2, 50, 1e9 }
    for _, D in ipairs({
      domain.new({ outside = shape.halfplane({ 1, 5 }, { 1, 4 }) }),
      domain.new({ inside = shape.halfplane({ 0, -1 }, { 1, -1 }) }),
    }) do
      check("h", D, radii, function(r)
        return 2 * math.acos(1 / r) / pi
      end)
      check("g", D, radii, function(r)
        return math.acos(1 / r) / (pi - math.acos(1 / r))
      end)
    end
  end)

  it("a strip", function()
    local wall = shape.halfplane({ 0, 1 }, { 1, 1 })
    check("h", domain.new({ outside = (wall | -wall) * gfun.polar(1, 0.3) }), { 1.01, 2, 5, 40 }, function(r)
      return 2 / pi * atan(sinh(pi / 2 * sqrt(r * r - 1)))
    end, 1e-11)
  end)

  it("inside and outside a circle, also a millionth from it", function()
    for _, a in ipairs({ 0.3, 1 - 1e-6, 1 + 1e-6, 4 }) do
      local D = domain.new({ [a < 1 and "inside" or "outside"] = shape.disk(0, 1), base = a })
      check("h", D, { math.abs(1 - a) * 1.01, math.max(1, a), (1 + a) * 0.99 }, function(r)
        return h_of_circle(a, r)
      end)
    end
  end)

  it("an arc on the capture circle", function()
    local D = domain.new({ outside = shape.arc(0, 2, 1, 3.5) })
    assert.equal(0, (solve.g(D, 2 - 1e-12)))
    near(solve.g(D, 2), 2.5 / (2 * pi), 1e-15)
    for _, gap in ipairs({ 1e-14, 1e-11, 1e-8 }) do
      local value, info = solve.g(D, 2 + gap)
      assert.is_true(info.converged)
      near(value, 2.5 / (2 * pi), 1e-12 + 10 * gap)
    end
  end)
end)

describe("the published values of Green and Nasser", function()
  local function printed(E, radii, digits)
    for k, r in ipairs(radii) do
      local shown = ("%%.%df"):format(#digits[k] - 1):format(solve.g(domain.new({ outside = E }), r))
      assert.equal("0" .. digits[k], shown)
    end
  end

  it("disks", function()
    printed(family.spiral(5, { turn = 0 }), { 0.62, 2.38, 4.58, 8 }, { ".0581", ".5323", ".6587", ".7384" })
    printed(family.spiral(5), { 0.62, 2.38, 4.58, 8 }, { ".0581", ".6049", ".8460", ".9383" })
    printed(family.ring(4), { 4.02, 5.05, 6.05, 12 }, { ".060845", ".52588", ".69346", ".89946" })
    printed(family.ring(10), { 4.02, 5.05, 6.05, 12 }, { ".15200", ".95827", ".99425", ".99933" })
  end)

  it("slits", function()
    local E = shape.union({})
    for m, digits in ipairs({ ".52504", ".57662", ".59324", ".59919" }) do
      E = E | shape.slit(2 * m - 1, 2 * m)
      printed(E, { 10 }, { digits })
    end
    for k, digits in ipairs({ ".2438", ".2371", ".2333", ".2313", ".2303", ".2297" }) do
      printed(family.cantor(k - 1), { 2.2 }, { digits })
    end
  end)
end)
