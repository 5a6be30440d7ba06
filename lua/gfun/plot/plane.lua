-- Panels that show a part of the plane, and the layers that draw a domain in them.
local core = require("gfun.core")
local gnuplot = require("gfun.plot.gnuplot")
local style = require("gfun.plot.style")

local plane = {}

local PIXELS = 700

---Whether a domain lies inside a bounded shape.
---@param D gfun.domain
function plane.is_bounded(D)
  if not D.inside then
    return false
  end
  local xmin, ymin, xmax, ymax = D.inside:bounds()
  return xmax - xmin + ymax - ymin < math.huge
end

---xmin, xmax, ymin, ymax of what there is to see of a domain and its capture circle.
---@param D gfun.domain
---@param r? number
---@param tight? boolean leave out what is beyond the circle
---@return number[]
function plane.extent(D, r, tight)
  local box, base = { core.picture.extent(D) }, D.base
  local hemmed_in = plane.is_bounded(D)
  for k = 1, r and r > 0 and 4 or 0 do
    local centre, sign = k <= 2 and base.re or base.im, k % 2 == 1 and -1 or 1
    local reach = sign * (box[k] - centre)
    if hemmed_in and (tight or r > 4 * reach and r > box[2] - box[1] + box[4] - box[3]) then
      reach = math.min(reach, r)
    else
      reach = tight and r or math.max(r, math.min(reach, math.max(4 * r, 2 * D:distance())))
    end
    box[k] = centre + sign * reach
  end
  return box
end

---An empty panel that shows a box with a margin, or the ranges in the options.
---@param box number[]
---@param margin? number|false as a share of the longer side
---@return gfun.plot.panel
function plane.panel(box, o, margin)
  local longer = math.max(box[2] - box[1], box[4] - box[3])
  local function axis(name, low, high, other)
    local half = math.max(high - low, 0.3 * longer) / 2 + (margin or 0.05) * longer
    local middle = (low + high) / 2
    if other and other[2] - other[1] < 2 * half then -- as near to the axis as the box allows
      half, middle = (other[2] - other[1]) / 2, math.min(math.max(0, low), high)
    end
    local range = o[name .. "range"] or { middle - half, middle + half }
    return { range[1], range[2], label = o[name .. "label"], symbol = name }
  end
  local x, y = axis("x", box[1], box[2], o.yrange), axis("y", box[3], box[4], o.xrange)
  return { x = x, y = y, plane = true, legend = o.legend or "below", layers = {} }
end

---The width and height, in inches, that suit panels side by side.
---@param panels gfun.plot.panel[]
---@param beside number inches taken by what stands beside each panel
---@param above number and by what stands above and below
function plane.size(panels, o, beside, above)
  local side, width, height = #panels > 1 and 3.4 or 4.4, 0, 0
  for _, panel in ipairs(panels) do
    local ratio = (panel.y[2] - panel.y[1]) / (panel.x[2] - panel.x[1])
    width = math.max(width, side * math.min(math.max(1 / ratio, 0.8), 1.2))
    height = math.max(height, math.min(side, 1.2 * side * ratio))
  end
  return { #panels * (width + beside), height + above + (o.title and 0.4 or 0) }
end

---Adds a layer.
---@param panel gfun.plot.panel
---@param layer gfun.plot.layer
function plane.add(panel, layer)
  panel.layers[#panel.layers + 1] = layer
end

-- The polylines of a domain in a panel: `fill`, `boundary`, `circle`, `reached` and `exit`.
local function outline_of(panel, D, r)
  return core.picture.outline(D, panel.x[1], panel.x[2], panel.y[1], panel.y[2], PIXELS, r)
end

-- Lines get thinner as they get many, so that small parts stay apart.
local function line_width(strokes)
  local count = 0
  for k = 1, #strokes, 2 do
    count = count + (strokes[k] == strokes[k] and 0 or 1)
  end
  return count < 300 and 1.6 or count < 3000 and 1.3 or 1.1
end

---Adds the filled parts and the boundary of a domain; with r, the boundary of the captured region.
---@param panel gfun.plot.panel
---@param D gfun.domain
---@param r? number
---@param labels? string[] for the two kinds of boundary
function plane.add_domain(panel, D, r, labels)
  local outline = outline_of(panel, D, r)
  local width = line_width(outline.boundary)
  local function add_line(data, colour, thickness, glyph, label, dash)
    local layer = { style = "line", data = data, colour = colour, width = thickness, glyph = glyph }
    layer.label, layer.dash = label, dash
    plane.add(panel, layer)
  end
  if outline.rough then
    gnuplot.warn("the boundary has too many edges to find the hidden ones: all in the circle are coloured")
  end
  plane.add(panel, { style = "fill", data = outline.fill, colour = "#dcdcdc" })
  if panel.layers[1].grid then -- a dark line needs a light edge on the dark end of the colours
    add_line(outline.boundary, "#dcdcdc", 1.9 * width)
  end
  add_line(outline.circle, "#8c8c8c", 0.9, outline.rough and "o", nil, "dashed")
  add_line(outline.boundary, r and "#8c8c8c" or "#303030", r and 0.75 * width or width, r and ":" or "#")
  add_line(outline.reached, style.vermilion, 1.2 * width, "#", r and labels[1])
  add_line(outline.exit, style.blue, 1.9, "o", r and labels[2])
end

---Adds the capture circle, if there is one.
---@param panel gfun.plot.panel
---@param centre gfun.complex
---@param r? number
---@param blank? boolean whether to blank what has been drawn outside it
function plane.add_circle(panel, centre, r, blank)
  if r and r > 0 then
    local outline = outline_of(panel, core.domain.new({ inside = core.shape.disk(centre, r), base = centre }))
    plane.add(panel, { style = "fill", data = blank and outline.fill or {}, colour = "#ffffff" })
    plane.add(panel, { style = "line", data = outline.boundary, colour = "#8c8c8c", width = 1, glyph = "o" })
  end
end

---Marks a point.
---@param panel gfun.plot.panel
---@param z gfun.complex
---@param label? string
function plane.add_point(panel, z, label)
  local data = { z.re, z.im }
  plane.add(panel, { style = "marks", data = data, colour = "#ffffff", width = 0.85 })
  local dot = { style = "marks", data = data, colour = style.black, width = 0.6, glyph = "*", label = label }
  plane.add(panel, dot)
end

return plane
