-- Problems whose answer is a small difference of large numbers, against closed forms. The inputs are
-- chosen so that Lua can form that difference exactly, while gfun's own products must round.
local core = require("gfun.core")
local support = require("support")

local C, polar, pi = gfun.complex, gfun.polar, math.pi

-- The closed forms below are a few operations on doubles.
local CLOSED_FORM_ROUNDING = 2e-15

---@param right number
---@param value number
---@param info gfun.info
---@param reach number the greatest info.error that is allowed
local function assert_honest(right, value, info, reach)
  local miss = math.abs(value - right)
  assert(miss <= info.error + CLOSED_FORM_ROUNDING, ("off by %.1e, claims %.1e"):format(miss, info.error))
  assert(info.error <= reach, ("the error is %.1e"):format(info.error))
end

---A random similarity whose factor has about 45 bits and a modulus that is a double: a Pythagorean triple.
---@param size number of the shift, before scaling
---@return fun(E: gfun.shape): gfun.domain place makes the domain outside the copy, based at the image of 0
---@return number scale
local function random_place(size)
  local p, q = math.random(1 << 21, 1 << 22), math.random(1 << 22)
  local unit = 2.0 ^ math.random(-80, 0)
  local scale = (p * p + q * q) * unit
  local base = polar(size * scale * math.random() / 4, 7 * math.random())
  return function(E)
    return domain.new({ outside = E * C((p * p - q * q) * unit, 2 * p * q * unit) + base, base = base })
  end, scale
end

---g and h outside a disk of radius R at the distance c, if r = c - R + depth. The circles cross at
---the angle a from the line of their centres as seen from the base, and b as seen from the disk's centre.
---@param c number
---@param R number
---@param r number
---@param depth number
---@return number g
---@return number h
local function lens(c, R, r, depth)
  local a = 2 * math.asin(math.sqrt(depth * (2 * R - depth) / (4 * r * c)))
  local b = 2 * math.asin(math.sqrt(depth * (2 * r - depth) / (4 * R * c)))
  return a / (pi - a - b), 2 / pi * math.atan((c + R) / (r - depth) * math.tan(b / 2))
end

---@type table<string, fun(centre: gfun.complex, R: number): gfun.shape>
local round = {
  disk = shape.disk,
  ellipse = function(centre, R)
    return shape.ellipse(centre, R, R, 7 * math.random())
  end,
}

describe("just past first contact", function()
  it("a disk has the g of the lens formula in 60 digits", function()
    local g, info = solve.g(domain.new({ outside = shape.disk({ 1, 1 }, 0.5) }), 0.9142135623731051)
    assert_honest(2.81181025079689e-8, g, info, 1e-10)
  end)

  -- The centre 2 m^2 + 2 m i is at the distance c = sqrt(N^2 - 1), where N = 2 m^2 + 1.
  for kind, make in pairs(round) do
    it("a turned and moved " .. kind .. " has the lens's g and h", function()
      math.randomseed(1)
      for _ = 1, 10 do
        local m = math.random(100, 1500)
        local N, centre = 2 * m * m + 1, C(2 * m * m, 2 * m)
        local c, r = centre:abs(), 2 ^ math.floor(math.log(0.8 * N, 2))
        local place, scale = random_place(c)
        local D, g, h = place(make(centre, N - r)), lens(c, N - r, r, 1 / (N + c))
        for question, right in pairs({ g = g, h = h }) do
          local value, info = solve[question](D, r * scale)
          assert_honest(right, value, info, 1e-10)
        end
      end
    end)
  end

  it("a half-plane has g = a / (pi - a) and h = 2 a / pi", function()
    math.randomseed(2)
    for bits = 20, 47, 3 do
      local place, scale = random_place(1)
      local d, a = 1 - 2 ^ -bits, 2 * math.asin(math.sqrt(2 ^ -bits / 2))
      local D = place(shape.halfplane({ d, math.random() }, { d, -1 }))
      for question, right in pairs({ g = a / (pi - a), h = 2 * a / pi }) do
        local value, info = solve[question](D, scale)
        assert_honest(right, value, info, 1e-10)
      end
    end
  end)
end)

describe("next to the base", function()
  for kind, make in pairs(round) do
    it("a " .. kind .. " has the lens's g and h", function()
      math.randomseed(3)
      for bits = 10, 34, 6 do
        local place, scale = random_place(1)
        local gap = 2 ^ -bits
        local D, g, h = place(make(C(3, 4), 5 - gap)), lens(5, 5 - gap, 2 * gap, gap)
        for question, right in pairs({ g = g, h = h }) do
          local value, info = solve[question](D, 2 * gap * scale)
          assert_honest(right, value, info, 1e-10)
        end
      end
    end)
  end
end)

