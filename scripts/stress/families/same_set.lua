-- A set that is built from one kind of part, against the same set built from others. The coordinates
-- are dyadic, so that the two are the same set exactly.
local draw = require("stress.draw")
local layouts = require("stress.layouts")
local flattened = dofile("tests/support.lua").flattened

local ULP, i = 2 ^ -52, gfun.i

local cases = {}

---@return gfun.complex # a point at a distance from 1.5 to 3.6
local function dyadic_centre()
  return gfun.complex(draw.dyadic(1.5, 3), draw.dyadic(-2, 2)) * i ^ math.random(4)
end

---Puts a shape in a scene, the same for each of its forms, and draws a question about it.
---@param trial Trial
---@param plain gfun.shape
---@param questions string[]
---@return fun(E: gfun.shape): string, ... # the question and its arguments, for one form
local function draw_question(trial, plain, questions)
  local question, neighbour = draw.pick(questions), layouts.facing_part(layouts.BOUNDED)
  local others = math.random() < 0.6 and neighbour.shape or shape.union({})
  local breakpoints = domain.new({ outside = plain }):breakpoints()
  local r = draw.pick(breakpoints) * (1 + draw.sign() * draw.gap(1e-9) / 2)
  local last = ({ g = r, h = r, measure = plain })[question]
  trial.about = ("%s, beside %s"):format(trial.about, others:count() > 0 and neighbour.kind or "nothing")
  return function(E)
    if question == "capacity" then
      return question, E | others
    end
    return question, domain.new({ outside = E | others }), last
  end
end

---@param make fun(): gfun.shape, table<string, gfun.shape> the plain form, and the others by name
---@return fun(trial: Trial)
local function compare_forms(make)
  return function(trial)
    local plain, forms = make()
    local form
    form, trial.about = draw.named(forms)
    for _ = 1, 2 do
      local ask = draw_question(trial, plain, { "g", "g", "h", "measure" })
      trial:expect(trial:reference(ask(plain)), ask(form))
    end
    trial:expect(trial:reference("capacity", plain), "capacity", form)
  end
end

cases.disk = {
  seeds = 400,
  run = compare_forms(function()
    local c, R = dyadic_centre(), draw.dyadic(0.02, 0.25)
    local from, spoke = draw.uniform(0, 7), R * gfun.complex(3, 4)
    R = 5 * R
    return shape.disk(c, R), {
      ellipse = shape.ellipse(c, R, R, from),
      ["overlapping arcs"] = shape.arc(c, R, from, from + 4) | shape.arc(c, R, from + 3, from + 7),
      ["a lens"] = shape.polygon({ c + R, c + spoke }, { through = { c + i * spoke:conj(), c - R } }),
      ["two half-disks"] = shape.polygon({ c - R, c + R }, { through = { c + spoke } })
        | shape.polygon({ c - R, c + R }, { through = { c - spoke } }),
      ["nested parts"] = shape.disk(c, R) | shape.disk(c + R / 2, R / 2) | shape.slit(c, c + spoke),
    }
  end),
}

cases.slit = {
  seeds = 400,
  run = compare_forms(function()
    local c, half = dyadic_centre(), gfun.complex(draw.dyadic(0.1, 0.9), draw.dyadic(-0.9, 0.9))
    local a, b = c - half, c + half
    local p, q = a + half * 2 ^ -math.random(0, 20), b - half * draw.dyadic(0.1, 0.9)
    return shape.slit(a, b), {
      polyline = shape.polyline({ a, p, q, b }),
      ["slits end to end"] = shape.slit(a, p) | shape.slit(q, p) | shape.slit(q, b),
      ["overlapping slits"] = shape.slit(a, q) | shape.slit(p, b),
      ["a Cantor set without gaps"] = family.cantor(4, { from = a, to = b, ratio = 0.5 }),
    }
  end),
}

