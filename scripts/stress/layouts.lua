-- A few parts of any kind round the base 0, with points that are known to lie in them or next to them.
local draw = require("stress.draw")
local makers = require("stress.scenes").makers

local layouts = {}

layouts.FILLED = { "disk", "polygon", "lens", "ellipse", "curve" }
layouts.BOUNDED = { "disk", "polygon", "lens", "ellipse", "curve", "slit", "arc", "polyline", "cantor" }
layouts.ANY = { "ray", "wedge", "halfplane", table.unpack(layouts.BOUNDED) }

---@class Placed
---@field shape gfun.shape
---@field kind string
---@field point gfun.complex on its boundary
---@field normal gfun.complex points out of it there, and has the part's size
---@field corners gfun.complex[] and tips

---A curve is closed if the kinds are layouts.FILLED. Then the part holds the segment from its `point`
---to point - normal / 10.
---@param kinds string[]
---@param point gfun.complex
---@param normal gfun.complex
---@return Placed
function layouts.part(kinds, point, normal)
  local kind = draw.pick(kinds)
  local E, corners = makers[kind]()
  if kinds == layouts.FILLED and kind == "curve" and corners then
    return layouts.part(kinds, point, normal)
  end
  local part = { shape = (E - 1) * normal + point, kind = kind, point = point, normal = normal }
  part.corners = draw.list(corners and #corners or 0, function(k)
    return (corners[k] - 1) * normal + point
  end)
  return part
end

---A part that faces the base, and does not cover it.
---@param kinds string[]
---@return Placed
function layouts.facing_part(kinds)
  local way = gfun.polar(1, draw.uniform(0, 2 * math.pi))
  local normal = -way * gfun.polar(draw.pick({ draw.uniform(0.3, 1.5), draw.gap(1e-3) }), draw.uniform(-1, 1))
  return layouts.part(kinds, way * draw.uniform(0.5, 3), normal)
end

---@param parts Placed[]
---@return gfun.shape union
---@return string words
function layouts.union(parts)
  local shapes, words = {}, {}
  for k, part in ipairs(parts) do
    shapes[k], words[k] = part.shape, ("%s %.0e"):format(part.kind, part.normal:abs())
  end
  return shape.union(shapes), table.concat(words, ", ")
end

---@param kinds string[]
---@param most integer
---@return Placed[] # from 1 to `most` parts, which may overlap
function layouts.scatter(kinds, most)
  return draw.list(math.random(most), function()
    return layouts.facing_part(kinds)
  end)
end

---@param D gfun.domain
---@param parts Placed[]
---@param least number the least distance from a part, as a share of its size
---@return gfun.complex[] # the base, and points of the domain beside the parts and their corners
function layouts.points(D, parts, least)
  local points = { D.base }
  for _, part in ipairs(parts) do
    for k = 0, #part.corners + 1 do
      local way = part.corners[k] and draw.direction() or 1
      local z = (part.corners[k] or part.point) + part.normal * way * draw.gap(least)
      points[#points + 1] = D:contains(z) and z or nil
    end
  end
  return points
end

return layouts