describe("a part of size 1e-12", function()
  for kind, make in pairs(round) do
    it("that is a " .. kind .. " has the lens's g and h where the circle cuts it", function()
      math.randomseed(4)
      for _ = 1, 5 do
        local place, scale = random_place(1)
        local R, beyond = 2 ^ -40, math.random(-100, 100) * 2 ^ -47
        local D, g, h = place(make(C(1 + beyond), R)), lens(1 + beyond, R, 1, R - beyond)
        local value, info = solve.g(D, scale)
        assert_honest(g, value, info, 1e-10)
        value, info = solve.h(D, scale)
        assert_honest(h, value, info, 1e-10)
      end
    end)
  end

  it("at the tip of a long slit takes few unknowns, and moves h by less than 1e-12", function()
    math.randomseed(5)
    for _ = 1, 8 do
      local tip, way = polar(1.5, 7 * math.random()), polar(1, 7 * math.random())
      local long = shape.slit(0, 1) * way + tip
      local short = shape.slit(0, polar(1, 1 + 4 * math.random())) * (way * 1e-13) + tip
      local r = math.max((tip + 0.3 * way):abs(), (tip + 0.6 * way):abs())
      local right, of_right = solve.h(domain.new({ outside = long }), r, { tol = 1e-12 })
      local h, info = solve.h(domain.new({ outside = long | short }), r)
      info.error = info.error + of_right.error + 1e-12
      assert_honest(right, h, info, 1.1e-10)
      assert(info.unknowns < 2000)
    end
  end)

  it("that is a square has the capacity of a square", function()
    local side, capacity_of_unit_square = 2 ^ -40, 0.590170299508048
    local square = shape.polygon({ 0, 1, { 1, 1 }, { 0, 1 } }) * side + C(0.3, 0.4)
    local g, info = solve.g(domain.new({ outside = square }), 1)
    local d = (C(0.3, 0.4) + C(side, side) / 2):abs()
    assert_honest(math.log(d) / math.log(capacity_of_unit_square * side / (1 - d * d)), g, info, 1e-10)
  end)
end)

describe("the ends of the range", function()
  it("leave g and h as they are", function()
    local E = shape.ellipse({ 1, 1 }, 0.5, 0.3, 1) | shape.arc(-1, 0.5, 1, 4) | shape.ray({ 0, -1 }, 5)
    for _, question in ipairs({ "g", "h" }) do
      local right, of_right = solve[question](domain.new({ outside = E }), 1.3, { tol = 1e-12 })
      for _, scale in ipairs({ 2 ^ -190, 2 ^ 190 }) do
        local value, info = solve[question](domain.new({ outside = E * scale }), 1.3 * scale)
        info.error = info.error + of_right.error
        assert_honest(right, value, info, 1.1e-10)
      end
    end
  end)

  it("are those of doubles for complex numbers", function()
    for _, size in ipairs({ C(2 ^ -100) ^ 9, C(2 ^ 100) ^ 9 }) do
      assert.equal(C(1, -1), (C(7, 1) * size) / (C(3, 4) * size))
      assert.equal(-1 / size.re, ((gfun.i * size) ^ -1).im)
    end
    assert.equal(C(0, 0), C(1e50, 1e50) ^ -9)
  end)
end)

describe("an angle within rounding of an axis", function()
  it("puts a ray, a wedge, an arc, an ellipse and a half-plane on that axis", function()
    local inf = math.huge
    assert.same({ -inf, 0, 0, 0 }, { shape.ray(0, pi):bounds() })
    assert.same({ 0, -inf, 0, 0 }, { shape.ray(0, math.rad(270)):bounds() })
    assert.same({ -inf, 0, 0, inf }, { shape.wedge(0, pi / 2, pi):bounds() })
    assert.same({ -1, 0, 0, 1 }, { shape.arc(0, 1, pi / 2, pi):bounds() })
    assert.equal(0, select(3, shape.halfplane(0, polar(1, pi / 2)):bounds()))
    local _, _, right = (shape.ellipse(0, 1e6, 1, pi / 2) - 1):bounds()
    assert.near(0, right, 1e-12)
  end)

  it("turns a copy by exactly that, and leaves gfun.polar as it is", function()
    for quarters = -8, 8 do
      local slit, turn = shape.slit(1, 3), polar(2, quarters * pi / 2)
      assert.same({ (slit * (2 * gfun.i ^ quarters)):bounds() }, { (slit * turn):bounds() })
    end
    assert.equal(math.cos(pi / 2), polar(1, pi / 2).re)
  end)

  it("lets boundary values tell the sides of a wedge apart", function()
    local quadrant = shape.wedge(0, pi / 2, 2 * pi)
    for _, E in ipairs({ quadrant, shape.wedge(0, -pi / 2, pi) * polar(1, pi) }) do
      local D = domain.new({ outside = E, base = { 1, 1 } })
      local u, info = solve.dirichlet(D, function(z)
        return z.im == 0 and 1 or 0
      end)
      assert_honest(0.5, u(D.base), info, 1e-10)
    end
  end)

  it("is not an angle that is only small", function()
    assert.equal(math.huge, select(4, shape.ray(0, pi - 1e-13):bounds()))
  end)
end)

describe("the wide type", function()
  it("is named in number.h alone", function()
    local names = "long double|LDBL_|%[0-9.]*L[efg]|(\\.[0-9]*|[0-9]e[-+]?[0-9]+)L\\b"
    local functions = "\\b(c?(abs|sqrt|exp|log|pow)|fabs|a?(sin|cos|tan)|hypot|fm(a|in|ax))l\\("
    assert.equal("src/base/number.h\n", (support.shell(("grep -rlE '%s|%s' src"):format(names, functions))))
  end)

  if core.epsilon == 2 ^ -52 and support.shell("uname -m") == "x86_64\n" then
    it("leaves no x87 instruction in the narrow build", function()
      local listing = "objdump -d --no-show-raw-insn " .. support.gfun
      local mnemonics = support.shell(listing .. " | awk '$1 ~ /^[0-9a-f]+:$/ { print $2 }' | sort -u")
      assert.matches("\nmulsd\n", mnemonics)
      assert.is_nil(mnemonics:match("\nf%w+"))
    end)
  end
end)
