-- The panels of plot.map: a grid in a map's domain, and its image.
local check = require("gfun.check")
local core = require("gfun.core")
local plane = require("gfun.plot.plane")
local style = require("gfun.plot.style")

local complex, polar = core.complex.complex, core.complex.polar

local SAMPLES, REFINEMENTS = 120, 7

-- Two families of curves, each a list of functions on [0, 1].
local function square_grid(panel, count)
  local x0, x1, y0, y1 = panel.x[1], panel.x[2], panel.y[1], panel.y[2]
  local step, across, up = math.max(x1 - x0, y1 - y0) / count, {}, {}
  for k = -count // 2, count // 2 do
    local x, y = (x0 + x1) / 2 + (k + 0.5) * step, (y0 + y1) / 2 + (k + 0.5) * step
    across[#across + 1] = y > y0 and y < y1 and function(t)
      return complex(x0 + t * (x1 - x0), y)
    end or nil
    up[#up + 1] = x > x0 and x < x1 and function(t)
      return complex(x, y0 + t * (y1 - y0))
    end or nil
  end
  return across, up
end

local function polar_grid(panel, count, centre)
  local dx = math.max(centre.re - panel.x[1], panel.x[2] - centre.re)
  local dy = math.max(centre.im - panel.y[1], panel.y[2] - centre.im)
  local reach, circles, rays = complex(dx, dy):abs(), {}, {}
  for k = 1, count do
    circles[k] = function(t)
      return centre + polar(reach * (k - 0.5) / count, 2 * math.pi * t)
    end
    rays[k] = function(t)
      return centre + polar(reach * t, 2 * math.pi * (k - 0.5) / count)
    end
  end
  return circles, rays
end

-- Gives the samples that lie in the view and in the map's domain their images `w`.
local function evaluate(f, panel, samples)
  local points, taken, D = {}, {}, f.domain
  for _, sample in ipairs(samples) do
    local z = sample.z
    local seen = z.re >= panel.x[1] and z.re <= panel.x[2] and z.im >= panel.y[1] and z.im <= panel.y[2]
    if seen and (not D or D:contains(z)) then
      points[#points + 1], taken[#taken + 1] = z, sample
    end
  end
  local ok, images = pcall(f, points)
  for k, sample in ipairs(taken) do
    if ok then
      sample.w = images[k]
    else -- one point at a pole fails the whole list
      local fine, w = pcall(f, sample.z)
      sample.w = fine and w or nil
      if not fine and tostring(w):find("interrupted") then
        error(w, 0)
      end
    end
  end
end

-- xmin, xmax, ymin, ymax of the images, without those that run off towards a pole.
local function image_extent(lines)
  local xs, ys, box = {}, {}, {}
  for _, line in ipairs(lines) do
    for _, sample in ipairs(line) do
      xs[#xs + 1], ys[#ys + 1] = sample.w and sample.w.re, sample.w and sample.w.im
    end
  end
  if not xs[2] then
    check.fail("no point of the view is in the map's domain")
  end
  table.sort(xs)
  table.sort(ys)
  local skip = #xs // 10
  local reach = math.max(xs[#xs - skip] - xs[1 + skip], ys[#ys - skip] - ys[1 + skip])
  for k, sorted in ipairs({ xs, ys }) do
    box[2 * k - 1] = math.max(sorted[1], sorted[1 + skip] - reach)
    box[2 * k] = math.min(sorted[#sorted], sorted[#sorted - skip] + reach)
  end
  return box
end

-- Halves the steps that cross the boundary, or whose images are longer than `longest`.
local function refine(f, panel, lines, longest)
  local fresh = {}
  for index, line in ipairs(lines) do
    local finer = { curve = line.curve, family = line.family, line[1] }
    for k = 2, #line do
      local a, b = line[k - 1], line[k]
      if a.w and b.w and (a.w - b.w):abs() > longest or (not a.w) ~= not b.w then
        local t = (a.t + b.t) / 2
        fresh[#fresh + 1] = { t = t, z = line.curve(t) }
        finer[#finer + 1] = fresh[#fresh]
      end
      finer[#finer + 1] = b
    end
    lines[index] = finer
  end
  evaluate(f, panel, fresh)
end

-- A step whose image is longer than `longest` has crossed a slit or a pole, and is left out.
local function add_lines(panel, lines, side, longest)
  local data = { {}, {} }
  for _, line in ipairs(lines) do
    local own = data[line.family]
    for k, sample in ipairs(line) do
      local before = k > 1 and line[k - 1].w
      if not (sample.w and before) or (sample.w - before):abs() > longest then
        style.lift(own)
      end
      if sample.w then
        style.add(own, sample[side].re, sample[side].im)
      end
    end
    style.lift(own)
  end
  plane.add(panel, { style = "line", data = data[1], colour = style.blue, width = 0.8, glyph = "." })
  plane.add(panel, { style = "line", data = data[2], colour = style.vermilion, width = 0.8, glyph = ":" })
end

---@param f gfun.map
---@param o table the options of plot.map
---@return gfun.plot.panel source
---@return gfun.plot.panel image
return function(f, o)
  local D, target = f.domain, f:inverse().domain
  local margin = D and not plane.is_bounded(D) and 0.3
  local source = plane.panel(D and plane.extent(D) or { -2, 2, -2, 2 }, o, margin)
  local make, lines, samples = o.grid == "polar" and polar_grid or square_grid, {}, {}
  for family, curves in ipairs({ make(source, o.lines, D and D.base or complex(0, 0)) }) do
    for _, curve in ipairs(curves) do
      local line = { curve = curve, family = family }
      for k = 0, SAMPLES do
        line[k + 1] = { t = k / SAMPLES, z = curve(k / SAMPLES) }
        samples[#samples + 1] = line[k + 1]
      end
      lines[#lines + 1] = line
    end
  end
  evaluate(f, source, samples)
  local box = image_extent(lines)
  box = target and plane.is_bounded(target) and plane.extent(target) or box
  local image = plane.panel(box, { xrange = o.urange, yrange = o.vrange })
  local longest = math.max(image.x[2] - image.x[1], image.y[2] - image.y[1]) / 100
  for _ = 1, REFINEMENTS do
    refine(f, source, lines, longest)
  end
  image.x.symbol, image.y.symbol = "Re f", "Im f"
  add_lines(source, lines, "z", math.huge)
  add_lines(image, lines, "w", 2 * longest)
  for panel, region in pairs({ [source] = D, [image] = target }) do
    plane.add_domain(panel, region)
  end
  return source, image
end
