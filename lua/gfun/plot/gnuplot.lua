-- From the description of a figure to gnuplot's language, and from there to a file or the terminal.
local check = require("gfun.check")
local core = require("gfun.core")

local gnuplot = {}

---@class gfun.plot.layer
---@field style "line"|"fill"|"marks"|"image"
---@field data number[] x1, y1, x2, y2, ..., where a pair of NaNs lifts the pen; an image's values by rows
---@field colour? string
---@field width? number of a line, or of marks
---@field dash? "dashed"|"dotted"|"mixed"
---@field hollow? boolean marks are rings
---@field label? string its entry in the legend
---@field glyph? string what draws it in the terminal; without one it is left out there
---@field grid? { columns: integer, rows: integer, low: number, high: number } of an image

---@class gfun.plot.axis
---@field [1]? number its least value
---@field [2]? number its greatest
---@field label? string plain text
---@field symbol? string the label if there is none, in italics
---@field log? boolean

---@class gfun.plot.panel
---@field x gfun.plot.axis
---@field y gfun.plot.axis
---@field plane? boolean both axes have one scale
---@field legend? string
---@field layers gfun.plot.layer[]

local DASHES = { dashed = "(10, 10)", dotted = "(2, 8)", mixed = "(14, 8, 2, 8)" }
local LEGENDS = {
  none = "off",
  below = "below horizontal center samplen 1.5 width -0.8",
  outside = "outside right top",
}

-- Samples of viridis, by Smith and van der Walt (CC0).
local PALETTE = "set palette defined (0 '#440154', 1 '#472c7a', 2 '#3b518b', 3 '#2c718e', 4 '#21908d', "
  .. "5 '#27ad81', 6 '#5cc863', 7 '#aadc32', 8 '#fde725')"

local function valid_utf8(text)
  return text:gsub("[\128-\255][\128-\191]*", function(bytes)
    return not utf8.len(bytes) and "\u{FFFD}"
  end)
end

-- Every byte but a letter is written in octal, so gnuplot finds nothing in the text to expand.
local function quote(text)
  text = valid_utf8(text):gsub("[\1-\9\11-\31\127]", " "):gsub("[^A-Za-z ]", function(byte)
    return ("\\%03o"):format(byte:byte())
  end)
  return '"' .. text .. '" noenhanced'
end

-- string.format with a decimal point, whatever the locale. `format` must hold no comma.
local function numbers(format, ...)
  return (format:format(...):gsub(",", "."))
end

local function pair(x, y)
  return numbers("%.17g", x) .. "," .. numbers("%.17g", y)
end

-- The significant digits that tell apart the 10^places parts of an axis.
local function digits_along(axis, places)
  local share = (axis[2] - axis[1]) / math.max(math.abs(axis[1]), math.abs(axis[2]))
  return math.min(places + 1 - math.floor(math.log(share, 10)), 17)
end

