local support = require("support")
local near, fails = support.near, support.fails
local complex, polar, i = gfun.complex, gfun.polar, gfun.i

local function close(z, w, tol, what)
  near((z - w):abs(), 0, tol, what or ("the distance of %s from %s"):format(z, w))
end

-- Random points of a domain, within a box.
local function points_of(D, count, x0, y0, x1, y1)
  local points = {}
  while #points < count do
    local z = complex(x0 + (x1 - x0) * math.random(), y0 + (y1 - y0) * math.random())
    points[#points + 1] = D:contains(z) and z or nil
  end
  return points
end

-- The round trip, and the derivative against a central difference.
local function check_map(f, points)
  local g = f:inverse()
  for k, z in ipairs(g(f(points))) do
    close(z, points[k], 1e-10)
  end
  local z, h = f.domain and f.domain.base or points[1], 1e-5
  local slope = f:derivative(z)
  close((f(z + h) - f(z - h)) / (2 * h), slope, 1e-7 * slope:abs())
  close(g:derivative(f(z)) * slope, 1, 1e-9)
end

local function raises(call, arguments, ...)
  fails(function()
    call(table.unpack(arguments))
  end, ...)
end

describe("a map", function()
  before_each(function()
    math.randomseed(5)
  end)

  describe("in closed form", function()
    it("is called, composed, inverted and printed", function()
      local f, g = map.affine(2 * i, 1), map.mobius(1, -i, 1, i)
      assert.equal(complex(1, 6), f(3))
      assert.same({ complex(1, 2), complex(-1, 0) }, f({ 1, i }))
      assert.same({}, f({}))
      close((g * f)(3), g(f(3)), 1e-15)
      close((g:inverse() * g)(-i), -i, 1e-15)
      check_map(g * f, { complex(3, 1), complex(-2, 5) })
      assert.is_nil(g.domain)
      assert.equal("affine map 2 z + 1", tostring(map.affine(2, 1)))
      assert.equal("inverse of the lens map after affine map 2 z + 0",
        tostring(map.lens(1, 0.4, 1):inverse() * map.affine(2)))
    end)

    it("gives U_r and V_r as the paper has them", function()
      local c, R, r = 1.3, 0.4, 1.1
      local x, d = (r * r + c * c - R * R) / (2 * c), r - (c - R)
      local t = math.sqrt((r - x) / (r + x))
      local lens = map.lens(polar(c, 2), R, r)
      near(lens.measure(0), math.atan(t) / math.atan((2 * r - d) / d * t), 1e-14)
      near(lens:measure(polar(c - R, 2)), 1, 1e-14)
      close(lens(-polar(r, 2)), 1, 1e-14)
      local psi = map.slit_disk(0.5, 2)
      near(psi.measure(0), 2 / math.pi * math.atan(1.5 / 2), 1e-14)
      close(psi(0), i * 0.8, 1e-15)
      assert.same({ 1, 0 }, psi.measure({ complex(1, 0), complex(-2, 0) }))
      for _, f in ipairs({ lens, psi, map.lens(1, 0.4, 1.3), map.lens(0.2, 1, 1), map.slit_disk(-0.5, 2) }) do
        local points = points_of(f.domain, 30, -2, -2, 1, 2)
        check_map(f, points)
        -- An analytic function is its mean over a circle; a value forced into the half-plane is not.
        local centre, radius, mean = f.domain.base, f.domain:distance() / 4, 0
        for k = 1, 32 do
          mean = mean + f(centre + polar(radius, math.pi * k / 16)) / 32
        end
        close(mean, f(centre), 1e-13)
      end
    end)

    it("takes shapes and domains to their images", function()
      local E = shape.disk(2, 0.5) | shape.slit(3 * i, 1 + 2 * i) | shape.arc(-3, 1, 0, 2)
        | shape.polygon({ -2 * i, 1 - 2 * i, 1 - 3 * i }) | shape.wedge(5, -0.5, 0.5) | shape.ray(4 * i, 2)
      local domains = {
        domain.new({ outside = E }),
        domain.new({ outside = shape.disk(2, 0.5), inside = shape.disk(1, 3) }),
        domain.new({ outside = shape.slit(1, 2), inside = shape.halfplane(-2 * i, 1 - 2 * i) }),
      }
      -- In the domain, in a disk, on a circle, on a slit, at an apex, on a line, on a ray, in a wedge.
      local poles = { i, 2.1, 2.5, 0.5 + 2.5 * i, 5, -5 - 2 * i, 4 * i, 7 }
      for n, D in ipairs(domains) do
        for k, pole in ipairs(poles) do
          if n ~= 2 or k ~= 2 then
            local f = map.mobius(1 + i, 3, 1, -pole)
            local image = f(D)
            close(image.base, f(0), 1e-15)
            for _ = 1, 40 do
              local z = complex(14 * math.random() - 6, 10 * math.random() - 5)
              assert.equal(D:contains(z), image:contains(f(z)), ("domain %d, pole %d, %s"):format(n, k, z))
            end
          end
        end
      end
      local part = shape.disk(2, 0.5)
      local invert = map.mobius(0, 1, 1, -i)
      assert.same({ 4, -1, 6, 1 }, { map.affine(2, 1)(part):bounds() })
      near(select(3, invert(part + i):bounds()), 1 / 1.5, 1e-15)
      assert.truthy(tostring(map.mobius(0, 1, 1, -2.5)(part)):find("halfplane"))
      assert.truthy(tostring(map.mobius(0, 1, 1, -1)(shape.slit(1, 2))):find("ray"))
    end)

    it("takes a pole on a side or a corner of a filled part", function()
      local notched = shape.polygon({ 1, 3, 3 + 2 * i, 2 + i, 1 + 2 * i }, { through = { 2 - 0.5 * i } })
      for E, poles in pairs({
        [notched] = { 1, 2 - 0.5 * i, 3 + i, 2 + i, 1 + 2 * i, 1 + 0.5 * i },
        [notched:conj()] = { 3, 2.5 - 1.5 * i },
        [shape.wedge(1, 0, math.pi / 2)] = { 2, 1 + i },
        [-shape.wedge(1, math.pi / 2, 0)] = { -2, -1 - i },
      }) do
        local base = (E:bounds() > 0) and 0 or -3 - 2 * i
        local D = domain.new({ outside = E, base = base })
        local expected = solve.green(D)(base - 0.5)
        for _, pole in ipairs(poles) do
          local f = map.mobius(1 + i, 3.5, 1, -pole)
          local image, back = f(D), f:inverse()(f(D))
          local left, bottom, right, top = image.outside:bounds()
          for _ = 1, 200 do
            local z = complex(8 * math.random() - 4, 8 * math.random() - 4)
            local w, inside = f(z), D:contains(z)
            assert.equal(inside, image:contains(w), ("pole %s, %s"):format(pole, z))
            assert.equal(inside, back:contains(z), ("pole %s, back at %s"):format(pole, z))
            assert.is_true(inside or (w.re >= left and w.re <= right and w.im >= bottom and w.im <= top))
          end
          near(solve.green(image)(f(base - 0.5)), expected, 2e-10)
        end
      end
    end)
  end)

  describe("of Riemann", function()
    local square = shape.polygon({ -1 - i, 1 - i, 1 + i, -1 + i })

    local function disks(count, distance)
      local list = {}
      for k = 1, count do
        list[k] = shape.disk(polar(distance, 2 * math.pi * k / count), 1)
      end
      return shape.union(list)
    end

    local function limacon(w)
      return w + 0.3 * w * w
    end

    it("matches closed forms up to the boundary", function()
      local a = complex(0.3, -0.5)
      local disk, info = map.riemann(domain.new({ inside = shape.disk(0, 1), base = a }))
      assert.is_true(info.converged and info.error < 1e-10)
      local curved = map.riemann(domain.new({
        inside = shape.curve(function(t)
          return limacon(polar(1, 2 * math.pi * t))
        end, { closed = true }),
      }))
      for k = 0, 16 do
        local w = polar(1 - 10 ^ -k, k)
        close(disk(w), (w - a) / (1 - a:conj() * w), info.error + 1e-15)
        close(curved(limacon(w)), w, 1e-10)
        close(curved:inverse()(w), limacon(w), 1e-10)
        close(curved:derivative(limacon(w)), 1 / (1 + 0.6 * w), 1e-8)
      end
      local f = map.riemann(domain.new({ inside = square }))
      near(f:derivative(0).re, 1.8540746773013719 / 2, 1e-12) -- K(1 / sqrt(2)) / 2
      close(f(1 + i), polar(1, math.pi / 4), 1e-10)
      close(f:inverse()(i), i, 1e-10)
    end)

    it("matches the lens map, within its estimate, into the corners", function()
      for _, case in ipairs({ { 1, 0.5 }, { 0.7, 0.32 }, { 0.7, 0.3 } }) do
        local lens = map.lens(case[1], case[2], 1)
        local f, info = map.riemann(lens.domain)
        local exact = map.mobius(1, -lens(0), 1, -lens(0):conj()) * lens
        local turn = exact:derivative(0):abs() / exact:derivative(0)
        local points = points_of(lens.domain, 40, -1, -1, 1, 1)
        for k = 1, 12 do
          points[#points + 1] = lens:inverse()(polar(10 ^ -k, k / 4))
        end
        assert.is_true(info.converged)
        for _, z in ipairs(points) do
          close(f(z), turn * exact(z), info.error + 1e-13)
        end
      end
    end)

    it("matches a power at a reentrant corner, blunt or sharp", function()
      for _, turn in ipairs({ 1.5, 1.98 }) do
        local notch = shape.wedge(0, turn * math.pi, 0)
        local D = domain.new({ inside = shape.disk(0, 1), outside = notch, base = polar(0.5, 2) })
        local f, info = map.riemann(D)
        local function half_plane(radius, angle)
          local s = polar(radius ^ (1 / turn), angle / turn)
          return ((1 + s) / (1 - s)) ^ 2
        end
        local base = half_plane(0.5, 2)
        local to_disk = map.mobius(1, -base, 1, -base:conj())
        assert.is_true(info.converged)
        near(f:derivative(D.base):arg(), 0, 1e-10)
        for k = 0, 12 do
          local radius, angle = 0.9 * 10 ^ -k, turn * math.pi * math.random()
          local exact = to_disk(half_plane(radius, angle)) * f(0) / to_disk(1)
          close(f(polar(radius, angle)), exact, 2 * info.error + 1e-15 / math.sqrt(radius))
        end
      end
    end)

    it("takes all that lies behind a narrow neck to one point", function()
      local walls = shape.disk(1.5 * i, 1.5 - 1e-7) | shape.disk(-1.5 * i, 1.5 - 1e-7)
      local f, info = map.riemann(domain.new({ inside = shape.disk(0, 2), outside = walls, base = -1.5 }))
      assert.is_true(info.converged)
      for _, w in ipairs(f({ -0.01, 0, 0.01, 1.5 + 0.3 * i, 2 })) do
        close(w, 1, 1e-10)
      end
      raises(f:inverse(), { 1 }, "crowding")
    end)

    for name, description in pairs({
      ["a clockwise L"] = {
        inside = shape.polygon({ 0, 2 * i, 1 + 2 * i, 1 + i, 2 + i, 2 }) - (0.6 + 0.5 * i),
      },
      ["an ellipse"] = { inside = shape.ellipse(0.2, 2, 1, 0.4) },
      ["circular sides"] = {
        inside = shape.polygon({ -1 - i, 1 - i, 1 + i, -1 + i }, { through = { -0.6 * i, 1.5 + 0 * i } }),
      },
      ["a notch of two degrees"] = {
        inside = shape.polygon({ -1 - i, 1 - i, 1 - 0.01 * i, 0.4, 1 + 0.01 * i, 1 + i, -1 + i }),
      },
      ["an inward cusp"] = {
        inside = shape.polygon({ 0, 2, -2 }, { through = { 1 + i, -2 * i, -1 + i } }) + i,
      },
      ["a cut disk"] = {
        inside = shape.disk(0, 1),
        outside = shape.disk(1, 0.5) | shape.ellipse(-0.8 + 0.5 * i, 0.5, 0.3, 1) | shape.disk(5, 1),
      },
      ["a pocket of overlapping disks"] = { outside = disks(5, 1.5) },
    }) do
      it("takes " .. name, function()
        local D = domain.new(description)
        local f, info = map.riemann(D)
        assert.is_true(info.converged and info.error <= 1e-10)
        close(f(1e-13), 0, info.error + 1e-12) -- f(0) itself is 0 by definition
        near(f:derivative(0):arg(), 0, 1e-10)
        check_map(f, points_of(D, 20, -1, -1, 1, 1))
        for k = 1, 12 do
          local w = polar(1 - 10 ^ -(1.5 * k), k)
          close(f(f:inverse()(w)), w, 1e-10)
        end
      end)
    end

    it("maps a 50 x 1 rectangle, and names crowding where the inverse is lost", function()
      local long = shape.polygon({ -25 - i / 2, 25 - i / 2, 25 + i / 2, -25 + i / 2 })
      local f, info = map.riemann(domain.new({ inside = long }))
      assert.is_true(info.converged)
      for x = 0, 25, 2.5 do
        local e = (math.pi * complex(x, 0.3)):exp()
        close(f(complex(x, 0.3)), (e - 1) / (e + 1), 1e-10)
      end
      raises(f:inverse(), { f(20) }, "crowding")
    end)

    it("takes a thin ellipse, which is a strip to the eye of its centre", function()
      local f, info = map.riemann(domain.new({ inside = shape.ellipse(0, 40, 1, 0) }), { tol = 1e-6 })
      assert.is_true(info.converged)
      near(f:derivative(0).re, math.pi / 4, 1e-3)
    end)

    it("keeps its inverse in the domain at a loose tol", function()
      local f = map.riemann(domain.new({ inside = square }), { tol = 1e-3 })
      for k = 1, 20 do
        close(f(f:inverse()(polar(1, k))), polar(1, k), 1e-3)
      end
    end)

    it("gives the same digits for any threads", function()
      local D = domain.new({ outside = disks(5, 1.5) })
      assert.equal(map.riemann(D, { threads = 1 })(0.3), map.riemann(D, { threads = 3 })(0.3))
    end)

    it("says why it cannot take a domain", function()
      local function refuses(description, cause)
        raises(map.riemann, { domain.new(description) }, cause)
      end
      refuses({ outside = shape.disk(2, 1) }, "unbounded")
      refuses({ inside = shape.halfplane(-i, 1 - i) }, "unbounded")
      refuses({ inside = square, outside = shape.disk(0.5, 0.1) }, "multiply connected")
      refuses({ inside = square, outside = shape.slit(0.5, 2) }, "Jordan")
    end)
  end)

  describe("onto a circular domain", function()
    it("is Joukowski's for one slit", function()
      local centre, half = complex(2, 1), polar(1.5, 0.7)
      local f, G, info = map.circular(domain.new({ outside = shape.slit(centre - half, centre + half) }))
      assert.is_true(info.converged)
      near(select(3, G.outside:bounds()), 2.75, 1e-13)
      close(G.base, f(0), 1e-14)
      for k = 0, 6 do
        local w = polar(1 + 10 ^ (1 - 2 * k), k + 1)
        close(f(centre + half * (w + 1 / w) / 2), centre + half * w / 2, 1e-12)
      end
    end)

    local slits = { { 1 + i, 2 + 3 * i }, { -1 + 0.5 * i, -3 + 0.6 * i }, { -1 + 0.7 * i, -3 + 0.9 * i } }
    local E = shape.union({})
    for _, ends in ipairs(slits) do
      E = E | shape.slit(ends[1], ends[2])
    end
    for name, D in pairs({
      plane = domain.new({ outside = E }),
      ["half-plane"] = domain.new({ outside = E, inside = shape.halfplane(-i, 1 - 0.9 * i) }),
    }) do
      it("takes slits in any direction in the " .. name, function()
        local f, G, info = map.circular(D)
        assert.is_true(info.converged)
        assert.equal(3, G.outside:count())
        local points = points_of(D, 30, -4, -1, 4, 4)
        for k = 1, 12 do
          local a, b = table.unpack(slits[k % 3 + 1])
          local beside = a + (b - a) * complex(math.random(), (-0.1) ^ k / 10)
          table.move({ beside, b + polar(0.1 ^ k, k), a }, 1, 3, #points + 1, points)
          -- Koebe's theorem: distances from the boundary scale by the derivative, within a factor of 4.
          local scaled = D:with_base(beside):distance() * f:derivative(beside):abs()
          near(math.log(G:with_base(f(beside)):distance() / scaled), 0, math.log(4))
        end
        check_map(f, points)
        if D.inside then
          close(f(0), 0, 1e-14)
          near(f:derivative(0):arg(), 0, 1e-12)
          near(f(5 - 0.5 * i):abs(), 1, 1e-12)
        else
          close(f(1e8), 1e8, 1e-7)
        end
      end)
    end

    it("keeps harmonic measure", function()
      local D = domain.new({ outside = shape.slit(1, 2) | shape.slit(-1 + 4 * i, 2 + 3 * i) })
      local _, G = map.circular(D)
      local reach = math.huge
      for disk in G.outside:parts() do
        local x0, y0, x1, y1 = disk:bounds()
        reach = math.min(reach, (complex(x0 + x1, y0 + y1) / 2 - G.base):abs() + (x1 - x0) / 2)
      end
      near(solve.h(G, reach + 1e-3), solve.h(D, 2.001), 2e-10)
    end)

    it("says why it cannot take a domain", function()
      for _, set in ipairs({
        shape.disk(2, 1),
        shape.ray(1, 0),
        shape.slit(1, 3) | shape.slit(2 - i, 2 + i),
        shape.slit(1, 1 - i) | shape.halfplane(1 - i, -i),
      }) do
        raises(map.circular, { domain.new({ outside = set }) }, "straight slits")
      end
    end)
  end)

  it("names the cause of bad input", function()
    local D = domain.new({ inside = shape.disk(0, 1) })
    local f, invert = map.riemann(D), map.mobius(0, 1, 1, -2)
    raises(map.affine, { 0, 1 }, "a must not be 0")
    raises(map.mobius, { 1, 2, 2, 4 }, "constant")
    raises(map.mobius, { 1, 2, 0 / 0, 4 }, "c must be finite")
    raises(map.lens, { 5, 1, 1 }, "must cross")
    raises(map.lens, { 0, 0.5, 1 }, "must cross")
    raises(map.slit_disk, { 2, 1 }, "inside the circle")
    raises(map.riemann, { shape.disk(0, 1) }, "must be a domain")
    raises(map.riemann, { D, { toll = 1e-3 } }, "'tol'")
    raises(f, { 1.001 }, "outside the domain of the Riemann map")
    raises(f:inverse(), { { 0, i, 2 } }, "item 3", "outside")
    raises(f, { "0" }, "must be a point")
    raises(f, { shape.disk(0, 0.5) }, "only an affine or Mobius map")
    raises(invert, { 2 }, "pole")
    raises(map.slit_disk(0.5, 1), { -1 }, "pole")
    raises(map.slit_disk(0.5, 1).derivative, { map.slit_disk(0.5, 1), 0.5 }, "not finite")
    raises(map.lens(1, 0.5, 1).measure, { 0.9 }, "outside")
    raises(invert, { shape.disk(2, 1) }, "pole lies inside the disk")
    local horn = shape.polygon({ 2, 4, 3 + i }, { through = { [3] = 2 + i + polar(1, -0.7) } })
    raises(invert, { horn }, "at a cusp")
    raises(invert, { shape.ellipse(5, 1, 2, 0) }, "only lines and circles")
    raises(invert, { family.cantor(32) }, "too many")
    raises(invert, { domain.new({ outside = shape.disk(5, 1), base = 2 }) }, "base is at the pole")
    raises(invert, { domain.new({ outside = shape.disk(2, 1) | shape.disk(2.5, 1) }) }, "inside two shapes")
    fails(function()
      return f * 2
    end, "must be a map")
  end)
end)
