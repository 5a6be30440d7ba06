-- Specks of every kind beside edges of every kind. A speck changes g by about the square of its size, and
-- has a measure of about its size, so its size is drawn from tol to a little above sqrt(tol). Its gap is
-- from its size down to 1e-4 of that. The edge passes through 0, where doubles are dense.
local ball = require("stress.ball")
local circles = require("stress.circles")
local draw = require("stress.draw")
local poles = require("stress.poles")

local ULP, i, pi, polar = 2 ^ -52, gfun.i, math.pi, gfun.polar

-- With this least size a gap is at least 1e-13, which is clear of the rounding of the edge.
local LEAST_SIZE, LEAST_GAP = 1e-9, 1e-4

local cases = {}

---@param c gfun.complex
---@param R number
---@return gfun.shape
local function circle_as_curve(c, R)
  return shape.curve(function(t)
    return c + polar(R, 2 * pi * t)
  end, { closed = true })
end

-- Each rests on the real axis, within the disk of radius 2.5 about 0. The filled ones hold the point i / 2.
---@type table<string, fun(): gfun.shape>
local FILLED_SPECKS = {
  disk = function()
    return shape.disk(i, 1)
  end,
  ellipse = function()
    local b = draw.uniform(0.4, 1)
    return shape.ellipse(i * b, draw.uniform(0.2, 1), b)
  end,
  ["square on a side"] = function()
    return shape.polygon({ -0.5, 0.5, 0.5 + i, -0.5 + i })
  end,
  ["triangle on a corner"] = function()
    return shape.polygon({ 0, draw.uniform(0.2, 1) + i, -draw.uniform(0.2, 1) + i })
  end,
  curve = function()
    return shape.curve(function(t)
      return i + polar((1 + 0.2 * math.cos(6 * pi * t)) / 1.2, 2 * pi * t - pi / 2)
    end, { closed = true })
  end,
  ["pair of disks"] = function()
    return shape.disk(i / 2, 0.5) | shape.disk(i / 2 + 1 + draw.gap(1e-3) / 2, 0.5)
  end,
}

local SPECKS = {
  ["flat slit"] = function()
    return shape.slit(-1, 1)
  end,
  ["upright slit"] = function()
    return shape.slit(0, 2 * i)
  end,
  arc = function()
    return shape.arc(i, 1, -pi / 2 - draw.uniform(0.3, 2), draw.uniform(-1, 1))
  end,
  ["Cantor set"] = function()
    return family.cantor(math.random(2, 7), { from = 0, to = draw.pick({ 2, 2 * i, 1 + i }) })
  end,
  ["pair of slits"] = function()
    return shape.slit(-1, 0) | shape.slit(draw.gap(1e-3), 1 + i)
  end,
}
for name, make in pairs(FILLED_SPECKS) do
  SPECKS[name] = make
end

-- Each has an edge that touches the real axis at 0 from below, at a random place along that edge.
---@type table<string, fun(x: number, R: number): gfun.shape>
local EDGES = {
  slit = function(x)
    return shape.slit(x - 2, x + 2)
  end,
  ["slit near its tip"] = function()
    return shape.slit(-2, draw.scale(1e-4, 0.1))
  end,
  polygon = function(x)
    return shape.polygon({ x - 2, x + 2, x - 2 * i })
  end,
  polyline = function(x)
    return shape.polyline({ x - 2, x + 2, x + 2 - i })
  end,
  disk = function(x, R)
    return shape.disk(0, R) * i ^ math.floor(2 * x) - i * R
  end,
  arc = function(x, R)
    return shape.arc(-i * R, R, x / 2, x / 2 + 3)
  end,
  ellipse = function(_, R)
    return shape.ellipse(-i * R, draw.uniform(0.5, 3), R)
  end,
  curve = function(x)
    return shape.curve(function(t)
      local s = x - 2 + 4 * t
      return { s, -s * s / 4 }
    end)
  end,
  ray = function(x)
    return shape.ray(x - 2, 0)
  end,
  halfplane = function(x)
    return shape.halfplane(x + 1, x - 1)
  end,
  wedge = function(x)
    return shape.wedge(x - 2, -1, 0)
  end,
}

---@class SpeckScene
---@field edge gfun.shape
---@field speck gfun.shape
---@field size number
---@field gap number
---@field base gfun.complex

---@param trial Trial
---@return number size
---@return number gap
local function size_and_gap(trial)
  local size = math.min(math.max(trial.tol ^ draw.uniform(0.4, 1), LEAST_SIZE), 0.01)
  return size, size * draw.scale(LEAST_GAP, 1)
end

---@param trial Trial
---@param specks table<string, fun(): gfun.shape>
---@param edges table<string, fun(x: number, R: number): gfun.shape>
---@return SpeckScene
local function draw_scene(trial, specks, edges)
  local make_speck, speck_name = draw.named(specks)
  local make_edge, edge_name = draw.named(edges)
  local size, gap = size_and_gap(trial)
  trial.about = ("%s of size %.1e, %.1e from %s"):format(speck_name, size, gap, edge_name)
  return {
    edge = make_edge(draw.uniform(-1.5, 1.5), draw.uniform(0.5, 2)),
    speck = make_speck() * size + i * gap,
    size = size,
    gap = gap,
    base = polar(draw.uniform(0.3, 1.5), draw.uniform(0.3, pi - 0.3)),
  }
end