local function points_text(panel, data)
  local lines, format = {}, ("%%.%dg %%.%dg"):format(digits_along(panel.x, 6), digits_along(panel.y, 6))
  for k = 1, #data, 2 do
    lines[#lines + 1] = data[k] == data[k] and format:format(data[k], data[k + 1]) or ""
  end
  return (table.concat(lines, "\n"):gsub(",", ".")) .. "\ne"
end

local function image_text(values, grid)
  local lines = {}
  for row = 0, grid.rows - 1 do
    local words = {}
    for k = 1, grid.columns do
      local value = values[row * grid.columns + k]
      words[k] = value and ("%.9g"):format(value) or "NaN"
    end
    lines[row + 1] = table.concat(words, " ")
  end
  return (table.concat(lines, "\n"):gsub(",", "."))
end

local function image_clause(panel, grid)
  local function along(axis, column, count)
    return numbers("(%.17g + ($%d + 0.5) * %.17g)", axis[1], column, (axis[2] - axis[1]) / count)
  end
  local x, y = along(panel.x, 1, grid.columns), along(panel.y, 2, grid.rows)
  return ("matrix using %s:%s:3 with image"):format(x, y)
end

local function drawn_clause(layer)
  local colour = ("linecolor rgb '%s'"):format(layer.colour)
  if layer.style == "fill" then
    return "with filledcurves closed fillstyle solid 1 noborder " .. colour
  elseif layer.style == "marks" then
    return numbers("with points pointtype %d pointsize %g ", layer.hollow and 6 or 7, layer.width) .. colour
  end
  local dash = " dashtype " .. (DASHES[layer.dash] or 1)
  return numbers("with lines linewidth %g ", layer.width) .. colour .. dash
end

-- The terminal has no lines of a chosen letter, so a line becomes marks less than a letter apart.
local function dotted(panel, data)
  local function share(axis, from, to)
    return math.abs(axis.log and math.log(to / from, axis[2] / axis[1]) or (to - from) / (axis[2] - axis[1]))
  end
  local function between(axis, from, to, t)
    return axis.log and from * (to / from) ^ t or from + t * (to - from)
  end
  local dots = {}
  for k = 1, #data, 2 do
    local x, y, to_x, to_y = table.unpack(data, k, k + 3)
    local length = to_x and math.max(share(panel.x, x, to_x), share(panel.y, y, to_y))
    local steps = to_x and x == x and to_x == to_x and math.min(200 * length // 1, 2000) or 0
    for j = 0, steps do
      dots[#dots + 1] = j == 0 and x or between(panel.x, x, to_x, j / (steps + 1))
      dots[#dots + 1] = j == 0 and y or between(panel.y, y, to_y, j / (steps + 1))
    end
  end
  return dots
end

local function add_plot(lines, panel, typed)
  local clauses, blocks = {}, {}
  for _, layer in ipairs(panel.layers) do
    local title = layer.label and " title " .. quote(layer.label:gsub("\n", " ")) or " notitle"
    if layer.grid and not typed then
      lines[#lines + 1] = ("$image << END\n%s\nEND"):format(image_text(layer.data, layer.grid))
      lines[#lines + 1] = numbers("set cbrange [%.17g:%.17g]", layer.grid.low, layer.grid.high)
      clauses[#clauses + 1] = "$image " .. image_clause(panel, layer.grid) .. title
    elseif layer.data[1] and not typed then
      clauses[#clauses + 1] = "'-' " .. drawn_clause(layer) .. title
      blocks[#blocks + 1] = points_text(panel, layer.data)
    elseif layer.data[1] and layer.glyph then
      clauses[#clauses + 1] = ("'-' with points pointtype '%s'%s"):format(layer.glyph, title)
      local data = layer.style == "line" and dotted(panel, layer.data) or layer.data
      blocks[#blocks + 1] = points_text(panel, data)
    end
  end
  lines[#lines + 1] = "plot " .. (clauses[1] and table.concat(clauses, ", ") or "NaN notitle")
  table.move(blocks, 1, #blocks, #lines + 1, lines)
end

-- A round step between the numbers along an axis `letters` long, such that they stay apart.
local function tick_step(axis, letters, upright)
  local span, largest = axis[2] - axis[1], math.max(math.abs(axis[1]), math.abs(axis[2]))
  local power = math.floor(math.log(span / 10, 10))
  for k = 0, 6 do
    local step = ({ 1, 2, 5 })[k % 3 + 1] * 10.0 ^ (power + k // 3)
    local width = upright and 3 or #("%.12g"):format((largest // step) * step + step) + 1
    if step / span >= math.max(0.085, (width + 2.5) / letters) or step > span / 4.5 then
      return step
    end
  end
end

-- A short logarithmic axis has too few powers of ten to go by.
local function ticks(axis, step)
  if not axis.log or axis[2] > 100 * axis[1] then
    return axis.log and "autofreq" or numbers("%.17g", step)
  end
  local list, decade = {}, 10.0 ^ math.floor(math.log(axis[1], 10))
  for k = 0, 12 do
    local round = ({ 1, 2, 5 })[k % 3 + 1] * decade * 10 ^ (k // 3)
    list[k + 1] = numbers("%.17g", axis[2] > 8 * axis[1] and round or (axis[1] // step + 1 + k) * step)
  end
  return "(" .. table.concat(list, ", ") .. ")"
end

local function add_axis(lines, name, axis, typed, inches)
  local label = axis.label and quote(axis.label) or ('"%s" enhanced'):format(axis.symbol or "")
  if not typed then
    label = axis.label and label or label:gsub("%f[%a]%a%f[%A]", "{/:Italic %0}")
  end
  local format = "%." .. math.max(digits_along(axis, 2), 6) .. (typed and "g" or "h")
  format = not typed and axis.log and axis[2] > 100 * axis[1] and "10^{%T}" or format
  lines[#lines + 1] = ("set %slabel %s"):format(name, label)
  lines[#lines + 1] = (axis.log and "set" or "unset") .. " logscale " .. name
  lines[#lines + 1] = ("set format %s '%s'"):format(name, format)
  lines[#lines + 1] = ("set %stics %s"):format(name, ticks(axis, tick_step(axis, 11 * inches, name == "y")))
  lines[#lines + 1] = numbers("set %srange [%.17g:%.17g]", name, axis[1], axis[2])
end

-- One row if the entries fit side by side, in columns as wide as the widest.
local function legend_rows(panel, letters)
  local count, widest = 0, 0
  for _, layer in ipairs(panel.layers) do
    if layer.label and layer.data[1] then
      count, widest = count + 1, math.max(widest, utf8.len(layer.label) or #layer.label)
    end
  end
  return count * (widest + 3) > letters and count or math.min(count, 1)
end

local function add_panel(lines, panel, typed, width, height)
  local ratio = (panel.y[2] - panel.y[1]) / (panel.x[2] - panel.x[1])
  add_axis(lines, "x", panel.x, typed, panel.plane and math.min(width, height / ratio) or width)
  add_axis(lines, "y", panel.y, typed, panel.plane and math.min(height, width * ratio) or height)
  local legend = typed and panel.legend ~= "none" and "below" or panel.legend
  lines[#lines + 1] = "set key Left reverse spacing 1.2 " .. (LEGENDS[legend] or "samplen 3 " .. legend)
  if panel.plane and legend == "below" and not typed then -- gnuplot's own margin is too narrow
    local rows = legend_rows(panel, 12 * (width + 1))
    lines[#lines + 1] = "set key at graph 0.5, character 0.3 center bottom vertical maxrows " .. rows
    lines[#lines + 1] = numbers("set bmargin %g", 4.3 + 1.5 * rows)
  end
  if panel.plane then
    lines[#lines + 1] = "set size ratio -1; set tics front"
  elseif not typed then
    lines[#lines + 1] = "set grid linetype 1 linewidth 0.6 linecolor rgb '#e4e4e4'"
  end
  add_plot(lines, panel, typed)
end

local function terminal(format, size, dpi)
  local common = " enhanced rounded background 'white' font 'DejaVu Sans,%d' size "
  if format == "pdf" then
    return "pdfcairo" .. common:format(10) .. pair(size[1], size[2]) .. " fontscale 0.68 linewidth 1.5"
  elseif format == "svg" then
    return "svg" .. common:format(12) .. pair(size[1] * 96 // 1, size[2] * 96 // 1)
  elseif format == "png" then
    local scale = numbers(" fontscale %g linewidth %g pointscale %g", dpi / 96, dpi / 96, dpi / 96)
    return "pngcairo" .. common:format(10) .. pair(size[1] * dpi // 1, size[2] * dpi // 1) .. scale
  end
  local columns = math.min(math.max(math.tointeger(tonumber(os.getenv("COLUMNS"))) or 80, 40), 140) - 1
  return ("dumb nofeed noenhanced size %d,%d aspect 2,1"):format(columns, 28)
end

local function script_of(panels, o, format)
  local lines = {
    "set encoding utf8",
    "set terminal " .. terminal(format, o.size, o.dpi),
    "set clip two; set border linewidth 0.8; set tics out nomirror scale " .. (format and "0.6,0.3" or "0"),
    format and "set minussign; set format cb '%.12h'; set cbtics scale 0; " .. PALETTE or "",
  }
  local title = o.title and "title " .. quote(o.title)
  if #panels > 1 then
    lines[#lines + 1] = ("set multiplot layout 1,%d %s"):format(#panels, title or "")
  elseif title then
    lines[#lines + 1] = "set " .. title
  end
  for _, panel in ipairs(panels) do
    add_panel(lines, panel, not format, o.size[1] / #panels - 1, o.size[2] - 1)
  end
  lines[#lines + 1] = "unset multiplot\n"
  return table.concat(lines, "\n")
end

local function format_of(file)
  local format = file:lower():match("%.(%a+)$")
  return (format == "png" or format == "svg" or format == "pdf") and format
end

gnuplot.file = check.rule("string", function(file, what)
  return check.expect(format_of(check.text(file, what)), what, "a name that ends in .png, .svg or .pdf", file)
end)

---@param message string
function gnuplot.warn(message)
  io.stderr:write("gfun: warning: ", message, "\n")
end

local function do_without(script, file)
  local message = "there is no picture, because gnuplot is not installed "
    .. "(Debian and Ubuntu: apt-get install gnuplot-nox; elsewhere the package is gnuplot)"
  if file then
    core.io.write(file .. ".gp", script)
    message = message .. ("; its numbers are in '%s.gp', which gnuplot turns into the picture"):format(file)
  end
  gnuplot.warn(message)
  return false
end

---Draws panels side by side. False, after a warning, if gnuplot is missing.
---@param panels gfun.plot.panel[]
---@param o { file: string?, title: string?, size: number[], dpi: number }
---@return boolean
function gnuplot.draw(panels, o)
  local script = script_of(panels, o, o.file and format_of(o.file))
  local status, picture, messages = core.picture.gnuplot(script)
  if not status then
    return do_without(script, o.file)
  elseif status ~= 0 or picture == "" then
    local cause = status < 0 and "it was ended by signal " .. -status or messages:match("([^\n]*%S)%s*$")
    check.fail("gnuplot failed: %s", cause and cause:gsub('^%s*".-" line %d+: ', "") or "it drew nothing")
  elseif o.file then
    core.io.write(o.file, picture)
  else
    io.stdout:write((picture:gsub(" +\n", "\n"):gsub("^%s*\n", ""):gsub("%s+$", "")), "\n")
  end
  return true
end

return gnuplot