cases.polygon = {
  seeds = 250,
  run = compare_forms(function()
    local c = dyadic_centre()
    local p = draw.list(4, function(k)
      return c + gfun.complex(draw.dyadic(0.4, 0.9), draw.dyadic(-0.1, 0.1)) * i ^ k
    end)
    return shape.polygon(p), {
      ["a closed polyline"] = shape.polyline({ p[1], p[2], p[3], p[4], p[1] }),
      ["two triangles"] = shape.polygon({ p[1], p[2], p[3] }) | shape.polygon({ p[1], p[4], p[3] }),
      ["a side in two"] = shape.polygon({ p[1], p[1] + (p[2] - p[1]) / 1024, p[2], p[3], p[4] }),
      slits = shape.union(draw.list(4, function(k)
        return shape.slit(p[k], p[k % 4 + 1])
      end)),
    }
  end),
}

-- The samples of a curve are rounded, so it lies between two ellipses a little smaller and larger. Both
-- g and the capacity grow with the set, so theirs enclose its own.
cases.curve = {
  seeds = 400,
  run = function(trial)
    local c, a, warp = dyadic_centre(), draw.uniform(0.1, 1.2), draw.uniform(-0.8, 0.8)
    local b, d = a * draw.pick({ 1, draw.gap(0.02) }), ULP * (c:abs() + 2 * a)
    local curve = shape.curve(function(t)
      local angle = 2 * math.pi * t + warp * math.sin(2 * math.pi * t)
      return c + gfun.complex(a * math.cos(angle), b * math.sin(angle))
    end, { closed = true })
    local function ellipse(margin)
      return a == b and shape.disk(c, a + margin) or shape.ellipse(c, a + margin, b + margin)
    end
    trial.about = tostring(ellipse(0))
    local ask = draw_question(trial, ellipse(0), { "g", "g", "capacity" })
    trial:expect(trial:reference(ask(ellipse(-d))):hull(trial:reference(ask(ellipse(d)))), ask(curve))
  end,
}

---@param seed gfun.shape within the unit square about 0
---@param ratio number a multiple of 1 / 16
---@param level integer
---@param turn gfun.complex a power of i
---@return gfun.shape left
---@return gfun.shape right the two halves of a recursive set on [-1, 1]
local function recursive_halves(seed, ratio, level, turn)
  local left, right = seed * turn * ratio - (1 - ratio), seed:conj() * ratio + (1 - ratio)
  if level == 1 then
    return left, right
  end
  return recursive_halves(left | right, ratio, level - 1, turn)
end

local SEEDS = { shape.slit(-1, 1), shape.disk(0, 0.75), shape.polygon({ 1, i / 2, -1 }) }

cases.recursive_against_flat = {
  seeds = 100,
  run = compare_forms(function()
    local seed = draw.pick(SEEDS)
    local level = seed.kind == "polygon" and math.random(3, 4) or math.random(5, 7)
    local left, right = recursive_halves(seed, math.random(3, 6) / 16, level, i ^ math.random(4))
    local E = (left | right) + dyadic_centre()
    return flattened(E), { [("%s, level %d"):format(seed.kind, level)] = E }
  end),
}

-- The part is built apart from the domain, and may stop at a coarser level, which covers the finer. The
-- truth is 1 / 2 by symmetry, or the measure of a half-plane that holds the same boundary.
cases.recursive_in_recursive = {
  seeds = 60,
  run = function(trial)
    local ratio, level, one = math.random(3, 6) / 16, math.random(4, 32), gfun.complex(1)
    local left, right = recursive_halves(SEEDS[1], ratio, level, one)
    local part = recursive_halves(shape.slit(-1, 1), ratio, draw.pick({ level, math.random(level) }), one)
    local D = domain.new({ outside = left | right, base = i * draw.uniform(0, 2) })
    trial.about = ("ratio %g, level %d, in %d parts"):format(ratio, level, part:count())
    trial:expect(0.5, "measure", D, part)
    D = D:with_base(D.base + draw.uniform(-0.1, 0.1))
    trial:expect(trial:reference("measure", D, shape.halfplane(0, i)), "measure", D, part)
  end,
}

return cases