---The answer is monotone in the set, so it lies between those for no speck, and for a bump on the edge
---that covers the speck. Neither has a gap, and they differ by about the square of the size. Where that
---is too much for a sharp check, the speck is large for a tighter solve, which then gives the truth.
---@param trial Trial
---@param s SpeckScene
---@param answer fun(E: gfun.shape): Ball
---@return Ball
local function truth_with_speck(trial, s, answer)
  local enclosure = answer(s.edge):hull(answer(s.edge | shape.disk(0, 2.5 * s.size + s.gap)))
  if enclosure.radius < trial.tol / 100 then
    return enclosure
  end
  local tight = answer(s.edge | s.speck)
  trial:require(math.abs((tight - enclosure).hi) <= tight.radius + enclosure.radius,
    "a tighter solve gives %.17g, outside %.17g +- %.2g", tight.hi, enclosure.hi, enclosure.radius)
  return tight.radius < enclosure.radius and tight or enclosure
end

-- Both g and h are monotone in the speck, since the circle holds it.
cases.g_and_h = {
  seeds = 1500,
  run = function(trial)
    local s, question = draw_scene(trial, SPECKS, EDGES), draw.pick({ "g", "g", "h" })
    local r = s.base:abs() + draw.uniform(0.1, 3)
    trial:expect(truth_with_speck(trial, s, function(E)
      return trial:reference(question, domain.new({ outside = E, base = s.base }), r)
    end), question, domain.new({ outside = s.edge | s.speck, base = s.base }), r)
  end,
}

cases.capacity_and_green = {
  seeds = 400,
  run = function(trial)
    local s, z = draw_scene(trial, SPECKS, EDGES), polar(draw.uniform(0.1, 1), draw.uniform(0.3, 2.8))
    if select(3, s.edge:bounds()) < math.huge and math.random() < 0.7 then
      return trial:expect(truth_with_speck(trial, s, function(E)
        return trial:reference("capacity", E)
      end), "capacity", s.edge | s.speck)
    end
    trial:expect_field(function()
      return truth_with_speck(trial, s, function(E)
        return trial:reference("green", domain.new({ outside = E, base = s.base }))(z)
      end)
    end, { z }, "green", domain.new({ outside = s.edge | s.speck, base = s.base }))
  end,
}

-- At the tighter tol the speck is no longer of the size of the error allowed.
cases.measure = {
  seeds = 400,
  run = function(trial)
    trial.tol = math.max(trial.tol, 1e-8)
    local s = draw_scene(trial, SPECKS, EDGES)
    local D = domain.new({ outside = s.edge | s.speck, base = s.base })
    trial:expect(trial:reference("measure", D, s.speck), "measure", D, s.speck)
  end,
}

-- The field is read in the gap and round the speck. The pole lies in the speck, or else in the edge.
cases.dirichlet = {
  seeds = 200,
  run = function(trial)
    local in_speck = math.random() < 0.5
    local filled_edges = { disk = EDGES.disk, ellipse = EDGES.ellipse, halfplane = EDGES.halfplane }
    local s = draw_scene(trial, in_speck and FILLED_SPECKS or SPECKS, in_speck and EDGES or filled_edges)
    local pole = in_speck and i * (s.gap + s.size / 2) or -i * draw.uniform(0.1, 0.5)
    local f, truth = poles.sum({ { at = pole, residue = pole * draw.direction() / 4 } })
    local D = domain.new({ outside = s.edge | s.speck, base = s.base })
    local points = draw.list(6, function(k)
      local z = k == 1 and i * s.gap / 2 or polar(s.size * draw.scale(0.1, 100), draw.uniform(0, pi))
      return D:contains(z) and z or nil
    end)
    trial:expect_field(truth, { s.base, table.unpack(points) }, "dirichlet", D, f)
  end,
}

---Each gives a round speck, and the radius of a disk that is the same up to the rounding of its samples.
---@type table<string, fun(c: gfun.complex, R: number): gfun.shape, Ball|number>
local ROUND_SPECKS = {
  disk = function(c, R)
    return shape.disk(c, R), R
  end,
  ellipse = function(c, R)
    return shape.ellipse(c, R, R, draw.uniform(0, 7)), R
  end,
  arcs = function(c, R)
    return shape.arc(c, R, 0, 4) | shape.arc(c, R, 3, 7), R
  end,
  curve = function(c, R)
    return circle_as_curve(c, R), ball(R, ULP * (c:abs() + R))
  end,
}

-- Bipolar coordinates give the measure of a round speck beside a line or a circle, and g beside the
-- capture circle.
cases.round = {
  seeds = 1500,
  run = function(trial)
    local make, name = draw.named(ROUND_SPECKS)
    local size, gap = size_and_gap(trial)
    local way, R = draw.direction(), draw.uniform(0.5, 2)
    local wall = draw.pick({ "line", "disk", "round", "capture" })
    local c, base = way * (size + gap), way * R
    local speck, radius = make(c, size)
    local circle, description = { centre = base, radius = R }, { outside = speck, base = base }
    if wall == "line" then
      circle = circles.line(i * way, -i * way)
      description.outside = speck | shape.halfplane(-i * way, i * way)
    elseif wall == "disk" then
      circle.centre, description.outside = -base, speck | shape.disk(-base, R)
    elseif wall == "round" then
      description.inside, description.base = shape.disk(base, R), base * polar(0.9, draw.uniform(-1, 1))
    end
    trial.about = ("%s of size %.1e, %.1e from %s"):format(name, size, gap, wall)
    local D = domain.new(description)
    local truth = circles.ring({ centre = c, radius = radius }, circle)(D.base)
    trial:expect(truth, wall == "capture" and "g" or "measure", D, wall == "capture" and R or speck)
  end,
}

return cases
